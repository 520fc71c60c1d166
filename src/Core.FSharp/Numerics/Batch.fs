namespace FlexMissing.Core

open System
open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks

/// Up to 1,024 rows, and scratch columns for them that stay in cache.
/// The last row is repeated to fill a whole number of vectors; weights are 0 on that padding.
[<Sealed; AllowNullLiteral>]
type internal Batch() =
    let scratch = ResizeArray<float array>()
    let rows: int array = Array.zeroCreate Batch.Capacity
    let mutable used = 0
    let mutable count = 0
    let mutable start = 0

    static member Capacity: int = 1024

    member _.Rows: int array = rows

    /// Where the first row stands in the list that it was taken from.
    member _.Start: int = start

    member _.Count: int = count

    member _.Length: int = (count + 7) &&& ~~~7

    /// Columns taken since `Used` had some value are given back by setting it to that value again.
    member _.Used
        with get (): int = used
        and set (value: int) = used <- value

    member _.Take() : float array =
        if used = scratch.Count then
            scratch.Add(Array.zeroCreate Batch.Capacity)
        used <- used + 1
        scratch[used - 1]

    /// Sets the size alone, for columns that are not read from the data.
    member _.Span(first: int, size: int) : unit =
        start <- first
        count <- size

    member this.Load(source: int array, first: int, size: int) : unit =
        this.Span(first, size)
        Array.Copy(source, first, rows, 0, size)
        Array.Fill(rows, source[first + size - 1], size, this.Length - size)

/// How loops over rows are run.
type internal Pace = { Threads: int; Cancellation: CancellationToken }

/// Loops whose results do not depend on the number of threads.
module internal Sweep =
    let private spare = new ThreadLocal<Batch>()

    let alone (pace: Pace) : Pace = { pace with Threads = 1 }

    let withBatch (work: Batch -> 'T) : 'T =
        let batch = if isNull spare.Value then Batch() else spare.Value
        spare.Value <- null
        batch.Used <- 0
        let result = work batch
        spare.Value <- batch
        result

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
