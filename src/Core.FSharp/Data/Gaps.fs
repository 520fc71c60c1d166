/// Which columns go missing together, which force others to, and the patterns that result.
module internal FlexMissing.Core.Gaps

open System.Collections.Generic

/// Columns with the same gaps. The gaps are one bit a row.
[<ReferenceEquality>]
type Group = { Names: string list; Bits: uint64 array; Missing: float }

let names (groups: Group list) : string list = groups |> List.collect _.Names

/// The rows that count and pass a test.
let where (counts: float array) (test: int -> bool) : uint64 array =
    let bits = Array.zeroCreate ((counts.Length + 63) / 64)
    for row in 0 .. counts.Length - 1 do
        if counts[row] > 0.0 && test row then
            bits[row >>> 6] <- bits[row >>> 6] ||| (1UL <<< (row &&& 63))
    bits

let total (counts: float array) (bits: uint64 array) : float =
    let mutable sum = 0.0
    for row in 0 .. counts.Length - 1 do
        if RowSet.has row bits then
            sum <- sum + counts[row]
    sum

/// The incomplete columns, grouped by their gaps, with the least often missing first.
let groups (counts: float array) (columns: (string * Column) list) : Group list =
    columns
    |> List.map (fun (name, column) -> name, where counts (fun row -> Column.isMissing row column))
    |> List.groupBy snd
    |> List.map (fun (bits, members) -> { Names = List.map fst members; Bits = bits; Missing = total counts bits })
    |> List.filter (fun group -> group.Missing > 0.0)
    |> List.sortBy _.Missing

let private forces (earlier: Group) (later: Group) =
    earlier.Missing < later.Missing && RowSet.within later.Bits earlier.Bits

/// Whether each group's gaps include those of the one before.
let isMonotone (groups: Group list) : bool =
    groups |> List.pairwise |> List.forall (fun (earlier, later) -> forces earlier later)

/// Pairs in which the second is always missing when the first is, without those that follow from others.
/// Unless the whole pattern is monotone, a pair that chance could well explain is left out.
let forcing (rows: float) (groups: Group list) : (Group * Group) list =
    let monotone, pairs = isMonotone groups, float groups.Length ** 2.0
    let beyondChance (earlier: Group) (later: Group) = (later.Missing / rows) ** earlier.Missing * pairs < 0.05
    [ for later in groups do
          let nearest = List<Group>()
          for earlier in List.rev groups do
              if
                  (monotone || beyondChance earlier later)
                  && forces earlier later
                  && not (nearest.Exists(forces earlier))
              then
                  nearest.Add earlier
                  earlier, later ]

/// For each distinct pattern, one of its rows and its count, commonest first.
let patterns (counts: float array) (groups: Group list) : (int * float) array =
    let labels = Array.zeroCreate<int> counts.Length
    let mutable used = 1
    for group in groups do
        let renamed = Array.create (2 * used) -1
        used <- 0
        for row in 0 .. labels.Length - 1 do
            let split = 2 * labels[row] + (if RowSet.has row group.Bits then 1 else 0)
            if renamed[split] < 0 then
                renamed[split] <- used
                used <- used + 1
            labels[row] <- renamed[split]
    let examples, sums = Array.zeroCreate<int> used, Array.zeroCreate<float> used
    for row in 0 .. labels.Length - 1 do
        if counts[row] > 0.0 then
            examples[labels[row]] <- row
            sums[labels[row]] <- sums[labels[row]] + counts[row]
    Seq.zip examples sums
    |> Seq.filter (fun (_, sum) -> sum > 0.0)
    |> Seq.sortByDescending snd
    |> Array.ofSeq
