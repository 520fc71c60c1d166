namespace FlexMissing.Core

/// An identifying formula, as data. Factors are read from left to right, so an event guards what follows it.
[<RequireQualifiedAccess>]
type Functional =
    /// 1 when these indicators are 1 and those are 0.
    | Event of seen: string list * missing: string list
    /// 1 when these variables take the values that the formula is asked about.
    | Matches of variables: string list
    /// A solved score, or one minus it, with some parent indicators set to 0.
    | Score of score: ScoreRef * seen: bool * atZero: string list
    | Product of Functional list
    | Ratio of Functional * Functional
    | Difference of Functional * Functional
    /// The mean over the observed rows where `seen` are 1 and the `given` take the values asked about.
    /// Among the `given`, "seen(x)" is the recorded value of x, for which a gap is one more value.
    | Mean of body: Functional * given: string list * seen: string list
    /// The sum over every value of these variables, which the body is asked about.
    | Sum of variables: string list * body: Functional
    /// The bridge function of the equation at this index: any function of these variables that solves its first line.
    | Bridge of index: int * variables: string list
    /// The probability of a row's own values of these variables, given its values of those.
    | Chance of variables: string list * given: string list

/// How an equation pins down its scores.
[<RequireQualifiedAccess>]
type Definition =
    /// The score equals this (the paper's Theorem 1 and Corollary 2).
    | Equals of Functional
    /// The scores of the block make each of these zero, at all values.
    | Solves of Functional seq

/// The formulas of a plan.
module Functional =
    let private product (factors: Functional list) =
        match
            factors
            |> List.filter (function
                | Functional.Event([], [])
                | Functional.Product [] -> false
                | _ -> true)
        with
        | [ only ] -> only
        | kept -> Functional.Product kept

    let private dividedBy (scores: ScoreRef list) (top: Functional) =
        if scores.IsEmpty then
            top
        else
            Functional.Ratio(top, product [ for score in scores -> Functional.Score(score, true, []) ])

    /// Divides by the probability of a detached variable, in an equation that has one.
    let private detaching (index: int) (plan: Plan) (top: Functional) =
        match Plan.detachedAt index plan with
        | Some factor -> Functional.Ratio(top, Functional.Chance(factor.Outcomes, factor.Given))
        | None -> top

    let private ofTree (index: int) (tree: TreeEquation) (plan: Plan) =
        let owner = Plan.indicator tree.Indicator plan
        let given = Plan.arguments owner plan @ List.except tree.EvaluatedAt owner.IndicatorParents
        let mean top =
            Functional.Mean(
                dividedBy tree.Weighting.Weights top |> detaching index plan,
                given,
                Plan.kept tree.Weighting
            )
        let seen = mean (Functional.Event([ tree.Indicator ], []))
        if tree.Weighting.Weights.IsEmpty && (Plan.detachedAt index plan).IsNone then
            seen
        else
            Functional.Ratio(seen, mean (product []))

    let private ofPattern (index: int) (step: BlockEquation) (plan: Plan) (missing: string list) =
        let kept, present = Plan.kept step.Weighting, List.except missing step.Block
        let parents =
            step.Block |> List.collect (fun name -> (Plan.indicator name plan).VariableParents) |> Words.sorted
        // Only the scores that change when the pattern goes missing stay in the ratio.
        let changing =
            [ for score in
                  [ for name in step.Block -> { Indicator = name; Source = Source.Equation index } ] @ step.Forward do
                  let atZero =
                      (Plan.indicator score.Indicator plan).IndicatorParents
                      |> List.filter (fun name -> List.contains name missing)
                  let isSeen = not (List.contains score.Indicator step.Missing)
                  let goesMissing = List.contains score.Indicator missing
                  if goesMissing || not atZero.IsEmpty then
                      Functional.Score(score, isSeen && not goesMissing, atZero), Functional.Score(score, isSeen, []) ]
        let lifted = [ for score in step.Lifted -> score.Indicator ]
        let modelled =
            product
                [ dividedBy step.Lifted (Functional.Event(step.Block @ lifted, []))
                  Functional.Ratio(product (List.map fst changing), product (List.map snd changing)) ]
        let body =
            [ dividedBy step.Weighting.Weights (Functional.Event(kept, step.Missing)) |> detaching index plan
              Functional.Difference(Functional.Event(present, missing), modelled)
              match Plan.visible (kept @ present) parents plan with
              | [] -> ()
              | visible -> Functional.Matches visible ]
        Functional.Mean(product body, [], [])

    /// The integral equation for the bridge function, and the equation that then gives the score.
    let private ofBridge (step: BlockEquation) (bridge: Bridge) (plan: Plan) =
        let own, child = step.Block, [ bridge.Crossed.Indicator ]
        let takes, heldAt = Plan.bridgeVariables step bridge plan
        let unknown = Functional.Bridge(bridge.Equation, takes)
        let zero (difference: Functional) (variables: string list) =
            let rows = dividedBy step.Weighting.Weights (Functional.Event(Plan.kept step.Weighting, step.Missing))
            let matches = if variables.IsEmpty then [] else [ Functional.Matches variables ]
            Functional.Mean(product (rows :: difference :: matches), [], [])
        let score = { Indicator = own.Head; Source = Source.Equation bridge.Equation }
        let chance (reference: ScoreRef) isSeen = Functional.Score(reference, isSeen, [])
        let isHeld (reference: ScoreRef) = not (List.contains reference.Indicator step.Missing)
        let change =
            Functional.Ratio(
                product (chance score false :: [ for next in step.Forward -> Functional.Score(next, isHeld next, own) ]),
                product (
                    chance score true
                    :: chance bridge.Crossed true
                    :: [ for next in step.Forward -> chance next (isHeld next) ]
                )
            )
        let odds = Functional.Ratio(chance bridge.Crossed false, chance bridge.Crossed true)
        let excess = Functional.Difference(product [ Functional.Event(own, []); change ], Functional.Event([], own))
        let parents = Plan.visible (Plan.kept step.Weighting) (Plan.indicator own.Head plan).VariableParents plan
        [ zero
              (Functional.Difference(
                  Functional.Event(own, child),
                  product [ Functional.Event(own @ child, []); odds; unknown ]
              ))
              heldAt
          zero
              (Functional.Difference(
                  Functional.Event([], own @ child),
                  product [ Functional.Event(child, []); excess; unknown ]
              ))
              parents ]

    /// What each equation says, in order.
    let definitions (plan: Plan) : Definition list =
        plan.Equations
        |> List.mapi (fun index equation ->
            match equation, Plan.bridgeAt index plan with
            | Equation.Tree tree, _ -> Definition.Equals(ofTree index tree plan)
            | Equation.Block step, Some bridge -> Definition.Solves(ofBridge step bridge plan)
            | Equation.Block step, None ->
                Definition.Solves(Seq.delay (fun () -> Plan.patterns step) |> Seq.map (ofPattern index step plan)))

    /// The distribution of the outcomes given the covariates, on the rows of one weighting.
    let internal weighted (outcomes: string list) (given: string list) (weighting: Weighting) : Functional =
        let weight = dividedBy weighting.Weights (Functional.Event(Plan.kept weighting, []))
        let share (variables: string list) =
            let matches = if variables.IsEmpty then [] else [ Functional.Matches variables ]
            Functional.Mean(product (weight :: matches), [], [])
        let weightsAddToOne = weighting.Rows.Length = weighting.Weights.Length
        if given.IsEmpty && weightsAddToOne then
            share outcomes
        else
            Functional.Ratio(share (outcomes @ given), share given)

    /// The variables that a product is summed over: in the answer, and in its divisor if it needs one.
    let internal sums
        (outcomes: string list)
        (given: string list)
        (factors: ProductFactor list)
        : string list * string list option =
        let covered = factors |> List.collect _.Outcomes |> Words.sorted
        let unheld = List.except given covered
        List.except outcomes unheld, (if unheld.Length < covered.Length then Some unheld else None)

    /// The law of the outcomes given the covariates, if any.
    let target (outcomes: string list) (given: string list) (plan: Plan) : Functional =
        match plan.Route with
        | Route.Joint
        | Route.Bridged _
        | Route.Detached _
        | Route.Conditional -> weighted outcomes given plan.Target
        | Route.Product factors ->
            let body = product [ for factor in factors -> weighted factor.Outcomes factor.Given factor.Weighting ]
            let summed (variables: string list) =
                if variables.IsEmpty then body else Functional.Sum(variables, body)
            match sums outcomes given factors with
            | above, Some below -> Functional.Ratio(summed above, summed below)
            | above, None -> summed above
