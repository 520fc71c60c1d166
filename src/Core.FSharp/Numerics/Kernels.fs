/// Vector loops over a batch's columns. Each gives a column or a sum, and changes no argument. A column may be
/// shared, so only `zeros` and `Batch.Take` give one that may be written to.
module internal FlexMissing.Core.Kernels

#nowarn "9" // A prefetch takes a pointer.

open System
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open Microsoft.FSharp.NativeInterop
open FlexMissing.Core.Lanes

let ones: float array = ones

/// See `Lanes.nothing`.
let nothing: float array = nothing

let isNothing (column: float array) : bool = isNothing column

let private filled (batch: Batch) (value: float) =
    let lanes = Vector512.Create value
    fill batch (fun _ -> lanes)

let zeros (batch: Batch) : float array = filled batch 0.0

let constant (batch: Batch) (value: float) : float array = if value = 1.0 then ones else filled batch value

/// Asks for a value that the next batch will read, since a column is read in bursts too short for the processor to foresee.
/// It reads nothing, so it may point past the end.
let inline private prefetch (values: float array) (row: int) =
    if X86.Sse.IsSupported then
        let start = NativePtr.ofVoidPtr<float>(Unsafe.AsPointer(&MemoryMarshal.GetArrayDataReference values))
        X86.Sse.Prefetch1(NativePtr.toVoidPtr (NativePtr.add start row))

/// A value for each of the batch's rows, read one at a time.
let inline private byRow
    (batch: Batch)
    ([<InlineIfLambda>] ahead: int -> unit)
    ([<InlineIfLambda>] valueOf: int -> float)
    =
    let result, length = batch.Take(), nativeint batch.Length
    let rows = &MemoryMarshal.GetArrayDataReference batch.Rows
    let values = &MemoryMarshal.GetArrayDataReference result
    let mutable at = 0n
    while at < length do
        ahead (Unsafe.Add(&rows, at))
        Unsafe.Add(&values, at) <- valueOf (Unsafe.Add(&rows, at))
        Unsafe.Add(&values, at + 1n) <- valueOf (Unsafe.Add(&rows, at + 1n))
        Unsafe.Add(&values, at + 2n) <- valueOf (Unsafe.Add(&rows, at + 2n))
        Unsafe.Add(&values, at + 3n) <- valueOf (Unsafe.Add(&rows, at + 3n))
        at <- at + 4n
    result

let gather (batch: Batch) (values: float array) : float array =
    let rows = batch.Rows
    batch.RequireWithin values.Length
    if batch.IsConsecutive then
        let result = batch.Take()
        Array.Copy(values, rows[0], result, 0, batch.Length)
        result
    else
        let stretch = rows[batch.Count - 1] - rows[0]
        byRow batch (fun row -> prefetch values (row + stretch)) (fun row -> item values row)

let gatherCodes (batch: Batch) (codes: int array) : float array = byRow batch ignore (fun row -> float codes[row])

let private zeroAndOne = [| 0.0; 1.0 |]

[<MethodImpl(MethodImplOptions.NoInlining)>]
let gatherBits (batch: Batch) (bits: uint64 array) : float array =
    let first = batch.Rows[0]
    batch.RequireWithin(64 * bits.Length)
    if batch.IsConsecutive && first % 8 = 0 then
        let places = Vector512.Create(1UL, 2UL, 4UL, 8UL, 16UL, 32UL, 64UL, 128UL)
        fill batch (fun at ->
            let eight = Vector512.Create(bits[(first + at) >>> 6] >>> (first + at))
            Eight.One &&& Vector512.AsDouble(Vector512.Equals<uint64>(eight &&& places, places)))
    else
        let both = zeroAndOne
        byRow batch ignore (fun row -> item both (int (item bits (row >>> 6) >>> row) &&& 1))

let private padded (batch: Batch) (column: float array) =
    for i in batch.Count .. batch.Length - 1 do
        column[i] <- 0.0
    column

/// The batch's stretch of values that are listed in the same order as its rows, with 0 on the padding.
let slice (batch: Batch) (values: float array) : float array =
    let result = batch.Take()
    Array.Copy(values, batch.Start, result, 0, batch.Count)
    padded batch result

/// Row weights, which are 1 when there are none, with 0 on the padding.
let weights (batch: Batch) (values: float array option) : float array =
    match values with
    | Some given -> padded batch (gather batch given)
    | None -> if batch.Count = batch.Length then ones else padded batch (filled batch 1.0)

let map (batch: Batch) (operation: float -> float) (column: float array) : float array =
    let result = batch.Take()
    for i in 0 .. batch.Length - 1 do
        result[i] <- operation column[i]
    result

let map2 (batch: Batch) (operation: float -> float -> float) (left: float array) (right: float array) : float array =
    let result, apply = batch.Take(), OptimizedClosures.FSharpFunc<_, _, _>.Adapt operation
    for i in 0 .. batch.Length - 1 do
        result[i] <- apply.Invoke(left[i], right[i])
    result

let add (batch: Batch) (left: float array) (right: float array) : float array =
    fill batch (fun at -> load left at + load right at)

let subtract (batch: Batch) (left: float array) (right: float array) : float array =
    fill batch (fun at -> load left at - load right at)

let multiply (batch: Batch) (left: float array) (right: float array) : float array = multiply batch left right

/// left / right, and 0 where right is 0: a row with a score of 0 gets no weight.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let ratio (batch: Batch) (left: float array) (right: float array) : float array =
    fill batch (fun at ->
        Vector512.AndNot(load left at / load right at, Vector512.Equals<float>(load right at, Eight.Zero)))

/// shift + scale * column.
let affine (batch: Batch) (shift: float) (scale: float) (column: float array) : float array =
    let a, b = Vector512.Create shift, Vector512.Create scale
    fill batch (fun at -> a + b * load column at)

/// 1 where the column has this value, and 0 elsewhere.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let equalTo (batch: Batch) (value: float) (column: float array) : float array =
    let wanted = Vector512.Create value
    let marks = fill batch (fun at -> Eight.One &&& Vector512.Equals<float>(load column at, wanted))
    if MemoryMarshal.Cast<float, int64>(ReadOnlySpan(marks, 0, batch.Length)).ContainsAnyExcept 0L then
        marks
    else
        nothing

/// 0 in place of NaN.
let withoutGaps (batch: Batch) (column: float array) : float array =
    fill batch (fun at ->
        let values = load column at
        values &&& Vector512.Equals(values, values))

let exponential (batch: Batch) (column: float array) : float array = Exponentials.exponential batch column

let expit (batch: Batch) (column: float array) : float array = Exponentials.expit batch column

/// p * (1 - p).
let spread (batch: Batch) (column: float array) : float array =
    fill batch (fun at -> load column at * (Eight.One - load column at))

/// The sum of the columns, each times its coefficient. A coefficient of 0 costs nothing.
let combine (batch: Batch) (coefficients: float array) (columns: float array array) : float array =
    LinearSums.one batch coefficients columns

/// Adds a multiple of two columns' product to a column that may be written to.
let addProduct (batch: Batch) (total: float array) (factor: float) (left: float array) (right: float array) : unit =
    let times = Vector512.Create factor
    for step in 0 .. batch.Length / 8 - 1 do
        store total (8 * step) (load total (8 * step) + times * load left (8 * step) * load right (8 * step))

let dot (batch: Batch) (left: float array) (right: float array) : float = CrossProducts.dot batch left right

let total (batch: Batch) (column: float array) : float = dot batch column ones

/// The largest absolute value.
let largest (batch: Batch) (column: float array) : float =
    let mutable top = Eight.Zero
    for step in 0 .. batch.Length / 8 - 1 do
        top <- Vector512.MaxNative(top, Vector512.Abs(load column (8 * step)))
    let mutable result = 0.0
    for lane in 0..7 do
        result <- max result (Vector512.GetElement(top, lane))
    result

/// Adds the lower triangle of the columns' weighted cross-products to a square that starts at `first`.
let addGram (batch: Batch) (sums: float array) (first: int) (weight: float array) (columns: float array array) : unit =
    CrossProducts.each
        batch
        columns
        weight
        columns
        (Action<_, _, _>(fun i j sum ->
            let cell = first + i * columns.Length + j
            sums[cell] <- sums[cell] + sum))

/// Adds a column's product with each of the others to the sums that start at `first`.
let addDots (batch: Batch) (sums: float array) (first: int) (column: float array) (others: float array array) : unit =
    for j in 0 .. others.Length - 1 do
        sums[first + j] <- sums[first + j] + dot batch column others[j]

/// The values at a batch's rows, from a column that starts at row `first`.
let gatherFrom (batch: Batch) (first: int) (values: float array) : float array =
    byRow batch ignore (fun row -> values[row - first])

/// Adds a batch's values at their rows' places in a column that starts at row `first`.
let scatter (batch: Batch) (first: int) (values: float array) (into: float array) : unit =
    let rows, count = batch.Rows, (if isNothing values then 0 else batch.Count)
    if batch.IsConsecutive && rows[0] >= first && rows[0] - first + count <= into.Length then
        let offset = rows[0] - first
        for step in 0 .. count / 8 - 1 do
            store into (offset + 8 * step) (load into (offset + 8 * step) + load values (8 * step))
    else
        for i in 0 .. count - 1 do
            let place = item rows i - first
            into[place] <- into[place] + item values i
