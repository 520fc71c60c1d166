/// Plans for distributions that each have a weighting of their own, as an effect's p(Y | A, Z) and p(Z) may.
module internal FlexMissing.Core.Factored

/// Its target is the first factor's. There is none if the two plans read the graph's hidden causes differently.
let plan (asked: string list * string list, first: Plan) (also: string list * string list, second: Plan) : Plan option =
    if first.Indicators = second.Indicators || first.Equations.IsEmpty || second.Equations.IsEmpty then
        let equations, places = Renumbering.merge [ first.Equations; second.Equations ]
        let target = Renumbering.weighting places[0] first.Target
        let factors: ProductFactor list =
            [ { Asked = asked; RecoveredBy = target }
              { Asked = also; RecoveredBy = Renumbering.weighting places[1] second.Target } ]
        let main, other = if first.Equations.IsEmpty then second, first else first, second
        let indicators = main.Indicators @ other.Indicators |> List.distinctBy _.Name
        Some
            { first with
                Indicators = indicators
                Equations = equations
                Target = target
                Route = Route.Product factors }
    else
        None

/// Binds a question to a plan's rows. If the plan is a product, it also gives the rows and weights of the factors after
/// the first, and the solver given those.
let bind
    (target: Target)
    (whole: Plan)
    (frame: Frame)
    (rows: int array)
    : BoundTarget * ((int array * Weighting) list * (Population list -> Solver)) option =
    match whole.Route with
    | Route.Product factors ->
        let others =
            [ for factor in factors.Tail ->
                  Binding.usableRows "this question" (Plan.kept factor.Weighting) whole frame, factor.Weighting ]
        let bound, solveOver =
            if target.Needs.Standardised.IsSome then
                let effect = target.Bind frame rows
                effect, List.head >> effect.SolveOver.Value(fst others.Head)
            else
                Products.bind target frame (List.zip factors (rows :: List.map fst others))
        bound, Some(others, solveOver)
    | _ -> target.Bind frame rows, None

/// The variables that the indicators which the target selects on, and does not weight by, depend on.
let selectedBy (whole: Plan) : string list =
    let weighted = whole.Target.Weights |> List.map _.Indicator
    let rec upstream (names: string list) =
        let found = [ for name in names -> Plan.indicator name whole ]
        let more = List.collect (fun (one: Indicator) -> one.IndicatorParents) found |> List.except (weighted @ names)
        if more.IsEmpty then found else upstream (names @ more)
    upstream (List.except weighted whole.Target.Rows) |> List.collect _.VariableParents |> List.distinct

/// The identification of the first factor, with this plan in place of its own.
let identification (whole: Plan) (first: Identification) : Identification =
    let equations, places = Renumbering.merge [ whole.Equations; first.Forest.Equations ]
    { first with
        Verdict = Verdict.Identified whole
        Forest = { whole with Equations = equations }
        Scores =
            [ for status in first.Scores ->
                  { status with Score = Option.map (Renumbering.score places[1]) status.Score } ] }
