namespace FlexMissing.Core

/// The variables on the left are independent of those on the right, given some others.
[<RequireQualifiedAccess>]
type internal Independence = { Left: string list; Right: string list; Given: string list }

/// Finds the independences among the variables that an answer relies on, by drawing each missing edge in turn.
module internal Independences =
    /// The budget of all the trials together.
    [<Literal>]
    let private Effort = 360000

    /// All that an estimate depends on: its equations, their scores' parents, and its weights.
    let private recipe (budget: int) (rules: Rules) (query: Query) (graph: Graph) =
        let found =
            match Decide.decideWith (fun _ -> None) budget rules query graph with
            | Decision.Solved(solution, knowledge) -> Some(Planning.Goal.Weights solution, knowledge)
            | Decision.Disproved _
            | Decision.Open _ -> Decide.indirectly budget rules query graph
        found
        |> Option.map (fun (goal, knowledge) ->
            let plan = fst (Planning.assembleWith [] goal knowledge.Forest)
            let solved = plan.Equations |> List.collect Plan.solves
            { plan with Indicators = [ for name in solved -> Plan.indicator name plan ] })

    /// A set that separates two variables: the question's covariates if they do, or else a least set of ancestors.
    let private separator (given: string list) (graph: Graph) (dag: Separation.Dag) (left: string, right: string) =
        let separates (held: string list) =
            not ((Separation.reached [ left ] (fun name -> List.contains name held) dag).Contains right)
        let thin (held: string list) (name: string) =
            let fewer = List.except [ name ] held
            if separates fewer then fewer else held
        let covariates = List.except [ left; right ] given
        if separates covariates then
            Some covariates
        else
            let ancestors =
                Graph.variables graph
                |> List.except [ left; right ]
                |> List.filter (fun name -> (Graph.descendants name graph).Overlaps [ left; right ])
            if separates ancestors then Some(List.fold thin ancestors ancestors) else None

    let private possibleEdges (graph: Graph) (left: string, right: string) =
        [ for source, target in [ left, right; right, left ] do
              if not ((Graph.descendants target graph).Contains source) then
                  { From = source; To = target; Kind = EdgeKind.Causes }
          { From = left; To = right; Kind = EdgeKind.Confounded } ]

    let private search (pairs: int) (changes: Graph -> bool) (query: Query) (graph: Graph) =
        let outcomes, given = Query.variables graph query
        let dag = Separation.ofArrows (Separation.arrowsOf (Graph.edges graph))
        let causes = Graph.edges graph |> List.map _.From
        let variables =
            List.distinct (
                outcomes @ given @ List.sortBy (fun name -> not (List.contains name causes)) (Graph.variables graph)
            )
        seq {
            for index, left in List.indexed variables do
                for right in List.skip (index + 1) variables -> left, right
        }
        |> Seq.choose (fun pair -> separator given graph dag pair |> Option.map (fun held -> pair, held))
        |> Seq.truncate (min pairs (Decide.trialsFor graph))
        |> Seq.filter (fun (pair, _) ->
            possibleEdges graph pair |> List.exists (fun edge -> changes (Graph.extend [] [ edge ] graph)))
        |> Seq.groupBy (fun ((left, _), held) -> left, held)
        |> Seq.map (fun ((left, held), pairs) ->
            { Independence.Left = [ left ]
              Independence.Right = [ for (_, right), _ in pairs -> right ]
              Independence.Given = held })
        |> List.ofSeq

    /// None unless the answer changes when the edges left out among the variables are no longer believed. The list may
    /// be empty, since an answer can rest on the direction of an edge alone. On a large graph only some pairs are tried.
    let behind (rules: Rules) (query: Query) (graph: Graph) : Independence list option =
        let within (budget: int) =
            recipe budget rules query graph |> Option.map (fun plan -> budget, plan)
        let found = if rules.AsDrawn then List.tryPick within [ Decide.TrialBudget; Decide.budgetFor graph ] else None
        match found with
        | Some(budget, plan) when recipe budget { rules with AsDrawn = false } query graph <> Some plan ->
            Some(search (Effort / budget) (fun changed -> recipe budget rules query changed <> Some plan) query graph)
        | _ -> None

    let reliedOn (rules: Rules) (query: Query) (graph: Graph) : Independence list =
        behind rules query graph |> Option.defaultValue []

    /// "Y is independent of X, given Z", with this verb.
    let describe (verb: string) (independences: Independence list) : string =
        independences
        |> List.map (fun one ->
            let condition = if one.Given.IsEmpty then "" else ", given " + Words.listed one.Given
            $"{Words.listed one.Left} {verb} independent of {Words.listed one.Right}" + condition)
        |> String.concat "; "
