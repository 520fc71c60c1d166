namespace FlexMissing.Core

open System.Collections.Generic

/// A mechanism that holds once some variables are averaged over, and the scores that are known in it.
[<NoComparison; NoEquality>]
type internal Margin =
    {
        Known: Knowledge
        /// The variables that it says nothing about.
        Omitted: string list
        /// Whether those affect no indicator, so that weights which are not averages recover them too.
        OmitsOnlyEffects: bool
        /// The order of the indicators that it was derived in, unless one stands before its own cause.
        CausalOrder: string list option
        /// The arrows of every graph that the user's stands for.
        Arrows: Separation.Dag
    }

/// Mechanisms that average over variables (docs/method.md, "Averaging over a variable").
module internal Margins =
    /// The labellings that the search for blocks may judge in each.
    [<Literal>]
    let private BlockBudget = 200

    /// Unless the graph is taken as drawn, a hidden cause of one variable may reach any other through it.
    let private undrawn (graph: Graph) =
        let variables = Graph.variables graph
        let isVariable = HashSet(variables).Contains
        let causes =
            Separation.arrowsOf (Graph.edges graph)
            |> List.filter (fun (source, target) -> isVariable target && not (isVariable source))
        Separation.joining variables @ List.allPairs (List.distinct (List.map fst causes)) variables

    /// Each score can be averaged over x where x is missing, and still give the same data, if x is independent of its
    /// own indicator, of all earlier ones, and of the others treated so.
    let private mayRecord (hidden: string list, recorded: string list) (dag: Separation.Dag) (graph: Graph) order =
        let kept = HashSet(Graph.variables graph |> List.except (hidden @ recorded))
        recorded
        |> List.forall (fun variable ->
            let own = (Graph.indicatorOf variable graph).Value
            let others = own :: List.takeWhile ((<>) own) order @ List.except [ variable ] recorded
            not ((Separation.reached [ variable ] kept.Contains dag).Overlaps others))

    /// The variables that affect no indicator, if one of them has two causes, which holding it fixed would tie together.
    let private effects (graph: Graph) : string list =
        let arrows = Separation.arrowsOf (Graph.edges graph)
        let dag, upstream = Separation.ofArrows arrows, HashSet(Graph.indicators graph)
        for node in List.rev (Graph.nodes graph) do
            if upstream.Contains node.Name then
                upstream.UnionWith dag.Parents[node.Name]
        let found = Graph.variables graph |> List.filter (upstream.Contains >> not)
        if found |> List.exists (fun name -> Seq.length dag.Parents[name] > 1) then found else []

    /// Which variables to hide and which to read as recorded, fewest first. Only a score's parent is worth either,
    /// apart from the `idle` ones, which are hidden together.
    let private choices (asked: string list) (idle: string list) (graph: Graph) : (string list * string list) seq =
        let mechanism = Seq.head (HiddenCauses.mechanisms true graph)
        let parents =
            Mechanism.upstream (Mechanism.indicatorsOf asked mechanism) mechanism
            |> Bits.toList
            |> List.collect (fun k -> mechanism.Indicators[k].VariableParents)
            |> Words.sorted
        let isIncomplete = mechanism.Owners.ContainsKey
        let isAsked name = List.contains name asked
        seq {
            for chosen in Subsets.smallestFirst parents do
                List.partition (fun name -> not (isAsked name && isIncomplete name)) chosen
                List.partition (isIncomplete >> not) chosen
                chosen, []
                if not idle.IsEmpty then
                    let hidden, recorded = List.except idle chosen |> List.partition (isIncomplete >> not)
                    idle @ hidden, recorded
        }
        |> Seq.distinct

    let private learn (asked: string list) (start: Knowledge) =
        let needed = Mechanism.indicatorsOf asked start.Forest.Mechanism
        let search: BlockSearch.Progress = { Knowledge = start; Wanted = []; Budget = BlockBudget }
        (BlockSearch.until (Closure.solve needed) (Closure.wanted needed) search).Knowledge
        |> BlockSearch.withWholeBlock asked

    /// The margins that may serve a question about these variables, lazily. At most `tries` are derived.
    let find (asDrawn: bool) (kind: TreeKind) (tries: int) (asked: string list) (graph: Graph) : Margin seq =
        let orders = HiddenCauses.orders graph |> Seq.cache
        let isCausal (order: string list) =
            let position = dict [ for index, name in List.indexed order -> name, index ]
            Graph.edges graph
            |> List.forall (fun edge ->
                edge.Kind.IsConfounded
                || not (position.ContainsKey edge.From)
                || position[edge.From] < position[edge.To])
        let derive (order: string list, (hidden: string list, recorded: string list)) =
            let arrows = HiddenCauses.arrowsOf recorded graph @ (if asDrawn then [] else undrawn graph)
            let dag = Separation.ofArrows arrows
            if mayRecord (hidden, recorded) dag graph order then
                Some(HiddenCauses.derive (hidden, recorded) dag graph order, hidden, order, dag)
            else
                None
        let idle = if asDrawn then effects graph else []
        // Among variables that may depend on each other in any way, hiding one only passes its edges to all the others.
        let averaged = if asDrawn then choices asked idle graph |> Seq.truncate tries |> Seq.cache else [ [], [] ]
        let worthTrying = if asDrawn || Graph.hasHiddenCauses graph then orders else Seq.take 1 orders
        Seq.allPairs worthTrying averaged
        |> Seq.truncate tries
        |> Seq.choose derive
        |> Seq.distinctBy (fun (mechanism, hidden, order, _) ->
            List.ofArray mechanism.Indicators, hidden, isCausal order)
        |> Seq.map (fun (mechanism, hidden, order, dag) ->
            let onlyEffects = hidden = idle && isCausal order && not (Graph.hasHiddenCauses graph)
            let own =
                if onlyEffects then { mechanism with Averaged = List.except idle mechanism.Averaged } else mechanism
            let wanted = if onlyEffects && not idle.IsEmpty then asked @ own.Averaged else asked
            { Known = learn wanted { Forest = Forest(own, kind); Steps = [] }
              Omitted = hidden
              OmitsOnlyEffects = onlyEffects
              CausalOrder = Some order |> Option.filter isCausal
              Arrows = dag })
        |> Seq.cache
