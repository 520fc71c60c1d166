/// Weights that recover p(outcomes | covariates) when the joint law is out of reach (docs/method.md, "Conditional laws").
module internal FlexMissing.Core.Conditional

/// Up to this many candidates, every smaller set of weights is tried; beyond it weights are dropped one at a time.
[<Literal>]
let private ExhaustiveUpTo = 10

let private unweighted (rows: Bits) = { Rows = rows; Weights = []; Route = Route.Conditional; AllCells = [] }

let private independentOf (outcomes: string list) (given: string list) (arrows: (string * string) list) (mechanism: Mechanism) =
    let dependent = Separation.reached outcomes (fun name -> List.contains name given) (Separation.ofArrows arrows)
    Mechanism.everything mechanism |> Bits.filter (fun k -> not (dependent.Contains mechanism.Indicators[k].Name))

/// Complete cases, if the drawn graph itself shows them valid. Deriving a mechanism can lose that independence.
let private completeCasesAsDrawn (outcomes: string list) (given: string list) (graph: Graph) (mechanism: Mechanism) : Solution option =
    let needed = Mechanism.indicatorsOf (outcomes @ given) mechanism
    let harmless = independentOf outcomes given (Separation.arrowsOf (Graph.edges graph)) mechanism
    if Bits.within harmless needed then Some(unweighted needed) else None

let rec private subsets (size: int) (members: int list) : Bits seq =
    match members with
    | _ when size = 0 -> Seq.singleton Bits.empty
    | [] -> Seq.empty
    | first :: rest -> Seq.append (subsets (size - 1) rest |> Seq.map (Bits.add first)) (Seq.delay (fun () -> subsets size rest))

let private fewestWeights (asDrawn: bool) (outcomes: string list) (given: string list) (graph: Graph) (knowledge: Knowledge) : Solution option =
    let mechanism = knowledge.Forest.Mechanism
    let needed = Mechanism.indicatorsOf (outcomes @ given) mechanism
    let amongVariables =
        if asDrawn then
            let indicators = Set.ofList (Graph.indicators graph)
            Graph.edges graph |> List.filter (fun edge -> not (indicators.Contains edge.To || indicators.Contains edge.From)) |> Separation.arrowsOf
        else
            Separation.joining (Graph.variables graph)
    // A weighted indicator is a constant 1, so no path passes through it.
    let selectable (weighted: Bits) =
        let constant = Set.ofList (Mechanism.names weighted mechanism)
        let arrows =
            [ for indicator in mechanism.Indicators do
                  for parent in indicator.VariableParents @ indicator.IndicatorParents do
                      if not (constant.Contains indicator.Name || constant.Contains parent) then
                          parent, indicator.Name ]
        independentOf outcomes given (amongVariables @ arrows) mechanism
    let attempt (weighted: Bits) =
        let allowed = selectable weighted
        let weights = Bits.toList weighted |> List.choose (fun k -> Cells.usableWithin allowed k knowledge |> Option.map (fun known -> k, known))
        if Bits.within allowed needed && weights.Length = Bits.count weighted then
            let rows = List.fold (fun rows (k, known) -> rows ||| Cells.selection k known mechanism) (needed ||| weighted) weights
            Some { unweighted rows with Weights = weights }
        else
            None
    let rec usable (weighted: Bits) =
        let allowed = selectable weighted
        let kept = weighted |> Bits.filter (fun k -> (Cells.usableWithin allowed k knowledge).IsSome)
        if kept.Equals weighted then weighted else usable kept
    let most = usable (Mechanism.upstream needed mechanism)
    let dropIfPossible (weighted: Bits) k =
        let fewer = usable (Bits.without (Bits.single k) weighted)
        if (attempt fewer).IsSome then fewer else weighted
    if (attempt most).IsNone then
        None
    elif Bits.count most <= ExhaustiveUpTo then
        Seq.init (Bits.count most + 1) id |> Seq.collect (fun size -> subsets size (Bits.toList most)) |> Seq.tryPick attempt
    else
        attempt Bits.empty |> Option.orElseWith (fun () -> attempt (List.fold dropIfPossible most (Bits.toList most)))

/// The fewest weights after which the rows that must be selected are independent of the outcomes.
let solve (asDrawn: bool) (outcomes: string list) (given: string list) (graph: Graph) (knowledge: Knowledge) : Solution option =
    (if asDrawn then completeCasesAsDrawn outcomes given graph knowledge.Forest.Mechanism else None)
    |> Option.orElseWith (fun () -> fewestWeights asDrawn outcomes given graph knowledge)
