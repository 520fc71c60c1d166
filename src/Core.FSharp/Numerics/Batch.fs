namespace FlexMissing.Core

open System
open System.Collections.Generic
open System.Runtime.CompilerServices
open System.Runtime.ExceptionServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open System.Threading
open System.Threading.Tasks

/// Up to 1,024 rows, and scratch columns for them that stay in cache.
/// The last row is repeated to fill a whole number of vectors; weights are 0 on that padding.
[<Sealed>]
type internal Batch() =
    let scratch = ResizeArray<float array>()
    let rows: int array = Array.zeroCreate Batch.Capacity
    // The data that have been read for the loaded rows, and the scratch columns that hold them.
    let sources = ResizeArray<obj>()
    let copies = ResizeArray<int>()
    let mutable isConsecutive = false
    let mutable highest = UInt32.MaxValue
    let mutable used = 0
    let mutable count = 0
    let mutable start = 0

    static member Capacity: int = 1024

    /// A column that starts on a cache line, so that no vector straddles two. With the array's header it fills whole
    /// lines, so the next is usually aligned too. Alignment never changes a result.
    static member NewColumn() : float array =
        let rec attempt (remaining: int) =
            let column = GC.AllocateArray<float>(Batch.Capacity + 5, pinned = true)
            let beyond = int (Marshal.UnsafeAddrOfPinnedArrayElement(column, 0) % 64n) / 8
            if beyond = 0 || remaining = 0 then
                column
            else
                GC.AllocateArray<float>(Batch.Capacity + 5 - beyond, pinned = true) |> ignore
                attempt (remaining - 1)
        attempt 3

    /// Whoever writes to these calls `RowsChanged`.
    member _.Rows: int array = rows

    /// Whether the rows follow one another, with no padding.
    member _.IsConsecutive: bool = isConsecutive

    /// Checks all the rows against a column's length at once, so that reading them needs no check for each.
    member _.RequireWithin(length: int) : unit =
        if highest >= uint32 length then
            raise (IndexOutOfRangeException())

    /// Where the first row stands in the list that it was taken from.
    member _.Start: int = start

    member _.Count: int = count

    member _.Length: int = (count + 7) &&& ~~~7

    /// Columns taken since `Used` had some value are given back by setting it to that value again.
    member _.Used
        with get (): int = used
        and set (value: int) =
            used <- value
            while copies.Count > 0 && copies[copies.Count - 1] >= value do
                sources.RemoveAt(copies.Count - 1)
                copies.RemoveAt(copies.Count - 1)

    member _.Take() : float array =
        if used = scratch.Count then
            scratch.Add(Batch.NewColumn())
        used <- used + 1
        scratch[used - 1]

    /// Reads a source once for the loaded rows, however many models use it. `read` takes one new column.
    member this.Shared(source: obj, read: Batch -> float array) : float array =
        let mutable place = sources.Count - 1
        while place >= 0 && not (obj.ReferenceEquals(sources[place], source)) do
            place <- place - 1
        if place >= 0 then
            scratch[copies[place]]
        else
            let column = read this
            sources.Add source
            copies.Add(used - 1)
            column

    /// Sets the size alone, for columns that are not read from the data.
    member _.Span(first: int, size: int) : unit =
        start <- first
        count <- size
        isConsecutive <- false
        highest <- UInt32.MaxValue
        sources.Clear()
        copies.Clear()

    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member this.RowsChanged() : unit =
        this.Span(start, count)
        let mutable expected = Vector256.Create rows[0] + Vector256<int>.Indices
        let mutable strays = Vector256<int>.Zero
        let mutable top = Vector256<uint32>.Zero
        for step in 0 .. this.Length / 8 - 1 do
            let eight = Vector256.LoadUnsafe(&rows[8 * step])
            strays <- strays ||| (eight - expected)
            top <- Vector256.Max(top, Vector256.AsUInt32 eight)
            expected <- expected + Vector256.Create 8
        isConsecutive <- Vector256.EqualsAll(strays, Vector256<int>.Zero)
        highest <- 0u
        for lane in 0..7 do
            highest <- max highest (Vector256.GetElement(top, lane))

    member this.Load(source: int array, first: int, size: int) : unit =
        this.Span(first, size)
        Array.Copy(source, first, rows, 0, size)
        Array.Fill(rows, source[first + size - 1], size, this.Length - size)
        this.RowsChanged()

/// How loops over rows are run.
type internal Pace = { Threads: int; Cancellation: CancellationToken }

/// Loops whose results do not depend on the number of threads.
module internal Sweep =
    let private spare = new ThreadLocal<Stack<Batch>>(fun () -> Stack())

    let alone (pace: Pace) : Pace = { pace with Threads = 1 }

    /// For work that is put off until it is asked for, which may be after the fit's token is cancelled.
    let uncancelled (pace: Pace) : Pace = { pace with Cancellation = CancellationToken.None }

    let withBatch (work: Batch -> 'T) : 'T =
        let batch = if spare.Value.Count = 0 then Batch() else spare.Value.Pop()
        try
            work batch
        finally
            batch.Used <- 0
            spare.Value.Push batch

    let map (pace: Pace) (count: int) (work: int -> 'T) : 'T array =
        let run index =
            pace.Cancellation.ThrowIfCancellationRequested()
            work index
        if pace.Threads = 1 || count <= 1 then
            Array.init count run
        else
            let results = Array.zeroCreate count
            try
                Parallel.For(
                    0,
                    count,
                    ParallelOptions(MaxDegreeOfParallelism = pace.Threads),
                    fun index -> results[index] <- run index
                )
                |> ignore
            with :? AggregateException as failures ->
                ExceptionDispatchInfo.Throw failures.InnerExceptions[0]
            results

    /// Visits positions 0 to count - 1 a batch at a time, in at most 16 stripes with a state each.
    let stripes (pace: Pace) (count: int) (create: unit -> 'S) (visit: 'S -> Batch -> int -> int -> unit) : 'S array =
        let batches = (count + Batch.Capacity - 1) / Batch.Capacity
        let parts = max 1 (min 16 (batches / 8))
        map pace parts (fun part ->
            withBatch (fun batch ->
                let state = create ()
                for index in part * batches / parts .. (part + 1) * batches / parts - 1 do
                    pace.Cancellation.ThrowIfCancellationRequested()
                    batch.Used <- 0
                    visit state batch (index * Batch.Capacity) (min Batch.Capacity (count - index * Batch.Capacity))
                state))

    let fold (pace: Pace) (rows: int array) (create: unit -> 'S) (visit: 'S -> Batch -> unit) : 'S array =
        stripes pace rows.Length create (fun state batch first size ->
            batch.Load(rows, first, size)
            visit state batch)

    let iter (pace: Pace) (rows: int array) (visit: Batch -> unit) : unit =
        fold pace rows (fun () -> "") (fun _ batch -> visit batch) |> ignore

    let addUp (parts: float array array) : float array =
        let total = parts[0]
        for part in Seq.tail parts do
            for i in 0 .. total.Length - 1 do
                total[i] <- total[i] + part[i]
        total

    /// Sums that the visitor adds to.
    let sum (pace: Pace) (rows: int array) (size: int) (visit: float array -> Batch -> unit) : float array =
        fold pace rows (fun () -> Array.zeroCreate size) visit |> addUp

    /// A column's values on these rows.
    let collect (pace: Pace) (rows: int array) (column: Batch -> float array) : float array =
        let values = GC.AllocateUninitializedArray<float> rows.Length
        iter pace rows (fun batch -> Array.Copy(column batch, 0, values, batch.Start, batch.Count))
        values
