/// Sums of a batch's columns, each times a coefficient.
module internal FlexMissing.Core.LinearSums

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open FlexMissing.Core.Lanes

/// The columns are taken up to four at a time, to save stores.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let one (batch: Batch) (coefficients: float array) (columns: float array array) : float array =
    let total, length, varying = batch.Take(), batch.Length, Array.zeroCreate columns.Length
    let mutable count = 0
    let mutable constant = 0.0
    for j in 0 .. columns.Length - 1 do
        if isOnes columns[j] then
            constant <- constant + coefficients[j]
        elif coefficients[j] <> 0.0 && not (isNothing columns[j]) then
            varying[count] <- j
            count <- count + 1
    let count = count
    let inline factor k =
        Vector512.Create(if k < count then coefficients[varying[k]] else 0.0)
    let inline column k = if k < count then columns[varying[k]] else nothing
    let start, a, b, x, y = Vector512.Create constant, factor 0, factor 1, column 0, column 1
    let mutable at = 0
    while at < length do
        store total at (start + a * load x at + b * load y at)
        at <- at + 8
    for first in 2..4 .. count - 1 do
        let a, b, c, d = factor first, factor (first + 1), factor (first + 2), factor (first + 3)
        let w, x, y, z = column first, column (first + 1), column (first + 2), column (first + 3)
        at <- 0
        while at < length do
            store total at (load total at + (a * load w at + b * load x at) + (c * load y at + d * load z at))
            at <- at + 8
    total

/// Sixteen rows of four sums, whose coefficients are interleaved. Each value that is loaded is used four times.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let private fourSums (at: int) (coefficients: float array) (columns: float array array) (totals: float array array) =
    let mutable a0 = Eight.Zero
    let mutable b0 = Eight.Zero
    let mutable c0 = Eight.Zero
    let mutable d0 = Eight.Zero
    let mutable a1 = Eight.Zero
    let mutable b1 = Eight.Zero
    let mutable c1 = Eight.Zero
    let mutable d1 = Eight.Zero
    for j in 0 .. columns.Length - 1 do
        let x0, x1 = load columns[j] at, load columns[j] (at + 8)
        let a, b = Vector512.Create(item coefficients (4 * j)), Vector512.Create(item coefficients (4 * j + 1))
        a0 <- a0 + a * x0
        a1 <- a1 + a * x1
        b0 <- b0 + b * x0
        b1 <- b1 + b * x1
        let c, d = Vector512.Create(item coefficients (4 * j + 2)), Vector512.Create(item coefficients (4 * j + 3))
        c0 <- c0 + c * x0
        c1 <- c1 + c * x1
        d0 <- d0 + d * x0
        d1 <- d1 + d * x1
    store totals[0] at a0
    store totals[0] (at + 8) a1
    store totals[1] at b0
    store totals[1] (at + 8) b1
    store totals[2] at c0
    store totals[2] (at + 8) c1
    store totals[3] at d0
    store totals[3] (at + 8) d1

/// Blocks pay only for a matrix that is large, and not mostly zeros as that of separate groups is.
let private suitsBlocks (matrix: float array array) =
    let mutable filled = 0
    for row in matrix do
        for coefficient in row do
            if coefficient <> 0.0 then
                filled <- filled + 1
    matrix.Length >= 16 && 2 * filled > matrix.Length * matrix[0].Length

/// One sum for each row of a matrix, in columns that may be written to.
let each (batch: Batch) (matrix: float array array) (columns: float array array) : float array array =
    if not (suitsBlocks matrix) then
        matrix |> Array.map (fun row -> one batch row columns)
    else
        let groups = (matrix.Length + 3) / 4
        let totals = Array.init groups (fun _ -> Array.init 4 (fun _ -> batch.Take()))
        let interleaved = Array.init groups (fun _ -> Array.zeroCreate (4 * columns.Length))
        for i in 0 .. matrix.Length - 1 do
            for j in 0 .. columns.Length - 1 do
                interleaved.[i / 4].[4 * j + i % 4] <- matrix.[i].[j]
        for at in 0..16 .. batch.Length - 1 do
            for group in 0 .. groups - 1 do
                fourSums at interleaved[group] columns totals[group]
        Array.truncate matrix.Length (Array.concat totals)
