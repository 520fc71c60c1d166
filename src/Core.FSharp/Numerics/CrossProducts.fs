/// Sums of products of a batch's columns, across the rows.
module internal FlexMissing.Core.CrossProducts

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open FlexMissing.Core.Lanes

/// Two running sums hide the latency of the additions.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let dot (batch: Batch) (left: float array) (right: float array) : float =
    let length = if isNothing left || isNothing right then 0 else batch.Length
    let mutable even = Eight.Zero
    let mutable odd = Eight.Zero
    let mutable at = 0
    while at + 8 < length do
        even <- even + load left at * load right at
        odd <- odd + load left (at + 8) * load right (at + 8)
        at <- at + 16
    Vector512.Sum(if at < length then even + odd + load left at * load right at else even + odd)

/// Adds the products of four columns with x, and then with y, on some rows. Each value that is loaded is used more than once.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let private addEightDots
    (from: int)
    (until: int)
    (four: float array array)
    (x: float array)
    (y: float array)
    (found: Span<float>)
    =
    let a, b, c, d = four[0], four[1], four[2], four[3]
    let mutable ax = Eight.Zero
    let mutable bx = Eight.Zero
    let mutable cx = Eight.Zero
    let mutable dx = Eight.Zero
    let mutable ay = Eight.Zero
    let mutable by = Eight.Zero
    let mutable cy = Eight.Zero
    let mutable dy = Eight.Zero
    let mutable at = from
    while at < until do
        let xs, ys = load x at, load y at
        ax <- ax + load a at * xs
        ay <- ay + load a at * ys
        bx <- bx + load b at * xs
        by <- by + load b at * ys
        cx <- cx + load c at * xs
        cy <- cy + load c at * ys
        dx <- dx + load d at * xs
        dy <- dy + load d at * ys
        at <- at + 8
    found[0] <- found[0] + Vector512.Sum ax
    found[1] <- found[1] + Vector512.Sum bx
    found[2] <- found[2] + Vector512.Sum cx
    found[3] <- found[3] + Vector512.Sum dx
    found[4] <- found[4] + Vector512.Sum ay
    found[5] <- found[5] + Vector512.Sum by
    found[6] <- found[6] + Vector512.Sum cy
    found[7] <- found[7] + Vector512.Sum dy

/// With fewer columns than this, blocks would be mostly padding.
[<Literal>]
let private FewestForBlocks = 8

/// Four columns of this many rows stay in the fastest cache.
[<Literal>]
let private Stretch = 512

/// The places of the columns that are not known to be 0.
let private present (columns: float array array) =
    let places = ResizeArray<int> columns.Length
    for j in 0 .. columns.Length - 1 do
        if not (isNothing columns[j]) then
            places.Add j
    places

/// Hands `add` each i, j and sum of left[i] * weight * right[j], apart from those known to be 0.
/// When the two sides are one and the same array, only j <= i is visited.
let each
    (batch: Batch)
    (left: float array array)
    (weight: float array)
    (right: float array array)
    (add: Action<int, int, float>)
    : unit =
    let used, isSymmetric = batch.Used, obj.ReferenceEquals(left, right)
    if left.Length < FewestForBlocks then
        for i in 0 .. left.Length - 1 do
            let weighted = multiply batch weight left[i]
            for j in 0 .. (if isSymmetric then i else right.Length - 1) do
                add.Invoke(i, j, dot batch weighted right[j])
            batch.Used <- used
    else
        let rows, columns = present left, present right
        let found = Array.zeroCreate<float>(4 * columns.Count + 4)
        for top in 0..4 .. rows.Count - 1 do
            let bottom = min (top + 3) (rows.Count - 1)
            let four =
                Array.init 4 (fun k -> if top + k <= bottom then multiply batch weight left[rows[top + k]] else nothing)
            let last = if isSymmetric then bottom else columns.Count - 1
            Array.Clear found
            for from in 0..Stretch .. batch.Length - 1 do
                for j in 0..2..last do
                    let x, y = right[columns[j]], right[columns[min (j + 1) last]]
                    addEightDots from (min batch.Length (from + Stretch)) four x y (found.AsSpan(4 * j, 8))
            for j in 0..last do
                for i in (if isSymmetric then max top j else top) .. bottom do
                    add.Invoke(rows[i], columns[j], found[4 * j + i - top])
            batch.Used <- used
