namespace FlexMissing.Core

open System

/// The distribution p(cell | eta) = exp(alpha[cell] + mean[cell] * eta - b(eta)), at evenly spaced values of eta.
[<RequireQualifiedAccess; ReferenceEquality>]
type internal TiltTable =
    {
        Low: float
        Spacing: float
        /// For each cell, its probability at each point.
        Shares: float array array
        /// b(eta), and its first two derivatives: the mean and the variance.
        Cumulant: float array
        Mean: float array
        Variance: float array
    }

module internal TiltTable =
    [<Literal>]
    let Points = 64

    /// Runs vector loops over the points.
    let overPoints (work: Batch -> 'T) : 'T =
        Sweep.withBatch (fun batch ->
            batch.Span(0, Points)
            work batch)

    /// The table that covers these predictors, with a margin.
    let create (cells: ValueCells) (alpha: float array) (least: float, most: float) : TiltTable =
        let margin = 0.05 + 0.1 * (most - least)
        let low, spacing = least - margin, (most - least + 2.0 * margin) / float (Points - 1)
        overPoints (fun batch ->
            let points = batch.Take()
            for point in 0 .. Points - 1 do
                points[point] <- low + spacing * float point
            let logits = Array.map2 (fun own mean -> Kernels.affine batch own mean points) alpha cells.Means
            let cumulant = Draws.logSumExp batch logits
            let shares =
                logits |> Array.map (fun logit -> Kernels.exponential batch (Kernels.subtract batch logit cumulant))
            let mean = Kernels.combine batch cells.Means shares
            let square = Kernels.combine batch (cells.Means |> Array.map (fun value -> value * value)) shares
            let kept (column: float array) = Array.sub column 0 Points
            { Low = low
              Spacing = spacing
              Shares = Array.map kept shares
              Cumulant = kept cumulant
              Mean = kept mean
              Variance = Array.init Points (fun point -> max 0.0 (square[point] - mean[point] * mean[point])) })

    /// Whether the table reaches these predictors, without being much too coarse for them.
    let suits (least: float, most: float) (table: TiltTable) : bool =
        let width = table.Spacing * float (Points - 1)
        least >= table.Low - table.Spacing
        && most <= table.Low + width + table.Spacing
        && width <= 2.0 * (most - least) + 0.5

    /// alpha + value * eta - b(eta) on each row, with b by Taylor's series about the nearest point.
    let logDensity
        (batch: Batch)
        (table: TiltTable)
        (alphas: float array, values: float array)
        (predictor: float array)
        : float array =
        let result, low, spacing, density = batch.Take(), table.Low, table.Spacing, 1.0 / table.Spacing
        let heights, means, variances = table.Cumulant, table.Mean, table.Variance
        for i in 0 .. batch.Length - 1 do
            let above = Lanes.item predictor i - low
            let point = Draws.nearest (float (Points - 1)) (above * density)
            let past = above - spacing * float point
            let slope = Lanes.item means point + 0.5 * past * Lanes.item variances point
            let own = Lanes.item alphas i + Lanes.item values i * Lanes.item predictor i
            Draws.put result i (own - Lanes.item heights point - past * slope)
        result

    /// The mean and the variance on each row. It also writes each row's nearest point.
    let moments
        (batch: Batch)
        (table: TiltTable)
        (predictor: float array)
        (points: int array)
        : float array * float array =
        let mean, variance = batch.Take(), batch.Take()
        let low, spacing, density, means, variances =
            table.Low, table.Spacing, 1.0 / table.Spacing, table.Mean, table.Variance
        for i in 0 .. batch.Length - 1 do
            let above = Lanes.item predictor i - low
            let point = Draws.nearest (float (Points - 1)) (above * density)
            Draws.put points i point
            Draws.put variance i (Lanes.item variances point)
            Draws.put mean i (Lanes.item means point + (above - spacing * float point) * Lanes.item variances point)
        mean, variance

    /// Draws a cell at each row's nearest point, by bisection, and then a donor in that cell.
    let sampler (cells: ValueCells) (table: TiltTable) : Batch -> Random -> float array -> int array -> unit =
        // The share below each cell, in rows of a fixed length whose spare places are never reached.
        let below = Array.create (Points * ValueCells.Most) 2.0
        for point in 0 .. Points - 1 do
            let mutable sum = 0.0
            for cell in 0 .. table.Shares.Length - 1 do
                below[point * ValueCells.Most + cell] <- sum
                sum <- sum + table.Shares[cell][point]
        fun batch random predictor into ->
            let seed, low, density, members = uint64 (random.NextInt64()), table.Low, 1.0 / table.Spacing, cells.Members
            for i in 0 .. batch.Length - 1 do
                let bits = Seeds.scramble (seed + uint64 i)
                let chance = float (int64 (bits >>> 11)) * (1.0 / 9007199254740992.0)
                let first =
                    ValueCells.Most * Draws.nearest (float (Points - 1)) ((Lanes.item predictor i - low) * density)
                let inline advance (step: int) (at: int) =
                    at + (step &&& Draws.ifNegative (Lanes.item below (at + step) - chance))
                let cell = (first |> advance 16 |> advance 8 |> advance 4 |> advance 2 |> advance 1) - first
                Draws.put into i (Lanes.item members (cell * ValueCells.Slots + (int bits &&& (ValueCells.Slots - 1))))
