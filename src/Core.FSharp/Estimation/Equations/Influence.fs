/// The stacked sandwich, as sums over each unit's influence. The bread is block triangular, so influence is found
/// stage by stage for one batch at a time, and no matrix of rows by parameters is ever held.
module internal FlexMissing.Core.Influence

open System

/// One stage's block row of the bread, solved.
[<NoComparison; NoEquality>]
type SolvedStage =
    {
        /// The earlier stages that it depends on.
        Uses: int array
        /// Minus the inverse of its own block.
        Lead: float array array
        /// Its influence is these times its own contributions followed by the influence of the stages it uses.
        Coefficients: float array array
        /// The largest share that one batch of rows has in an equation's derivative by its own parameter.
        Concentration: float
    }

/// A stack with its bread solved.
[<NoComparison; NoEquality>]
type Bread =
    {
        Sample: Sample
        Stack: Stack
        Solved: SolvedStage array
        Totals: float array array
        /// The clusters whose contributions were last summed, and those sums, which the correction reads again.
        Summed: (Units * float array array array) option ref
    }

let bread (sample: Sample) (stack: Stack) : Bread =
    let solveStage index (stage: Stage) =
        let sums, blocks, peaks = Stack.totalsAndPeaks sample true index stack
        if not (Array.forall Double.IsFinite sums) then
            Refuse.data Shortfall.Overflow $"The equations of {stage.Subject} overflow. Rescale very large columns."
        let uses =
            [| for earlier in 0 .. index - 1 do
                   if blocks[earlier].IsSome then
                       earlier |]
        let unit = Matrix.identity stage.Terms.Length
        let joined =
            unit
            |> Array.mapi (fun i row ->
                Array.append row (uses |> Array.collect (fun earlier -> blocks[earlier].Value[i])))
        let lead =
            if stack.Parameters[index].Length = 0 then
                unit
            else
                Stack.invert stage blocks[index] |> Array.map (Array.map (~-))
        let shares =
            match blocks[index] with
            | Some block -> peaks |> Array.mapi (fun j peak -> peak / abs block.[j].[j])
            | None -> [||]
        { Uses = uses
          Lead = lead
          Coefficients = Matrix.multiply lead joined
          Concentration = Array.fold max 0.0 shares },
        sums
    let solved, totals = Array.mapi solveStage stack.Stages |> Array.unzip
    { Sample = sample; Stack = stack; Solved = solved; Totals = totals; Summed = ref None }

/// The sums of a stage's equations.
let totals (stage: int) (bread: Bread) : float array = bread.Totals[stage]

/// Where a part's rows within a stretch of consecutive rows start, and how many they are.
let within (part: Part) (first: int) (size: int) : int * int =
    let position (row: int) =
        let found = Array.BinarySearch(part.Rows, row)
        if found < 0 then ~~~found else found
    position first, position (first + size) - position first

/// Every stage's contributions on a stretch of consecutive rows, 0 where it has none, times the sampling weights.
let private contributions (bread: Bread) (batch: Batch) (first: int) (size: int) =
    bread.Stack.Stages
    |> Array.map (fun stage ->
        batch.Span(first, size)
        let dense = stage.Terms |> Array.map (fun _ -> Kernels.zeros batch)
        let used = batch.Used
        for part in stage.Parts do
            let start, count = within part first size
            if count > 0 then
                batch.Load(part.Rows, start, count)
                let values =
                    part.Evaluate bread.Stack.Parameters batch (Kernels.weights batch bread.Sample.Sampling) None
                for i in 0 .. values.Length - 1 do
                    Kernels.scatter batch first values[i] dense[part.First + i]
                batch.Used <- used
        batch.Span(first, size)
        dense)

/// Each unit's total contributions, less the mean of its stratum.
let private centredTotals (bread: Bread) (units: Units) =
    let totals = bread.Stack.Stages |> Array.map (fun stage -> Matrix.zeros stage.Terms.Length units.Stratum.Length)
    let counts = if units.AreRows then None else bread.Sample.Counts
    let addRows _ batch first size =
        for values, sums in Array.zip (Array.concat (contributions bread batch first size)) (Array.concat totals) do
            for i in 0 .. size - 1 do
                let unit = units.OfRow[first + i]
                sums[unit] <- sums[unit] + (if counts.IsSome then counts.Value[first + i] * values[i] else values[i])
    Sweep.stripes (Sweep.alone bread.Sample.Pace) units.OfRow.Length (fun () -> "") addRows |> ignore
    for sums in Array.concat totals do
        Units.centre units sums
    totals

let private unitTotals (bread: Bread) (units: Units) =
    match bread.Summed.Value with
    | Some(earlier, totals) when obj.ReferenceEquals(earlier, units) -> totals
    | _ ->
        let totals = centredTotals bread units
        if not units.AreRows then
            bread.Summed.Value <- Some(units, totals)
        totals

/// How many independent units there are to visit: rows, or clusters.
let unitCount (sample: Sample) : int =
    match sample.Units with
    | Some units -> units.Stratum.Length
    | None -> Frame.size sample.Frame

/// What a visitor sees of a batch of units. Columns are by stage, then by term.
[<NoComparison; NoEquality>]
type View =
    {
        /// What each unit's squared influence is multiplied by.
        Weight: float array
        Contributions: float array array array
        Influence: float array array array
    }

/// A stage's influence, in columns that may be written to, from its contributions and the influence of earlier stages.
let ofStage
    (bread: Bread)
    (batch: Batch)
    (stage: int)
    (own: float array array)
    (earlier: float array array array)
    : float array array =
    let solved = bread.Solved[stage]
    let inputs = Array.append own (Array.collect (Array.get earlier) solved.Uses)
    LinearSums.each batch solved.Coefficients inputs

let private view (bread: Bread) (batch: Batch) (weight: float array) (own: float array array array) =
    let influence = Array.zeroCreate own.Length
    for stage in 0 .. own.Length - 1 do
        influence[stage] <- ofStage bread batch stage own[stage] influence
    { Weight = weight; Contributions = own; Influence = influence }

let private ofRows (bread: Bread) (batch: Batch) (first: int) (length: int) =
    let own = contributions bread batch first length
    match bread.Sample.Counts with
    | Some counts -> view bread batch (Kernels.slice batch counts) own
    | None -> view bread batch (Kernels.weights batch None) own

/// As `sumInOrder`, over some of the batches of a sample whose units are its rows.
let sumOverRuns
    (runs: int array)
    (bread: Bread)
    (size: int)
    (visit: float array -> Batch -> View -> unit)
    : float array =
    let ofRun (index: int) =
        Sweep.withBatch (fun batch ->
            let first, sums = runs[index] * Batch.Capacity, Array.zeroCreate size
            visit sums batch (ofRows bread batch first (min Batch.Capacity (Frame.size bread.Sample.Frame - first)))
            sums)
    Sweep.addUp (Array.append [| Array.zeroCreate size |] (Sweep.map bread.Sample.Pace runs.Length ofRun))

/// As `sum`, with every batch a stretch of consecutive units from its `Start`.
let sumInOrder (bread: Bread) (size: int) (visit: float array -> Batch -> View -> unit) : float array =
    let sample = bread.Sample
    let over count (load: Batch -> int -> int -> View) =
        Sweep.stripes sample.Pace count (fun () -> Array.zeroCreate size) (fun sums batch first length ->
            visit sums batch (load batch first length))
        |> Sweep.addUp
    match sample.Units with
    | None -> over (Frame.size sample.Frame) (ofRows bread)
    | Some units ->
        let totals = unitTotals bread units
        let weights = units.Stratum |> Array.mapi (fun unit stratum -> units.Copies[unit] * units.Multipliers[stratum])
        over weights.Length (fun batch first length ->
            batch.Span(first, length)
            view bread batch (Kernels.slice batch weights) (totals |> Array.map (Array.map (Kernels.slice batch))))

/// Sums that a visitor adds to, over the independent units: rows, or clusters within strata.
let sum (bread: Bread) (size: int) (visit: float array -> Batch -> View -> unit) : float array =
    let sample = bread.Sample
    match sample.Units, bread.Stack.Stages with
    // With a single set of rows, the others have no influence and need no visit.
    | None, [| { Parts = [ part ] } |] ->
        Sweep.sum sample.Pace part.Rows size (fun sums batch ->
            let own = part.Evaluate bread.Stack.Parameters batch (Kernels.weights batch sample.Sampling) None
            visit sums batch (view bread batch (Kernels.weights batch sample.Counts) [| own |]))
    | _ -> sumInOrder bread size visit

let private covariancesBy
    (sum: int -> (float array -> Batch -> View -> unit) -> float array)
    (sizes: int array)
    (pick: Batch -> View -> float array array array)
    =
    let starts = Array.scan (fun start size -> start + size * size) 0 sizes
    let sums =
        sum (Array.last starts) (fun sums batch view ->
            pick batch view
            |> Array.iteri (fun group columns -> Kernels.addGram batch sums starts[group] view.Weight columns))
    sizes |> Array.mapi (fun group size -> Matrix.ofGram sums starts[group] size)

/// The covariance matrix of each group of columns that `pick` takes from a view.
let covariancesOf
    (bread: Bread)
    (sizes: int array)
    (pick: Batch -> View -> float array array array)
    : float array array array =
    covariancesBy (sum bread) sizes pick

/// As `covariancesOf`, with the batches of `sumInOrder`.
let covariancesInOrder
    (bread: Bread)
    (sizes: int array)
    (pick: Batch -> View -> float array array array)
    : float array array array =
    covariancesBy (sumInOrder bread) sizes pick

/// The covariance matrix of each stage's parameters.
let covariances (bread: Bread) : float array array array =
    covariancesOf bread (bread.Stack.Stages |> Array.map _.Terms.Length) (fun _ view -> view.Influence)
