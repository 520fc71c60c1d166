/// Weights by some scores and selects on the other indicators, judged in the graph with its hidden causes
/// (docs/method.md, "Selecting without weighting"; docs/proofs.md has the proof).
module internal FlexMissing.Core.Selection

open System.Collections.Generic

/// Sets of weights tried, apart from all of them together.
[<Literal>]
let private SetsTried = 32

/// Whether dividing by these scores gives the `watched` nodes the distribution that they would have if the weighted
/// indicators were set to 1: each must be independent of them, given its score's parents and the earlier ones.
let private actsAsSetting (weighted: Indicator list) (watched: string list) (dag: Separation.Dag) (graph: Graph) =
    let names = List.map (fun (score: Indicator) -> score.Name) weighted
    let causes = weighted |> List.map (fun score -> HiddenCauses.causesOf score graph)
    let isWeighted = HashSet(names).Contains
    let others = List.except names (watched @ List.concat causes)
    List.indexed causes
    |> List.forall (fun (index, own) ->
        let held = HashSet(own @ List.take index names)
        let reached = Separation.reachedWithout isWeighted [ names[index] ] held.Contains dag
        others |> List.forall (fun node -> held.Contains node || not (reached.Contains node)))

let private attempt (outcomes: string list, given: string list) (graph: Graph) (margin: Margin) (chosen: int list) =
    let mechanism, weighted = margin.Known.Forest.Mechanism, Bits.ofList chosen
    let isWeighted = HashSet(Mechanism.names weighted mechanism).Contains
    let dependent = Separation.reachedWithout isWeighted outcomes (fun name -> List.contains name given) margin.Arrows
    let allowed =
        weighted
        .|. (Mechanism.everything mechanism
             |> Bits.filter (fun k -> not (dependent.Contains mechanism.Indicators[k].Name)))
    let needed = Mechanism.indicatorsOf (outcomes @ given) mechanism
    let usable k =
        Cells.usableWithin allowed k margin.Known |> Option.map (fun known -> k, known)
    let weights = if Bits.within allowed needed then List.choose usable chosen else []
    let rows =
        weights
        |> List.fold (fun rows (k, known) -> rows .|. Cells.selection k known mechanism) (needed .|. weighted)
    let scores = chosen |> List.map (Array.get mechanism.Indicators)
    if
        Bits.within allowed needed
        && weights.Length = chosen.Length
        && actsAsSetting scores (outcomes @ given @ Mechanism.names rows mechanism) margin.Arrows graph
    then
        Some
            { Rows = rows
              Weights = List.sortBy fst weights
              Route = Route.Conditional
              AllCells = [] }
    else
        None

/// The fewest weights that recover p(outcomes | given).
let private fewestWeights (outcomes: string list, given: string list) (graph: Graph) (margin: Margin) =
    let mechanism = margin.Known.Forest.Mechanism
    let needed = Mechanism.indicatorsOf (outcomes @ given) mechanism
    let relevant = Mechanism.upstream needed mechanism
    // An outcome's child can never be selected on, which rules out most sets without a search.
    let isChild = HashSet(outcomes |> Seq.collect (fun name -> margin.Arrows.Children[name])).Contains
    let required = needed |> Bits.filter (fun k -> isChild mechanism.Indicators[k].Name)
    let candidates =
        [ for name in Option.defaultValue [] margin.CausalOrder do
              let k = mechanism.Indicators |> Array.findIndex (fun score -> score.Name = name)
              if Bits.has k relevant && Cells.find k Bits.empty Bits.empty margin.Known |> Result.isOk then
                  k ]
    Seq.append (Subsets.smallestFirst candidates |> Seq.truncate SetsTried) [ candidates ]
    |> Seq.distinct
    |> Seq.filter (fun chosen -> Bits.within (Bits.ofList chosen) required)
    |> Seq.tryPick (attempt (outcomes, given) graph margin)

/// A weighting that recovers p(outcomes | given) in a margin, by any rule.
let solve
    (asDrawn: bool)
    (outcomes: string list, given: string list)
    (graph: Graph)
    (margin: Margin)
    : Solution option =
    let variables, mechanism = outcomes @ given, margin.Known.Forest.Mechanism
    let closedOver (names: string list) =
        Closure.solve (Mechanism.indicatorsOf names mechanism) margin.Known
    let inMechanism () =
        if margin.Omitted |> List.forall (fun name -> not (List.contains name variables)) then
            closedOver variables
            |> Option.orElseWith (fun () -> Conditional.solve asDrawn outcomes given graph margin.Known)
        elif margin.OmitsOnlyEffects then
            // Where the recorded variables are seen, each score is the true one.
            closedOver (variables @ mechanism.Averaged)
        else
            None
    inMechanism ()
    |> Option.orElseWith (fun () -> fewestWeights (outcomes, given) graph margin)
    |> Option.map (fun solution -> if given.IsEmpty then { solution with Route = Route.Joint } else solution)
