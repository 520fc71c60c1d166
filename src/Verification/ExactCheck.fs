/// Checks plans and witnesses by exact arithmetic on discrete laws. An error says what failed, and where.
module FlexMissing.Verification.ExactCheck

open FlexMissing.Core

let private attempt (check: unit -> unit) =
    try
        Ok(check ())
    with Unsound cause ->
        Error cause

let private checkWeighting
    (outcomes: string list, given: string list)
    (law: DiscreteLaw)
    (solved: Scores)
    (weighting: Weighting)
    =
    let truth = DiscreteLaw.conditional law outcomes given law.Full
    let recovered = DiscreteLaw.conditional law outcomes given (Scores.weighted law solved weighting)
    for row in law.Full do
        Scores.expect "a weighted probability" (truth row.Cells) (recovered row.Cells)

/// How the factors of a product combine is checked with its formula.
let private checkAnswer (query: Query) (law: DiscreteLaw) (plan: Plan) (solved: Scores) =
    let outcomes, given = Query.variables law.Graph query
    match plan.Route with
    | Route.Joint
    | Route.Bridged _ -> checkWeighting (outcomes @ given, []) law solved plan.Target
    | Route.Detached detachment ->
        checkWeighting (detachment.Factor.Outcomes, detachment.Factor.Given) law solved detachment.Factor.Weighting
        checkWeighting (outcomes @ given, []) law solved plan.Target
    | Route.Conditional -> checkWeighting (outcomes, given) law solved plan.Target
    | Route.Product factors ->
        for factor in factors do
            checkWeighting (factor.Outcomes, factor.Given) law solved factor.Weighting

/// The target law times the solved scores is the full law.
let private checkMechanism (law: DiscreteLaw) (plan: Plan) (solved: Scores) =
    let target = DiscreteLaw.conditional law (Graph.variables law.Graph) [] law.Full
    let factor (score: ScoreRef) =
        let forcers =
            [ for edge in Graph.edges law.Graph do
                  if edge.Kind.IsForces && edge.To = score.Indicator then
                      edge.From ]
        let isFree, isSeen = DiscreteLaw.allAt law 1 forcers, DiscreteLaw.allAt law 1 [ score.Indicator ]
        let value = Scores.valueOf law solved score
        fun cells ->
            if not (isFree cells) then 1.0
            elif isSeen cells then value cells
            else 1.0 - value cells
    let factors = List.map factor plan.Mechanism
    for row in law.Full do
        Scores.expect
            "a probability"
            row.Mass
            (List.fold (fun product part -> product * part row.Cells) (target row.Cells) factors)

/// To 1e-10, and reading a variable only where it is seen: every equation has mean zero at the true scores;
/// solving them on the observed law returns the true scores and answer; and so do the printed formulas.
let plan (query: Query) (law: DiscreteLaw) (plan: Plan) : Result<unit, string> =
    attempt (fun () ->
        let truth = Scores.truth law plan
        Equations.checkMeans law plan truth
        let solved = Equations.solve law plan truth
        Scores.within "the target" (fun () -> checkAnswer query law plan solved)
        if query.IsFullLaw then
            Scores.within "the full law" (fun () -> checkMechanism law plan solved)
        Formulas.check query law plan truth)

/// Both laws are positive, keep the graph's forcing and independences, give the same data, and differ on the query.
let witness (asDrawn: bool) (query: Query) (graph: Graph) (witness: Witness) : Result<unit, string> =
    attempt (fun () -> Scores.within "the witness" (fun () -> Witnesses.check asDrawn query graph witness))

/// A plan on the case's random binary law, or a witness against its graph. "Undecided" claims nothing, and passes.
let verdict (case: Case) (verdict: Verdict) : Result<unit, string> =
    match verdict with
    | Verdict.Identified found -> plan case.Query (DiscreteLaw.random 2 case.AsDrawn case.Seed case.Graph) found
    | Verdict.NotIdentified found -> witness case.AsDrawn case.Query case.Graph found
    | Verdict.Undecided -> Ok()
