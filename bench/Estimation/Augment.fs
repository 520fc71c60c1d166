/// --augment against plain weighting on the paper's study, on the same data sets: `augment [REPLICATES [TASK...]]`.
module FlexMissing.Bench.Augment

open FlexMissing.Core
open FlexMissing.Bench.Analyses

let run (arguments: string list) : int =
    let replicates, wanted = replicatesFrom 500 arguments, List.skip (min 1 arguments.Length) arguments
    printHeader ("Task" :: "Graph" :: [ for rows in sizes -> $"n = {rows}" ])
    for task in paper |> List.filter (fun task -> wanted.IsEmpty || List.contains task.Name wanted) do
        let compare (plain: StudyCell) (augmented: StudyCell) =
            $"%.2f{augmented.Error / plain.Error} (%.2f{augmented.Coverage}, %.2f{plain.Coverage})"
        List.map2
            compare
            (ours Settings.standard sizes replicates task)
            (ours { Settings.standard with Augment = true } sizes replicates task)
        |> List.append [ task.Name; task.Graph ]
        |> printRow
    0
