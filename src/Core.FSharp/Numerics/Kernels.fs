/// Vector loops over a batch's columns. Each gives a new scratch column or a sum, and changes no argument.
module internal FlexMissing.Core.Kernels

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices

type private Lanes = Vector<float>

[<Literal>]
let private Hot = MethodImplOptions.AggressiveOptimization

let inline private lanes (batch: Batch) (column: float array) : Span<Lanes> =
    MemoryMarshal.Cast<float, Lanes>(Span<float>(column, 0, batch.Length))

let inline private zip (batch: Batch) (left: float array) (right: float array) ([<InlineIfLambda>] operation: Lanes -> Lanes -> Lanes) =
    let result = batch.Take()

    let into = lanes batch result
    let x = lanes batch left
    let y = lanes batch right
    for i in 0 .. into.Length - 1 do
        into[i] <- operation x[i] y[i]
    result

let constant (batch: Batch) (value: float) : float array =
    let result = batch.Take()
    Array.Fill(result, value, 0, batch.Length)
    result

[<MethodImpl(Hot)>]
let gather (batch: Batch) (values: float array) : float array =
    let result, rows = batch.Take(), batch.Rows
    for i in 0 .. batch.Length - 1 do
        result[i] <- values[rows[i]]
    result

[<MethodImpl(Hot)>]
let gatherCodes (batch: Batch) (codes: int array) : float array =
    let result, rows = batch.Take(), batch.Rows
    for i in 0 .. batch.Length - 1 do
        result[i] <- float codes[rows[i]]
    result

[<MethodImpl(Hot)>]
let gatherBits (batch: Batch) (bits: uint64 array) : float array =
    let result, rows = batch.Take(), batch.Rows
    for i in 0 .. batch.Length - 1 do
        let row = rows[i]
        result[i] <- float (int (bits[row >>> 6] >>> row) &&& 1)
    result

let private padded (batch: Batch) (column: float array) =
    Array.Clear(column, batch.Count, batch.Length - batch.Count)
    column

/// The batch's stretch of values that are listed in the same order as its rows, with 0 on the padding.
let slice (batch: Batch) (values: float array) : float array =
    let result = batch.Take()
    Array.Copy(values, batch.Start, result, 0, batch.Count)
    padded batch result

/// Row weights, which are 1 when there are none, with 0 on the padding.
let weights (batch: Batch) (values: float array option) : float array =
    padded batch (if values.IsSome then gather batch values.Value else constant batch 1.0)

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

[<MethodImpl(Hot)>]
let add (batch: Batch) (left: float array) (right: float array) : float array = zip batch left right (fun a b -> a + b)

[<MethodImpl(Hot)>]
let subtract (batch: Batch) (left: float array) (right: float array) : float array = zip batch left right (fun a b -> a - b)

[<MethodImpl(Hot)>]
let multiply (batch: Batch) (left: float array) (right: float array) : float array = zip batch left right (fun a b -> a * b)

/// left / right, and 0 where right is 0: a row with a score of 0 gets no weight.
[<MethodImpl(Hot)>]
let ratio (batch: Batch) (left: float array) (right: float array) : float array =
    zip batch left right (fun a b -> Vector.AndNot(a / b, Vector.AsVectorDouble(Vector.Equals(b, Lanes.Zero))))

/// shift + scale * column.
[<MethodImpl(Hot)>]
let affine (batch: Batch) (shift: float) (scale: float) (column: float array) : float array =
    let a, b = Lanes shift, Lanes scale
    zip batch column column (fun x _ -> a + b * x)

/// 1 where the column has this value, and 0 elsewhere.
[<MethodImpl(Hot)>]
let equalTo (batch: Batch) (value: float) (column: float array) : float array =
    let wanted = Lanes value
    zip batch column column (fun x _ -> Vector.BitwiseAnd(Lanes.One, Vector.AsVectorDouble(Vector.Equals(x, wanted))))

[<MethodImpl(Hot)>]
let exponential (batch: Batch) (column: float array) : float array = zip batch column column (fun x _ -> Vector.Exp x)

/// The clamp keeps Vector.Exp on its fast path, and moves no result by more than 1e-300.
[<MethodImpl(Hot)>]
let expit (batch: Batch) (column: float array) : float array =
    let low, high = Lanes -700.0, Lanes 700.0
    zip batch column column (fun x _ -> Lanes.One / (Lanes.One + Vector.Exp(Vector.MinNative(high, Vector.MaxNative(low, -x)))))

/// p * (1 - p).
[<MethodImpl(Hot)>]
let spread (batch: Batch) (column: float array) : float array = zip batch column column (fun p _ -> p * (Lanes.One - p))

[<MethodImpl(Hot)>]
let private addScaled (batch: Batch) (total: float array) (factor: float) (column: float array) =
    let into = lanes batch total
    let x = lanes batch column
    let scale = Lanes factor
    for i in 0 .. into.Length - 1 do
        into[i] <- Vector.MultiplyAddEstimate(scale, x[i], into[i])

/// The sum of the columns, each times its coefficient.
let combine (batch: Batch) (coefficients: float array) (columns: float array array) : float array =
    let total = constant batch 0.0
    for j in 0 .. columns.Length - 1 do
        if coefficients[j] <> 0.0 then
            addScaled batch total coefficients[j] columns[j]
    total

/// Two running sums hide the latency of the additions.
[<MethodImpl(Hot)>]
let dot (batch: Batch) (left: float array) (right: float array) : float =
    let x = lanes batch left
    let y = lanes batch right
    let mutable even = Lanes.Zero
    let mutable odd = Lanes.Zero
    for pair in 0 .. x.Length / 2 - 1 do
        even <- even + x[2 * pair] * y[2 * pair]
        odd <- odd + x[2 * pair + 1] * y[2 * pair + 1]
    if x.Length % 2 = 1 then
        even <- even + x[x.Length - 1] * y[x.Length - 1]
    Vector.Sum(even + odd)

let total (batch: Batch) (column: float array) : float =
    let used = batch.Used
    let sum = dot batch column (constant batch 1.0)
    batch.Used <- used
    sum

/// The largest absolute value.
[<MethodImpl(Hot)>]
let largest (batch: Batch) (column: float array) : float =
    let x = lanes batch column
    let mutable top = Lanes.Zero
    for i in 0 .. x.Length - 1 do
        top <- Vector.MaxNative(top, Vector.Abs x[i])
    let mutable result = 0.0
    for lane in 0 .. Lanes.Count - 1 do
        result <- max result top[lane]
    result

/// Adds the lower triangle of the columns' weighted cross-products to a square that starts at `first`.
let addGram (batch: Batch) (sums: float array) (first: int) (weight: float array) (columns: float array array) : unit =
    let used = batch.Used
    for i in 0 .. columns.Length - 1 do
        let weighted = multiply batch weight columns[i]
        for j in 0..i do
            let cell = first + i * columns.Length + j
            sums[cell] <- sums[cell] + dot batch weighted columns[j]
        batch.Used <- used

/// Adds a column's product with each of the others to the sums that start at `first`.
let addDots (batch: Batch) (sums: float array) (first: int) (column: float array) (others: float array array) : unit =
    for j in 0 .. others.Length - 1 do
        sums[first + j] <- sums[first + j] + dot batch column others[j]

/// Adds a batch's values at their rows' places in a column that starts at row `first`.
[<MethodImpl(Hot)>]
let scatter (batch: Batch) (first: int) (values: float array) (into: float array) : unit =
    let rows = batch.Rows
    for i in 0 .. batch.Count - 1 do
        let place = rows[i] - first
        into[place] <- into[place] + values[i]
