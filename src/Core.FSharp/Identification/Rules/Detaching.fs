/// Cuts a variable off from its causes, which can leave those independent, and finds the other scores there
/// (docs/method.md, "Detaching a variable"; docs/proofs.md has the proof).
module internal FlexMissing.Core.Detaching

/// Each variable tried is a whole identification, so the rule is kept to graphs with this many nodes.
[<Literal>]
let private MostNodes = 24

/// The graph once these indicators are set to 1, and the variable no longer has causes. Whatever then bears on no
/// indicator is left out, since holding it fixed could tie its causes together again.
let private detached (variable: string) (settled: string list) (graph: Graph) : Graph =
    let free =
        graph
        |> Graph.filterEdges (fun edge ->
            edge.To <> variable && not (List.exists (fun name -> name = edge.From || name = edge.To) settled))
    let remaining = Graph.indicators graph |> List.except settled
    let needed = remaining @ List.collect (fun name -> Graph.covers name graph) remaining
    let bears (name: string) =
        List.contains name needed || (Graph.descendants name free).Overlaps needed
    let nodes = Graph.nodes graph |> List.filter (fun node -> bears node.Name)
    Graph.edges free |> List.filter (fun edge -> bears edge.To) |> Graph.create nodes |> Refuse.orRaise

/// The plan for the variable and its causes, followed by that of the detached graph on the rows that the first weights.
let private stacked (asked: string list * string list) (outer: Plan) (inner: Plan) : Plan =
    let settled, placeOf = Plan.kept outer.Target, (+) outer.Equations.Length
    let widen (own: Weighting) : Weighting =
        { Rows = Words.sorted (settled @ own.Rows)
          Weights = outer.Target.Weights @ own.Weights |> List.sortBy _.Indicator }
    let within (equation: Equation) =
        match Renumbering.equation placeOf equation with
        | Equation.Tree tree -> Equation.Tree { tree with Weighting = widen tree.Weighting }
        | Equation.Block step -> Equation.Block { step with Weighting = widen step.Weighting }
    let describe (score: Indicator) =
        match inner.Indicators |> List.tryFind (fun other -> other.Name = score.Name) with
        | Some found -> { found with Reads = Words.sorted (settled @ found.Reads) }
        | None -> score
    let factor: ProductFactor = { Asked = asked; RecoveredBy = outer.Target }
    { Indicators = List.map describe outer.Indicators
      Equations = outer.Equations @ List.map within inner.Equations
      Target = widen (Renumbering.weighting placeOf inner.Target)
      Route = Route.Detached { Detachment.Loose = factor; Detachment.FromEquation = outer.Equations.Length }
      Mechanism = [] }

/// A plan for the target law of a graph that is taken as drawn. `solve` gives one for a detached graph.
let find (solve: Graph -> Plan option) (known: Knowledge) (graph: Graph) : Plan option =
    let mechanism = known.Forest.Mechanism
    let attempt (variable: string) =
        let causes = Graph.edges graph |> List.filter (fun edge -> edge.To = variable) |> List.map _.From
        // A score that is found on the way, and not set to 1, would have two meanings in one plan.
        let isClosed (outer: Plan) =
            let settled = Plan.kept outer.Target
            settled.Length < Mechanism.size mechanism
            && (outer.Equations |> List.collect Plan.solves |> List.except settled).IsEmpty
        if causes.IsEmpty then
            None
        else
            Closure.solve (Mechanism.indicatorsOf (variable :: causes) mechanism) known
            |> Option.map (fun solution -> Planning.assemble solution known.Forest)
            |> Option.filter isClosed
            |> Option.bind (fun outer ->
                Some(detached variable (Plan.kept outer.Target) graph)
                |> Option.filter (Graph.variables >> List.contains variable)
                |> Option.bind solve
                |> Option.map (stacked ([ variable ], Words.sorted causes) outer))
    if Graph.hasHiddenCauses graph || (Graph.nodes graph).Length > MostNodes then
        None
    else
        List.tryPick attempt (Words.sorted (Graph.variables graph))
