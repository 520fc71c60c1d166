namespace FlexMissing.Core

open System

/// The distribution of standardised residuals, with mean 0 and variance 1, whatever its skew and tails.
[<RequireQualifiedAccess; ReferenceEquality>]
type internal ResidualShape =
    {
        /// A residual e stands at Origin + Stretch * e among the points.
        Origin: float
        Stretch: float
        LogDensity: float array
        /// As `Draws.column` takes them.
        Quantiles: Lazy<float array>
    }

module internal ResidualShape =
    /// Evenly spaced, from -8 to 8.
    [<Literal>]
    let Points = 129

    [<Literal>]
    let private PerUnit = 8.0

    [<Literal>]
    let private Middle = 64.0

    /// A little of Laplace's distribution is mixed in, so that no residual is impossible. Its log density falls by this for each point.
    [<Literal>]
    let private TailSlope = 0.125

    [<Literal>]
    let private TailShare = 0.003

    /// Counts each of a batch's residuals at its nearest point.
    let tally (batch: Batch) (residuals: float array) (counts: float array) : unit =
        for i in 0 .. batch.Count - 1 do
            let point = Draws.nearest (float (Points - 1)) (Middle + PerUnit * Lanes.item residuals i)
            Draws.put counts point (Lanes.item counts point + 1.0)

    /// A kernel estimate, with Silverman's bandwidth.
    let private smoothed (counts: float array) =
        let total = Array.sum counts
        let width = max 1.0 (PerUnit * 1.06 * total ** -0.2)
        let reach = int (3.5 * width)
        let kernel =
            Array.init (2 * reach + 1) (fun step ->
                Probability.normalDensity (float (step - reach) / width) / width / total)
        let shares =
            Array.init Points (fun point -> TailShare * TailSlope / 2.0 * exp (-TailSlope * abs (float point - Middle)))
        for point in 0 .. Points - 1 do
            if counts[point] > 0.0 then
                for other in max 0 (point - reach) .. min (Points - 1) (point + reach) do
                    shares[other] <- shares[other] + counts[point] * kernel[other - point + reach]
        let sum = Array.sum shares
        shares |> Array.map (fun share -> share / sum)

    let create (counts: float array) : ResidualShape =
        let shares, places = smoothed counts, Array.init Points float
        let origin = Matrix.dot shares places
        let stretch = sqrt (Matrix.dot shares (places |> Array.map (fun place -> (place - origin) * (place - origin))))
        let quantiles () =
            let table = Array.zeroCreate Draws.TableSize
            let mutable next = 0
            let mutable below = 0.0
            for point in 0 .. Points - 1 do
                // Within a point's share, the entries rise in equal steps.
                let own = shares[point] * float Draws.TableSize
                let step = 1.0 / (own * stretch)
                let stop = if point = Points - 1 then Draws.TableSize else min Draws.TableSize (int (below + own + 0.5))
                let mutable value = (float point - 0.5 - origin) / stretch + (float next + 0.5 - below) * step
                while next < stop do
                    table[next] <- value
                    value <- value + step
                    next <- next + 1
                below <- below + own
            table
        { Origin = origin
          Stretch = stretch
          LogDensity = shares |> Array.map (fun share -> log (share * stretch))
          Quantiles = lazy (quantiles ()) }

    /// By straight lines between the points, and along the tails beyond them.
    let logDensity (batch: Batch) (shape: ResidualShape) (residuals: float array) : float array =
        let result, origin, stretch, heights = batch.Take(), shape.Origin, shape.Stretch, shape.LogDensity
        for i in 0 .. batch.Length - 1 do
            let place = origin + stretch * Lanes.item residuals i
            let inside = Double.MinNative(Double.MaxNative(place, 0.0), float Points - 1.001)
            let point = Double.ConvertToIntegerNative<int> inside
            let low = Lanes.item heights point
            Draws.put
                result
                i
                (low + (inside - float point) * (Lanes.item heights (point + 1) - low)
                 - TailSlope * abs (place - inside))
        result
