/// Weights that recover p(outcomes | covariates) when the joint law is out of reach (docs/method.md, "Conditional laws").
module internal FlexMissing.Core.Conditional

/// Up to this many candidates, every smaller set of weights is tried.
[<Literal>]
let private ExhaustiveUpTo = 10

/// Up to this many, weights are dropped one at a time. Beyond it all are kept, which is sound but wasteful.
[<Literal>]
let private GreedyUpTo = 50

let private unweighted (rows: Bits) =
    { Rows = rows; Weights = []; Route = Route.Conditional; AllCells = [] }

let private independentOf
    (outcomes: string list)
    (given: string list)
    (arrows: (string * string) list)
    (mechanism: Mechanism)
    =
    let dependent = Separation.reached outcomes (fun name -> List.contains name given) (Separation.ofArrows arrows)
    Mechanism.everything mechanism
    |> Bits.filter (fun k -> not (dependent.Contains mechanism.Indicators[k].Name))

/// The indicators that are independent of the outcomes once some are weighted.
let private selectableAfter
    (asDrawn: bool)
    (outcomes: string list)
    (given: string list)
    (graph: Graph)
    (mechanism: Mechanism)
    : Bits -> Bits =
    let amongVariables =
        if asDrawn then
            let indicators = Set.ofList (Graph.indicators graph)
            Graph.edges graph
            |> List.filter (fun edge -> not (indicators.Contains edge.To || indicators.Contains edge.From))
            |> Separation.arrowsOf
        else
            Separation.joining (Graph.variables graph)
    fun weighted ->
        // A weighted indicator is a constant 1, so no path passes through it.
        let constant = System.Collections.Generic.HashSet(Mechanism.names weighted mechanism)
        let arrows =
            [ for indicator in mechanism.Indicators do
                  if not (constant.Contains indicator.Name) then
                      for parent in indicator.VariableParents @ indicator.IndicatorParents do
                          if not (constant.Contains parent) then
                              parent, indicator.Name ]
        independentOf outcomes given (amongVariables @ arrows) mechanism

/// The question's indicators that an outcome affects directly. They can never be selected on, so each needs a weight.
let private affected (outcomes: string list) (given: string list) (mechanism: Mechanism) : Bits =
    let isOutcome = System.Collections.Generic.HashSet(outcomes).Contains
    Mechanism.indicatorsOf (outcomes @ given) mechanism
    |> Bits.filter (fun k -> List.exists isOutcome mechanism.Indicators[k].VariableParents)

/// Whether no weight is needed. A graph that is believed is asked itself, since deriving a mechanism can lose an independence.
let completeCasesAreValid
    (asDrawn: bool)
    (outcomes: string list)
    (given: string list)
    (graph: Graph)
    (mechanism: Mechanism)
    : bool =
    let harmless () =
        if asDrawn then
            independentOf outcomes given (Separation.arrowsOf (Graph.edges graph)) mechanism
        else
            selectableAfter false outcomes given graph mechanism Bits.empty
    let isAsDerived = not asDrawn || (mechanism.Averaged.IsEmpty && not (Graph.hasHiddenCauses graph))
    (not isAsDerived || (affected outcomes given mechanism).IsEmpty)
    && Bits.within (harmless ()) (Mechanism.indicatorsOf (outcomes @ given) mechanism)

let private fewestWeights
    (asDrawn: bool)
    (outcomes: string list)
    (given: string list)
    (graph: Graph)
    (knowledge: Knowledge)
    : Solution option =
    let mechanism = knowledge.Forest.Mechanism
    let needed = Mechanism.indicatorsOf (outcomes @ given) mechanism
    let selectable = selectableAfter asDrawn outcomes given graph mechanism
    let attempt (weighted: Bits) =
        let allowed = selectable weighted
        let weights =
            Bits.toList weighted
            |> List.choose (fun k -> Cells.usableWithin allowed k knowledge |> Option.map (fun known -> k, known))
        if Bits.within allowed needed && weights.Length = Bits.count weighted then
            let rows =
                List.fold
                    (fun rows (k, known) -> rows .|. Cells.selection k known mechanism)
                    (needed .|. weighted)
                    weights
            Some { unweighted rows with Weights = weights }
        else
            None
    let rec usable (weighted: Bits) =
        let allowed = selectable weighted
        let kept = weighted |> Bits.filter (fun k -> (Cells.usableWithin allowed k knowledge).IsSome)
        if kept = weighted then weighted else usable kept
    let most = usable (Mechanism.upstream needed mechanism)
    let dropIfPossible (weighted: Bits) k =
        let fewer = usable (Bits.without (Bits.single k) weighted)
        if (attempt fewer).IsSome then fewer else weighted
    if (attempt most).IsNone then
        None
    elif Bits.count most <= ExhaustiveUpTo then
        Subsets.smallestFirst (Bits.toList most) |> Seq.tryPick (Bits.ofList >> attempt)
    elif Bits.count most <= GreedyUpTo then
        attempt (List.fold dropIfPossible most (Bits.toList most))
    else
        attempt most

/// The fewest weights after which the rows that must be selected are independent of the outcomes.
let solve
    (asDrawn: bool)
    (outcomes: string list)
    (given: string list)
    (graph: Graph)
    (knowledge: Knowledge)
    : Solution option =
    let mechanism = knowledge.Forest.Mechanism
    let isUnknown (k: int) =
        (Cells.usableWithin (Mechanism.everything mechanism) k knowledge).IsNone
    if completeCasesAreValid asDrawn outcomes given graph mechanism then
        Some(unweighted (Mechanism.indicatorsOf (outcomes @ given) mechanism))
    elif affected outcomes given mechanism |> Bits.toList |> List.exists isUnknown then
        None
    else
        fewestWeights asDrawn outcomes given graph knowledge
