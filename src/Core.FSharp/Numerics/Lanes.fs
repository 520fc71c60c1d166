/// Eight values at a time on every machine, in halves or quarters where vectors are narrower. Sums therefore add up in
/// one order, and no step is fused, so every processor gives the same digits. A long loop on them is marked `NoInlining`:
/// inside a caller, the compiler runs out of room to expand those halves, and calls a method for each operation.
module internal FlexMissing.Core.Lanes

open System
open System.Runtime.InteropServices
open System.Runtime.Intrinsics

type Eight = Vector512<float>

/// Every column has room for a whole batch, so its loads and stores need no bounds check.
let inline load (column: float array) (at: int) : Eight =
    Vector512.LoadUnsafe(&MemoryMarshal.GetArrayDataReference column, unativeint at)

let inline store (column: float array) (at: int) (value: Eight) : unit =
    Vector512.StoreUnsafe(value, &MemoryMarshal.GetArrayDataReference column, unativeint at)

/// An element with no bounds check, for positions that are in range by construction.
let inline item (values: 'T array) (at: int) : 'T =
    Runtime.CompilerServices.Unsafe.Add(&MemoryMarshal.GetArrayDataReference values, at)

let inline fill (batch: Batch) ([<InlineIfLambda>] valueAt: int -> Eight) : float array =
    let result, length = batch.Take(), batch.Length
    let mutable at = 0
    while at < length do
        store result at (valueAt at)
        at <- at + 8
    result

let ones: float array =
    let column = Batch.NewColumn()
    Array.Fill(column, 1.0)
    column

/// Zeros that are known by reference, so that a level which a batch lacks costs nothing in sums and products.
let nothing: float array = Batch.NewColumn()

let isOnes (column: float array) : bool = obj.ReferenceEquals(column, ones)

let isNothing (column: float array) : bool = obj.ReferenceEquals(column, nothing)

let multiply (batch: Batch) (left: float array) (right: float array) : float array =
    if isOnes left then right
    elif isOnes right then left
    elif isNothing left || isNothing right then nothing
    else fill batch (fun at -> load left at * load right at)
