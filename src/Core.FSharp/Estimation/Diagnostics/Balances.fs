/// How far weighting brings the rows where an indicator is 1 back to all the rows of its equation.
module internal FlexMissing.Core.Balances

let private ofColumn (sample: Sample) (stack: Stack) (fitted: FittedScore) (column: Instrument) : Balance option =
    let regression = fitted.Model.Regression
    let origin = (Sweep.collect sample.Pace regression.Rows[..0] column.Read)[0]
    let sums =
        Sweep.sum sample.Pace regression.Rows 9 (fun sums batch ->
            let all = fst (fitted.Weigh stack.Parameters batch (Kernels.weights batch sample.Scale) false)
            let seen = Kernels.multiply batch all (regression.Response batch [])
            let weighted = Kernels.ratio batch seen (fst (fitted.Score.Read stack.Parameters batch [] false))
            let values = Kernels.affine batch -origin 1.0 (column.Read batch)
            let powers = [| Kernels.ones; values; Kernels.multiply batch values values |]
            [ all; seen; weighted ]
            |> List.iteri (fun group weights -> Kernels.addDots batch sums (3 * group) weights powers))
    let mean group = sums[3 * group + 1] / sums[3 * group]
    let spread = sqrt (sums[2] / sums[0] - mean 0 * mean 0)
    if spread > 0.0 && sums[3] > 0.0 then
        Some
            { Balance.Indicator = fitted.Model.Indicator
              Term = column.Name
              Target = origin + mean 0
              Before = origin + mean 1
              After = origin + mean 2
              StandardizedBefore = (mean 1 - mean 0) / spread
              StandardizedAfter = (mean 2 - mean 0) / spread }
    else
        None

/// For variables that are seen on all the rows of the score's equation.
let ofScore (sample: Sample) (stack: Stack) (variables: string list) (fitted: FittedScore) : Balance list =
    variables
    |> List.collect (Instruments.columns sample.Frame)
    |> List.choose (ofColumn sample stack fitted)
