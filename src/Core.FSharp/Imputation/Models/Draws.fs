/// The sampler's own row loops, and its random numbers. A row's draw is a table entry that a hash picks, which is
/// several times faster than inverting a distribution.
module internal FlexMissing.Core.Draws

open System
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open MathNet.Numerics
open FlexMissing.Core.Lanes

/// As `Lanes.item`, for writing.
let inline put (values: 'T array) (at: int) (value: 'T) : unit =
    Unsafe.Add(&MemoryMarshal.GetArrayDataReference values, at) <- value

/// All ones if the number is negative, and otherwise 0. It stands in for branches that chance makes unpredictable.
let inline ifNegative (value: float) : int = int (BitConverter.DoubleToInt64Bits value >>> 63)

/// The nearest of the positions 0 to `last`.
let inline nearest (last: float) (position: float) : int =
    Double.ConvertToIntegerNative<int>(Double.MinNative(Double.MaxNative(position + 0.5, 0.0), last))

let lookUp (batch: Batch) (table: float array) (positions: int array) : float array =
    let result, length = batch.Take(), batch.Length
    let mutable at = 0
    while at < length do
        // One wide store is cheaper than four narrow ones.
        let inline value (lane: int) (at: int) = item table (item positions (at + lane))
        Vector256.StoreUnsafe(
            Vector256.Create(value 0 at, value 1 at, value 2 at, value 3 at),
            &MemoryMarshal.GetArrayDataReference result,
            unativeint at
        )
        at <- at + 4
    result

let logarithm (batch: Batch) (column: float array) : float array =
    let result = batch.Take()
    for step in 0 .. batch.Length / 8 - 1 do
        Vector512.CopyTo(Vector512.Log(Vector512.Create<float>(column, 8 * step)), result, 8 * step)
    result

let larger (batch: Batch) (left: float array) (right: float array) : float array =
    let result = batch.Take()
    for step in 0 .. batch.Length / 8 - 1 do
        let top = Vector512.MaxNative(Vector512.Create<float>(left, 8 * step), Vector512.Create<float>(right, 8 * step))
        Vector512.CopyTo(top, result, 8 * step)
    result

let clamp (batch: Batch) (low: float) (high: float) (column: float array) : float array =
    let result, least, most = batch.Take(), Vector512.Create low, Vector512.Create high
    for step in 0 .. batch.Length / 8 - 1 do
        Vector512.CopyTo(
            Vector512.ClampNative(Vector512.Create<float>(column, 8 * step), least, most),
            result,
            8 * step
        )
    result

/// log(sum of exp(column)) on each row.
let logSumExp (batch: Batch) (columns: float array array) : float array =
    let top = Array.reduce (larger batch) columns
    let shifted = columns |> Array.map (fun column -> Kernels.exponential batch (Kernels.subtract batch column top))
    Kernels.add batch top (logarithm batch (Array.reduce (Kernels.add batch) shifted))

[<Literal>]
let TableSize = 4096

/// A distribution as its values at the middles of that many equal shares.
let private quantiles (inverse: float -> float) =
    Array.init TableSize (fun i -> inverse ((float i + 0.5) / float TableSize))

let normal: Lazy<float array> =
    lazy (quantiles (fun p -> Constants.Sqrt2 * SpecialFunctions.ErfInv(2.0 * p - 1.0)))

let exponential: Lazy<float array> = lazy (quantiles (fun p -> -log p))

let gumbel: Lazy<float array> = lazy (quantiles (log >> (~-) >> log >> (~-)))

/// A draw from one of those distributions for each row.
let column (batch: Batch) (random: Random) (distribution: Lazy<float array>) : float array =
    let result, table, seed = batch.Take(), distribution.Value, uint64 (random.NextInt64())
    for step in 0 .. batch.Length / 4 - 1 do
        let bits = Seeds.scramble (seed + uint64 step)
        let inline draw part =
            put result (4 * step + part) (item table (int (bits >>> 16 * part) &&& (TableSize - 1)))
        draw 0
        draw 1
        draw 2
        draw 3
    result

/// One exact draw from the standard normal distribution, by Box and Muller's transform.
let standardNormal (random: Random) : float =
    sqrt (-2.0 * log (1.0 - random.NextDouble())) * cos (2.0 * Math.PI * random.NextDouble())
