/// exp(x) = 2^n exp(r), with |r| <= log(2) / 2, and exp(r) = (Q + P) / (Q - P) by Padé's approximant of order 6, whose error
/// there is 2e-19. As a ratio, it leaves expit with a single division.
module internal FlexMissing.Core.Exponentials

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open FlexMissing.Core.Lanes

/// Adding this rounds a number to a whole one, and leaves that in the lowest bits.
[<Literal>]
let private Rounder = 6755399441055744.0

let inline private all (value: float) : Eight = Vector512.Create value

let inline private powerOfTwo (rounded: Eight) : Eight =
    Vector512.AsDouble(Vector512.ShiftLeft(Vector512.AsInt64 rounded + Vector512.Create 1023L, 52))

// Each step is a loop of its own: in one long chain, the processor would spend its time waiting.

/// Fills in r and n plus the rounder, for x = sign * column, kept within a limit.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let private reduce
    (length: int)
    (sign: float)
    (limit: float)
    (column: float array)
    (r: float array)
    (rounded: float array)
    =
    let times, high, low = all sign, all limit, all -limit
    let mutable at = 0
    while at < length do
        let x = Vector512.MinNative(high, Vector512.MaxNative(low, times * load column at))
        let shifted = x * all 1.4426950408889634 + all Rounder
        let n = shifted - all Rounder
        // log(2) in two parts, of which the first times n is exact.
        store r at (x - n * all 0.6931471803691238 - n * all 1.9082149292705877e-10)
        store rounded at shifted
        at <- at + 8

/// Replaces r by Q + P, and fills in Q - P.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let private approximate (length: int) (above: float array) (below: float array) =
    let mutable at = 0
    while at < length do
        let r = load above at
        let square = r * r
        let q = all 1.0 + square * (all (5.0 / 44.0) + square * (all (1.0 / 792.0) + square * all (1.0 / 665280.0)))
        let p = r * (all 0.5 + square * (all (1.0 / 66.0) + square * all (1.0 / 15840.0)))
        store above at (q + p)
        store below at (q - p)
        at <- at + 8

/// Hands `finish` n plus the rounder, Q + P and Q - P.
let inline private each
    (batch: Batch)
    (sign: float, limit: float)
    (column: float array)
    ([<InlineIfLambda>] finish: Eight -> Eight -> Eight -> Eight)
    =
    let result, length = batch.Take(), batch.Length
    let used = batch.Used
    let rounded, below = batch.Take(), batch.Take()
    reduce length sign limit column result rounded
    approximate length result below
    let mutable at = 0
    while at < length do
        store result at (finish (load rounded at) (load result at) (load below at))
        at <- at + 8
    batch.Used <- used
    result

/// 2^n is applied in two halves, so that the result overflows and underflows where it should.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let exponential (batch: Batch) (column: float array) : float array =
    each batch (1.0, 750.0) column (fun rounded above below ->
        let half = (rounded - all Rounder) * all 0.5 + all Rounder
        above / below * powerOfTwo half * powerOfTwo (rounded - half + all Rounder))

/// The limit moves no result by more than 1e-300.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let expit (batch: Batch) (column: float array) : float array =
    each batch (-1.0, 700.0) column (fun rounded above below -> below / (below + powerOfTwo rounded * above))
