namespace FlexMissing.Core

/// An indicator and what its score, p(indicator = 1 | parents), depends on.
type Indicator =
    {
        Name: string
        Covers: string list
        /// With those that count only where they were recorded: see `Plan.recordedParents`.
        VariableParents: string list
        /// r(k) in docs/method.md.
        IndicatorParents: string list
        /// x(k): the indicators of its incomplete parents, and the parents that force it.
        Reads: string list
    }

/// Where the values of a score come from.
[<RequireQualifiedAccess>]
type Source =
    /// The equation at this index in the Plan.
    | Equation of index: int
    /// Different equations serve the rows where a parent indicator is 1 and 0.
    | Split of parent: string * whenSeen: Source * whenMissing: Source

/// A score that some equations have solved.
type ScoreRef = { Indicator: string; Source: Source }

/// Keep the rows where `Rows` and the weighted indicators are 1, and divide by the scores in `Weights`.
type Weighting = { Rows: string list; Weights: ScoreRef list }

/// The equation of one intervention tree: a regression of the indicator on its parents, on weighted rows.
type TreeEquation =
    {
        Indicator: string
        /// The weights are the tree's children.
        Weighting: Weighting
        /// Parents that are 1 on these rows, so the score is known only there.
        EvaluatedAt: string list
        /// The tree differs from the one this score has when it stands alone.
        Pruned: bool
    }

/// The equations of one step of the block rule, which solves several scores together.
type BlockEquation =
    {
        Block: string list
        /// Rows are the indicators labelled 1, and weights those labelled W.
        Weighting: Weighting
        /// The indicators labelled 0.
        Missing: string list
        /// Known scores, of indicators labelled 1 or 0, that have a parent in the block.
        Forward: ScoreRef list
        /// Weights that bring into view the variables that the forward scores read.
        Lifted: ScoreRef list
    }

/// One kind of equation for each identification rule.
[<RequireQualifiedAccess>]
type Equation =
    | Tree of TreeEquation
    | Block of BlockEquation

/// The distribution of some variables given others, and the weighting that recovers it.
[<RequireQualifiedAccess>]
type ProductFactor =
    internal
        { Asked: string list * string list
          RecoveredBy: Weighting }

    /// The variables whose distribution it is.
    member this.Outcomes: string list = fst this.Asked

    /// The variables that it is conditional on.
    member this.Given: string list = snd this.Asked

    /// The rows and scores that recover it.
    member this.Weighting: Weighting = this.RecoveredBy

/// Marks the equation of a block of one as a step of the bridge rule (docs/method.md, "Bridges").
[<RequireQualifiedAccess>]
type Bridge =
    internal
        {
            AtEquation: int
            /// The child of the block whose two values are added up, with its known score.
            Crossed: ScoreRef
            /// That child's own children, whose change in score the bridge function stands for.
            StandsFor: string list
        }

    /// The index of the equation in the Plan.
    member this.Equation: int = this.AtEquation

/// A variable that some equations cut off from its causes, by dividing their rows by its probability given those
/// (docs/method.md, "Detaching a variable").
[<RequireQualifiedAccess>]
type Detachment =
    internal
        { Loose: ProductFactor
          FromEquation: int }

    /// The variable's distribution given its causes, and the weighting that recovers it.
    member this.Factor: ProductFactor = this.Loose

    /// The index in the Plan of the first equation that is divided by it. All the later ones are too.
    member this.FirstEquation: int = this.FromEquation

/// What the target's weights recover.
[<RequireQualifiedAccess>]
type Route =
    /// The joint law of the question's variables.
    | Joint
    /// Only the law of the outcomes given the covariates, so a regression model must be right.
    | Conditional
    /// No one weighting serves, so `Target` does not give the answer: it comes from the product of these factors.
    | Product of factors: ProductFactor list
    /// The joint law, but some scores rest on an integral equation.
    | Bridged of bridges: Bridge list
    /// The joint law, but some scores are found with a variable cut off from its causes.
    | Detached of detachment: Detachment

/// The estimating equations that a question needs, in the order they are solved.
type Plan =
    {
        Indicators: Indicator list
        Equations: Equation list
        Target: Weighting
        Route: Route
        /// For the full law, every score at every value of its parents. Otherwise empty.
        Mechanism: ScoreRef list
    }

/// Reading plans.
module Plan =
    /// The indicator of this name.
    let indicator (name: string) (plan: Plan) : Indicator =
        plan.Indicators |> List.find (fun other -> other.Name = name)

    /// The variable parents that a score reads only where they were recorded, as in `seen(x) -> R_y`.
    let recordedParents (score: Indicator) (plan: Plan) : string list =
        let unread =
            [ for parent in List.except score.Reads score.IndicatorParents do
                  for other in plan.Indicators do
                      if other.Name = parent then
                          yield! other.Covers ]
        score.VariableParents |> List.filter (fun parent -> List.contains parent unread)

    /// A score's variable parents as formulas write them.
    let internal arguments (score: Indicator) (plan: Plan) : string list =
        let recorded = recordedParents score plan
        [ for parent in score.VariableParents ->
              if List.contains parent recorded then RecordedValues.name parent else parent ]

    /// The indicators that are 1 on every row a weighting keeps.
    let kept (weighting: Weighting) : string list =
        Words.sorted (weighting.Rows @ List.map (fun (score: ScoreRef) -> score.Indicator) weighting.Weights)

    /// The indicators whose scores an equation solves.
    let solves (equation: Equation) : string list =
        match equation with
        | Equation.Tree tree -> [ tree.Indicator ]
        | Equation.Block step -> step.Block

    let internal bridgeAt (index: int) (plan: Plan) : Bridge option =
        match plan.Route with
        | Route.Bridged bridges -> bridges |> List.tryFind (fun bridge -> bridge.Equation = index)
        | Route.Joint
        | Route.Conditional
        | Route.Detached _
        | Route.Product _ -> None

    /// The distribution that an equation's rows are divided by, besides its scores.
    let internal detachedAt (index: int) (plan: Plan) : ProductFactor option =
        match plan.Route with
        | Route.Detached detachment when index >= detachment.FirstEquation -> Some detachment.Factor
        | _ -> None

    /// The scores that the equation at this index needs.
    let internal uses (index: int) (plan: Plan) : ScoreRef list =
        match plan.Equations[index] with
        | Equation.Tree tree -> tree.Weighting.Weights
        | Equation.Block step ->
            let crossed = [ for bridge in Option.toList (bridgeAt index plan) -> bridge.Crossed ]
            step.Weighting.Weights @ step.Forward @ step.Lifted @ crossed

    /// The equations that a score's values come from.
    let rec sources (source: Source) : int list =
        match source with
        | Source.Equation index -> [ index ]
        | Source.Split(_, whenSeen, whenMissing) -> List.distinct (sources whenSeen @ sources whenMissing)

    /// The parent indicators that an equation holds fixed for one of its scores, each with whether it is at 1.
    let fixedParents (score: Indicator) (equation: Equation) : (string * bool) list =
        match equation with
        | Equation.Tree tree -> [ for parent in tree.EvaluatedAt -> parent, true ]
        | Equation.Block step ->
            [ for parent in score.IndicatorParents do
                  if not (List.contains parent step.Block) then
                      parent, not (List.contains parent step.Missing) ]

    /// The indicators that must be 1 on a row before this score can be evaluated there.
    let selection (score: ScoreRef) (plan: Plan) : string list =
        let owner = indicator score.Indicator plan
        let rec needed source =
            match source with
            | Source.Equation index -> fixedParents owner plan.Equations[index] |> List.filter snd |> List.map fst
            | Source.Split(parent, whenSeen, whenMissing) ->
                needed whenSeen @ needed whenMissing |> List.except [ parent ]
        Words.sorted (owner.Reads @ needed score.Source)

    /// The variables that are seen on every row where these indicators are 1, out of those given.
    let internal visible (seen: string list) (variables: string list) (plan: Plan) : string list =
        let hidden = plan.Indicators |> List.filter (fun other -> not (List.contains other.Name seen))
        variables |> List.except (List.collect _.Covers hidden)

    /// The variables that a bridge function takes, and those at each value of which its equation holds.
    let internal bridgeVariables (step: BlockEquation) (bridge: Bridge) (plan: Plan) : string list * string list =
        let parentsOf (scores: string list) (seen: string list) =
            let parents = scores |> List.collect (fun name -> (indicator name plan).VariableParents)
            visible (seen @ kept step.Weighting) (Words.sorted parents) plan
        let known = [ for score in bridge.Crossed :: step.Forward -> score.Indicator ]
        parentsOf bridge.StandsFor [ bridge.Crossed.Indicator ], parentsOf (step.Block @ known) step.Block

    /// The non-empty sets of a block's indicators that can be missing.
    let internal patterns (step: BlockEquation) : string list list =
        List.foldBack (fun name subsets -> subsets @ List.map (fun rest -> name :: rest) subsets) step.Block [ [] ]
        |> List.tail

    /// Whether some members with a parent in the block read each other in a circle.
    let private isTangled (step: BlockEquation) (plan: Plan) =
        let hasAny (names: string list) (among: string list) = List.exists (fun name -> List.contains name among) names
        let rec circle (members: Indicator list) =
            let kept = members |> List.filter (fun one -> hasAny one.Reads (List.map _.Name members))
            if kept.Length = members.Length then not kept.IsEmpty else circle kept
        let members = [ for name in step.Block -> indicator name plan ]
        circle (members |> List.filter (fun one -> hasAny one.IndicatorParents step.Block))

    /// The patterns whose equations are added up to estimate one score of a block: all in which it is missing and can
    /// be read. In a tangled block those sums have two roots, so only the score and its parents may be missing.
    let internal patternsFor (name: string) (step: BlockEquation) (plan: Plan) : string list list =
        let score = indicator name plan
        let mayBeMissing =
            if isTangled step plan then name :: score.IndicatorParents else List.except score.Reads step.Block
        patterns step
        |> List.filter (fun missing -> List.contains name missing && (List.except mayBeMissing missing).IsEmpty)

    /// Each equation's tree written out, as in R_a(R_b,R_c(R_b)). None for a block, and past 2,000 nodes.
    let treeTexts (plan: Plan) : string option list =
        let written = ResizeArray<(int * string) option>()
        for equation in plan.Equations do
            match equation with
            | Equation.Block _ -> written.Add None
            | Equation.Tree tree ->
                let children = [ for child in tree.Weighting.Weights -> written[(sources child.Source).Head] ]
                let nodesOf child =
                    match child with
                    | Some(nodes, _) -> nodes
                    | None -> Limits.WrittenTreeNodes
                let size = 1 + List.sumBy nodesOf children
                let inner () =
                    "(" + String.concat "," (List.choose (Option.map snd) children) + ")"
                written.Add(
                    if size > Limits.WrittenTreeNodes then
                        None
                    else
                        Some(size, tree.Indicator + (if children.IsEmpty then "" else inner ()))
                )
        [ for entry in written -> Option.map snd entry ]
