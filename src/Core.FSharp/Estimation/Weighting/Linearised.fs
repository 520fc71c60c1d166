/// Standard errors from the equations alone, with no refitting: the sandwich, or its correction.
module internal FlexMissing.Core.Linearised

/// A solved target, with what its errors need.
[<NoComparison; NoEquality>]
type Solution =
    {
        Solved: TargetFit
        Plain: Spread
        /// The stages before this one are the scores'.
        FirstOwnStage: int
        /// The rows used, and their weights.
        Weighted: int array * Weigher
        /// The design's degrees of freedom along a gradient.
        DesignAlong: float array -> float option
    }

let private scope (solution: Solution) : Changes.Scope =
    let last = Stack.next solution.Solved.Stack - 1
    let bread, influence =
        match solution.Plain.Gain with
        | Some gain -> gain.Augmented, gain.Remaining
        | None -> FinitePopulation.primary solution.Plain.Bread, fun _ (view: Influence.View) -> view.Influence[last]
    { Equations = bread
      FirstStage = solution.FirstOwnStage
      LastStage = last
      InfluenceOfLast = influence }

let private corrected
    (solution: Solution)
    (complete: float array array -> float array array)
    (moments: Correction.Moments)
    =
    let answer, whole = solution.Solved, complete moments.Covariance
    Correction.uncertainty
        solution.Plain.Bread.Sample
        moments
        (Pipeline.jacobian whole answer, Pipeline.carry whole answer)
        solution.DesignAlong

let private whereNeeded (solution: Solution) =
    match solution.Plain.Need with
    | Screen.Need.Runs(runs, fourths) when solution.Plain.Gain.IsNone ->
        Correction.ofRuns (runs, fourths) (Array.last solution.Plain.Stages) (scope solution)
    | _ -> Correction.ofAll (scope solution)

/// The uncertainty, the name of the method that gave it, and any warning.
let find (method: VarianceMethod) (solution: Solution) : Uncertainty * string * Warning list =
    let spread = solution.Plain
    let covariance, complete =
        match spread.Bread.Sample.Finite with
        | None -> spread.Covariance, id
        | Some finite ->
            let first, complete = FinitePopulation.split spread.Bread solution.FirstOwnStage solution.Weighted finite
            Pipeline.carry (complete first) solution.Solved, complete
    let plain = Uncertainty.along solution.DesignAlong covariance
    match method with
    | VarianceMethod.Sandwich -> plain, "sandwich", []
    | VarianceMethod.Corrected -> corrected solution complete (Correction.ofAll (scope solution)), "corrected", []
    | VarianceMethod.Auto when spread.Need.IsNothing -> plain, "sandwich", []
    | VarianceMethod.Auto ->
        match Refuse.catch (fun () -> corrected solution complete (whereNeeded solution)) with
        | Ok found when Correction.matters spread.Values plain found -> found, "corrected", []
        | Ok _ -> plain, "sandwich", []
        | Error problem ->
            let message = "The errors are the sandwich's, which may be too small. " + problem.Message
            plain, "sandwich", [ { Code = "uncorrected"; Message = message } ]
