/// Plans by products, bridges and detached variables, and the questions and options that they do not serve.
module internal FlexMissing.Core.Indirect

let private isTimed (estimand: Estimand) =
    match estimand.Subject with
    | Subject.Regression formula -> Formula.isSurvival formula
    | other -> other.IsSurvival

/// Why a plan that identifies a question does not estimate it.
let obstacle (request: Request) (graph: Graph) (frame: Frame) (plan: Plan) : string option =
    let options = request.Options
    let asks (holds: Estimand -> bool) = Option.exists holds request.Estimand
    match plan.Route with
    | Route.Joint
    | Route.Conditional -> None
    | _ when (Graph.marks graph).IsUnrolled ->
        Some "this rule does not take repeated measures. Give each wave a column of its own."
    | Route.Product _ when asks (fun estimand -> estimand.Subject.IsEffect || isTimed estimand) ->
        Some
            "effects and survival are not estimated from such a product. Ask for a mean, a table or another regression."
    | Route.Product(_ :: _ :: _) when options.Trim.IsSome ->
        Some "each factor has weights of its own, so there is no one cap for Options.withTrim. Leave it out."
    | Route.Product _ when not options.Fpc.IsEmpty ->
        Some "a product takes no finite population correction. Leave out Options.withFpc, for wider intervals."
    | Route.Product _
    | Route.Detached _ when options.Augment -> Some "this rule does not take Options.withAugment. Leave it out."
    | Route.Detached _ when options.Learner.IsSome ->
        Some "this rule does not take a learner. Give the scores splines with Options.withScore instead."
    | Route.Detached detachment when (Sieve.tryValues frame detachment.Factor.Outcomes.Head).IsNone ->
        Some
            $"{detachment.Factor.Outcomes.Head} has over {Sieve.FewValues} values, and there is no model here for its density."
    | Route.Product _
    | Route.Bridged _
    | Route.Detached _ -> None

/// A plan that estimates a query which no plain weighting does. That of a product has its first factor as its target.
let plan (request: Request) (frame: Frame) (query: Query) (graph: Graph) : Plan option =
    let withTarget (found: Plan) =
        match found.Route with
        | Route.Product factors -> { found with Target = factors.Head.Weighting }
        | _ -> found
    match Identify.verdict request.Options.Rules query graph |> Refuse.orRaise with
    | Verdict.Identified found when (obstacle request graph frame found).IsNone -> Some(withTarget found)
    | _ -> None

/// What to add to a verdict of "identified" when there is no estimate.
let refusal (request: Request) (graph: Graph) (frame: Frame) (found: Plan) : string =
    "FlexMissing cannot estimate this: "
    + defaultArg
        (obstacle request graph frame found)
        "by this rule, an effect needs the joint distribution of all its variables. Ask for a regression."
