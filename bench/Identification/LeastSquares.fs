/// Levenberg and Marquardt's damped least squares, for sparse systems with more unknowns than equations.
module internal FlexMissing.Bench.LeastSquares

open System
open System.Numerics

/// The residuals at a point, and for each unknown the residuals that it moves, in order, with their slopes.
type Linearised = { Residuals: float array; Slopes: Lazy<struct (int * float) array array> }

let private dot (left: float array) (right: float array) (count: int) =
    let width = Vector<float>.Count
    let mutable lanes = Vector<float>.Zero
    let whole = count - count % width
    for start in 0..width .. whole - 1 do
        lanes <- lanes + Vector(left, start) * Vector(right, start)
    let mutable total = Vector.Sum lanes
    for i in whole .. count - 1 do
        total <- total + left[i] * right[i]
    total

/// Solves by Cholesky's method, overwriting the lower triangle that it is given.
let private solvePositive (lower: float array array) (right: float array) =
    let solution = Array.copy right
    for i in 0 .. lower.Length - 1 do
        let row = lower[i]
        for j in 0 .. i - 1 do
            row[j] <- (row[j] - dot row lower[j] j) / lower[j][j]
        row[i] <- sqrt (row[i] - dot row row i)
        solution[i] <- (solution[i] - dot row solution i) / row[i]
    for i in lower.Length - 1 .. -1 .. 0 do
        solution[i] <- solution[i] / lower[i][i]
        for j in 0 .. i - 1 do
            solution[j] <- solution[j] - lower[i][j] * solution[i]
    solution

let private step (damping: float) (point: float array) (at: Linearised) =
    let gram = Array.init at.Residuals.Length (fun i -> Array.zeroCreate<float>(i + 1))
    for column in at.Slopes.Value do
        for a in 0 .. column.Length - 1 do
            let struct (i, slope) = column[a]
            let row = gram[i]
            for b in 0..a do
                let struct (j, other) = column[b]
                row[j] <- row[j] + slope * other
    gram |> Array.iteri (fun i row -> row[i] <- row[i] + damping)
    let dual = solvePositive gram at.Residuals
    (point, at.Slopes.Value)
    ||> Array.map2 (fun value column -> value - Array.sumBy (fun struct (i, slope) -> slope * dual[i]) column)

/// A point at which every residual is lost in rounding, unless the descent stalls first.
let findRoot (linearise: float array -> Linearised) (start: float array) : float array option =
    let size (at: Linearised) = sqrt (dot at.Residuals at.Residuals at.Residuals.Length)
    let rec descend (steps: int) (checkpoint: float) (damping: float) (point: float array) (at: Linearised) =
        let isReview = steps % 25 = 24
        if at.Residuals |> Array.forall (fun residual -> abs residual < 4e-15) then
            Some point
        elif steps > 600 || (isReview && size at > 0.6 * checkpoint) then
            None
        else
            let next = step damping point at
            let there = linearise next
            let mark = if isReview then size at else checkpoint
            if size there < size at then
                descend (steps + 1) mark (max 1e-14 (damping / 4.0)) next there
            else
                descend (steps + 1) mark (damping * 5.0) point at
    descend 0 Double.MaxValue 0.1 start (linearise start)
