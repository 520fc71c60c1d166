namespace FlexMissing.Core

open System

/// A regression on some rows, before it has weights.
[<NoComparison; NoEquality>]
type internal Regression =
    { Subject: string
      Likelihood: Likelihood
      Response: Reader
      Design: Design
      Rows: int array }

/// Terms that separate. A row whose columns are not orthogonal to `Direction` is fitted exactly:
/// at 1 where `Diverged` gives it a positive linear predictor, and at 0 elsewhere.
[<NoComparison; NoEquality>]
type internal Limit = { Direction: float array; Diverged: float array }

/// A solved regression. Vectors over "all columns" include those left out.
[<NoComparison; NoEquality>]
type internal Glm =
    {
        Kept: int array
        /// Of the kept columns.
        Coefficients: float array
        Limits: Limit list
        /// For each constant or aliased column, the combination of all columns that is 0 on the fitted rows.
        Aliases: (int * float array) list
        /// The largest absolute value of each of all the columns.
        Ranges: float array
    }

/// Weighted maximum likelihood by Newton's method, dropping aliased terms and taking separated ones to their limit.
module internal Glm =
    /// A column is aliased when less than this share of its variation is its own.
    [<Literal>]
    let private Aliased = 1e-11

    let pick (kept: int array) (columns: 'T array) : 'T array =
        if kept.Length = columns.Length then columns else Array.map (Array.get columns) kept

    /// The most that a step can move the linear predictor of any row.
    let reach (ranges: float array) (step: float array) : float = Matrix.dot ranges (Array.map abs step)

    let predictor
        (batch: Batch)
        (held: Held)
        (design: Design)
        (coefficients: float array)
        (columns: float array array)
        : float array =
        let linear = Kernels.combine batch coefficients columns
        if design.Offset.IsSome then Kernels.add batch linear (design.Offset.Value batch held) else linear

    /// 1 on the rows whose columns are orthogonal to a direction, and 0 on the others.
    let orthogonal (batch: Batch) (direction: float array) (columns: float array array) : float array =
        Kernels.map batch (fun value -> if abs value > 1e-5 then 0.0 else 1.0) (Kernels.combine batch direction columns)

    /// The weights, with 0 on the rows that have left the equation.
    let active (batch: Batch) (limits: Limit list) (columns: float array array) (weights: float array) : float array =
        List.fold
            (fun left limit -> Kernels.multiply batch left (orthogonal batch limit.Direction columns))
            weights
            limits

    /// X'r and X'WX, where `terms` gives r and W from a batch's columns; and the columns' ranges.
    let private normalEquations
        (pace: Pace)
        (model: Regression)
        (withRanges: bool)
        (terms: Batch -> float array array -> float array * float array)
        =
        let size = model.Design.Names.Length
        let visit (sums: float array, ranges: float array) batch =
            let columns = model.Design.Columns batch []
            let residual, weight = terms batch columns
            Kernels.addDots batch sums 0 residual columns
            Kernels.addGram batch sums size weight columns
            if withRanges then
                columns |> Array.iteri (fun j column -> ranges[j] <- max ranges[j] (Kernels.largest batch column))
        let stripes =
            Sweep.fold pace model.Rows (fun () -> Array.zeroCreate (size + size * size), Array.zeroCreate size) visit
        let sums = Sweep.addUp (Array.map fst stripes)
        sums[.. size - 1], Matrix.ofGram sums size size, stripes |> Array.map snd |> Array.reduce (Array.map2 max)

    /// The limit that diverging coefficients are heading for, if the rows not yet fitted exactly leave some term undetermined.
    let private separation
        (pace: Pace)
        (model: Regression)
        (weights: float array)
        (limits: Limit list)
        (kept: int array)
        (diverged: float array)
        =
        let moments, gram, _ =
            normalEquations pace model false (fun batch columns ->
                let fitted = Likelihood.mean batch model.Likelihood (predictor batch [] model.Design diverged columns)
                let isBound y = y = 0.0 || (y = 1.0 && not model.Likelihood.IsPoisson)
                let inexact =
                    Kernels.map2
                        batch
                        (fun y mean -> if isBound y && abs (y - mean) < 3e-4 then 0.0 else 1.0)
                        (model.Response batch [])
                        fitted
                let weight = Kernels.multiply batch inexact (active batch limits columns (Kernels.slice batch weights))
                Kernels.multiply batch weight (Kernels.combine batch diverged columns), weight)
        let factor =
            Matrix.choleskyAbove (fun j -> if Array.contains j kept then Aliased * gram[j][j] else infinity) gram
        if factor.Kept.Length = kept.Length then
            None
        else
            Some(
                { Direction = Matrix.step diverged -1.0 (Matrix.solve factor moments)
                  Diverged = diverged },
                factor.Kept
            )

    let private aliasesOf (factor: Matrix.Factor) (gram: float array array) (ranges: float array) (among: int array) =
        [ for j in Matrix.leftOut factor do
              if Array.contains j among then
                  let scale = if ranges[j] > 0.0 then ranges[j] else 1.0
                  j, Matrix.solve factor gram[j] |> Array.mapi (fun i part -> (if i = j then 1.0 else -part) / scale) ]

    /// `start` is over all columns, and `weights` are listed like the model's rows.
    let rec private fitFrom
        (pace: Pace)
        (model: Regression)
        (weights: float array)
        (limits: Limit list)
        (allowed: int array)
        (start: float array)
        : Glm =
        let evaluate withRanges coefficients =
            normalEquations pace model withRanges (fun batch columns ->
                let first, second =
                    Likelihood.derivatives
                        batch
                        model.Likelihood
                        (predictor batch [] model.Design coefficients columns)
                        (model.Response batch [])
                let weight = active batch limits columns (Kernels.slice batch weights)
                Kernels.multiply batch weight first, Kernels.multiply batch weight second)
        let factorOn (columns: int array) (tolerance: float) (hessian: float array array) =
            Matrix.choleskyAbove
                (fun j -> if Array.BinarySearch(columns, j) >= 0 then tolerance * hessian[j][j] else infinity)
                hessian
        let firstGradient, firstHessian, ranges = evaluate true start
        if not (Array.forall (Array.forall Double.IsFinite) firstHessian) then
            Refuse.data Shortfall.Overflow $"The fit of {model.Subject} overflows. Rescale very large columns."
        let opening = factorOn allowed Aliased firstHessian
        let kept, aliases = opening.Kept, aliasesOf opening firstHessian ranges allowed
        let finish coefficients =
            { Kept = kept
              Coefficients = pick kept coefficients
              Limits = limits
              Aliases = aliases
              Ranges = ranges }
        let isWarm = Array.exists ((<>) 0.0) start
        let meanWeight = lazy (Array.average weights)
        let rec iterate (count: int) (coefficients: float array) (gradient: float array) (hessian: float array array) =
            let factor = factorOn kept 1e-14 hessian
            let step = Matrix.solve factor gradient
            let gain, reach = Matrix.dot step gradient, reach ranges step
            let regular = factor.Kept.Length = kept.Length
            let rec advance (fraction: float) =
                let trial = Matrix.step coefficients fraction step
                let nextGradient, nextHessian, _ = evaluate false trial
                // The likelihood is concave, so a slope that has swung far back means the step overshot.
                if Matrix.dot step nextGradient >= -0.7 * gain || model.Likelihood.IsGaussian || fraction < 1e-12 then
                    iterate (count + 1) trial nextGradient nextHessian
                else
                    advance (fraction / 2.0)
            // Newton's error after a step is below the square of the step. Least squares needs one step from nearby.
            if regular && (if model.Likelihood.IsGaussian then count = 1 || isWarm else reach < 1e-4) then
                finish (Matrix.step coefficients 1.0 step)
            elif
                regular
                && count < 100
                && (model.Likelihood.IsGaussian || reach < 1e-2 || count < 5 || gain > 1e-7 * meanWeight.Value)
            then
                advance 1.0
            else
                match separation pace model weights limits kept coefficients with
                | Some(limit, determined) ->
                    let rest =
                        fitFrom pace model weights (limits @ [ limit ]) determined (Array.zeroCreate start.Length)
                    { rest with Aliases = aliases @ rest.Aliases }
                | None when regular && gain < 1e-14 * meanWeight.Value -> finish coefficients
                | None when regular && count < 100 -> advance 1.0
                | None ->
                    Refuse.data
                        Shortfall.NoConvergence
                        $"The fit of {model.Subject} did not converge. Simplify its model, or check that the data overlap."
        iterate 0 start firstGradient firstHessian

    let isRegular (fit: Glm) : bool = fit.Limits.IsEmpty && fit.Aliases.IsEmpty

    /// The intercept that fits alone. Zero is several steps from it for a rare outcome, and steps are dear in a wide model.
    let private ofIntercept (pace: Pace) (model: Regression) (weights: float array) =
        let sums =
            Sweep.sum pace model.Rows 2 (fun sums batch ->
                Kernels.addDots batch sums 0 (Kernels.slice batch weights) [| model.Response batch []; Kernels.ones |])
        let logit = log (sums[0] / (sums[1] - sums[0]))
        if Double.IsFinite logit then
            Some(Array.init model.Design.Names.Length (fun j -> if j = 0 then logit else 0.0))
        else
            None

    /// A regular earlier fit of the same model saves steps. So does, on many rows, a fit of every sixteenth.
    let rec fit (pace: Pace) (model: Regression) (weights: float array) (earlier: Glm option) : Glm =
        let size = model.Design.Names.Length
        let from start = fitFrom pace model weights [] [| 0 .. size - 1 |] start
        let thinned () =
            let rows, own = Array.zeroCreate (weights.Length / 16), Array.zeroCreate (weights.Length / 16)
            for i in 0 .. rows.Length - 1 do
                rows[i] <- model.Rows[16 * i]
                own[i] <- weights[16 * i]
            Refuse.catch (fun () -> fit pace { model with Rows = rows } own None) |> Result.toOption
        let isWideLogistic = size >= 16 && model.Likelihood.IsLogit && model.Design.Names[0] = "(Intercept)"
        let near = if earlier.IsNone && model.Rows.Length > 30000 then thinned () else earlier
        let guess =
            match near with
            | Some found when isRegular found -> Some found.Coefficients
            | None when isWideLogistic && model.Design.Offset.IsNone -> ofIntercept pace model weights
            | _ -> None
        // What is dropped must not depend on the start, so an irregular result is fitted again from zero.
        guess
        |> Option.bind (fun start -> Refuse.catch (fun () -> from start) |> Result.toOption)
        |> Option.filter isRegular
        |> Option.defaultWith (fun () -> from (Array.zeroCreate size))
