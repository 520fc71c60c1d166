/// The variance that a design without replacement has beyond its first stage's.
module internal FlexMissing.Core.FinitePopulation

open MathNet.Numerics.LinearAlgebra

let private lastCovariance (bread: Influence.Bread) (sample: Sample) =
    let last = Stack.next bread.Stack - 1
    Influence.covariancesOf { bread with Sample = sample } [| bread.Stack.Stages[last].Terms.Length |] (fun _ view ->
        [| view.Influence[last] |])
    |> Array.head

/// The nearest matrix with no negative variance, measured against some variances.
let private nonNegative (scale: float array) (matrix: float array array) =
    let unit i = if scale[i] > 0.0 then sqrt scale[i] else 1.0
    let size = matrix.Length
    let parts =
        Matrix<float>.Build.Dense(size, size, fun i j -> matrix.[i].[j] / unit i / unit j).Evd Symmetricity.Symmetric
    let clipped = parts.EigenVectors * parts.D.PointwiseMaximum 0.0 * parts.EigenVectors.Transpose()
    Array.init size (fun i -> Array.init size (fun j -> clipped[i, j] * unit i * unit j))

/// Sampling everybody does not make the gaps less random, so the correction must not remove their variance (as Shao and
/// Steel 1999 argue). With f a row's chance of being sampled, I its influence, K its influence were the scores known,
/// and p its chance of being used, the part removed is the sum of f (I I' - p K K').
let private ofGaps (bread: Influence.Bread) (firstStage: int) (weights: int array * Weigher) (inclusion: float array) =
    let sample, stack, (rows, weigh) = bread.Sample, bread.Stack, weights
    let size = Frame.size sample.Frame
    let inverse = Score.weightsOn (Sample.reweighted None None sample) stack rows weigh
    // Rows may also be lost by a chance that needs no weight.
    let restored = min 1.0 (Array.sum (Score.weightsOn sample stack rows weigh) / Sample.population sample)
    let chance = Array.zeroCreate size
    rows
    |> Array.iteri (fun i row -> chance[row] <- if inverse[i] > 0.0 then min 1.0 (restored / inverse[i]) else 0.0)
    // A part of the target that every row has, such as a total's sum of weights, owes nothing to the gaps.
    let gappy index (stage: Stage) =
        if index < firstStage then
            stage
        else
            { stage with Parts = stage.Parts |> List.filter (fun part -> part.Rows.Length < size) }
    let known index (stage: Stage) =
        if index < firstStage then { stage with Parts = [] } else gappy index stage
    let summed (restrict: int -> Stage -> Stage) (factors: float array) =
        let counts = Array.map2 (*) factors (sample.Counts |> Option.defaultWith (fun () -> Array.create size 1.0))
        lastCovariance
            { bread with Stack = { stack with Stages = Array.mapi restrict stack.Stages } }
            { sample with Units = None; Counts = Some counts }
    let whole, full = summed gappy inclusion, summed known (Array.map2 (*) inclusion chance)
    Array.map2 (Array.map2 (-)) whole full |> nonNegative (whole |> Array.mapi (fun i row -> row[i]))

/// The bread, on the first stage with its corrections.
let primary (bread: Influence.Bread) : Influence.Bread =
    match bread.Sample.Finite with
    | Some finite -> { bread with Sample = { bread.Sample with Units = Some finite.Primary } }
    | None -> bread

/// The first stage's covariance of the last stage's parameters, and the function that adds the rest to such a covariance.
let split
    (bread: Influence.Bread)
    (firstStage: int)
    (weights: int array * Weigher)
    (finite: SamplingStages.Finite)
    : float array array * (float array array -> float array array) =
    let ofStage units =
        lastCovariance bread { bread.Sample with Units = Some units }
    let rest =
        [ yield! List.map ofStage finite.Later
          if (fst weights).Length < Frame.size bread.Sample.Frame then
              ofGaps bread firstStage weights finite.Inclusion ]
    ofStage finite.Primary, fun first -> List.fold Matrix.add first rest
