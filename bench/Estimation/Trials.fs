/// Whether intervals and tests keep their promises: `trials blocks|check|corrections [REPLICATES]`.
module FlexMissing.Bench.Trials

open FlexMissing.Core
open FlexMissing.Bench.Analyses

let private blocks (replicates: int) =
    printHeader [ "Graph"; "Bias"; "Error"; "Coverage"; "Refused"; "Bias of complete cases" ]
    for task in Mechanisms.needingBlocks do
        let cells = study Settings.standard [ 2000 ] replicates task
        printRow
            [ task.Graph
              $"%.4f{cells[0].Bias}"
              $"%.3f{cells[0].Error}"
              $"%.3f{cells[0].Coverage}"
              string cells[0].Failed
              $"%.3f{cells[1].Bias}" ]

let private check (replicates: int) =
    let rows = [ 500; 2000; 8000 ]
    printHeader ("Graph" :: [ for size in rows -> $"n = {size}" ])
    for task in List.filter (fun (task: Task) -> task.Name = "mean") paper @ Mechanisms.needingBlocks do
        let size (count: int) =
            let overall seed =
                Model.simulate count seed task.Model
                |> Result.bind (Analysis.check { Settings.standard with Threads = Some 1 } (Model.graph task.Model))
                |> Result.toOption
                |> Option.bind (_.Tests >> List.tryHead)
            let tests = Array.Parallel.init replicates overall |> Array.choose id
            $"%.3f{tests |> Array.averageBy (fun test -> if test.P < 0.05 then 1.0 else 0.0)} (%.0f{tests |> Array.averageBy (fun test -> float test.Df)})"
        printRow (task.Graph :: List.map size rows)

let private corrections (replicates: int) =
    let methods =
        [ "Sandwich", Settings.standard
          "`--bootstrap 200`", { Settings.standard with Variance = Variance.Bootstrap 200 }
          "`--jackknife`", { Settings.standard with Variance = Variance.Jackknife } ]
    printHeader ("Task" :: "Graph" :: "n" :: List.map fst methods)
    for task in paper |> List.filter (fun task -> task.Graph <> "G1") do
        for plain in
            ours Settings.standard [ 500; 1000 ] replicates task
            |> List.filter (fun cell -> cell.Coverage < 0.92) do
            let coverage (settings: Settings) =
                $"%.2f{(ours settings [ plain.Rows ] replicates task).Head.Coverage}"
            printRow (task.Name :: task.Graph :: string plain.Rows :: List.map (snd >> coverage) methods)

let run (arguments: string list) : int =
    match arguments with
    | "blocks" :: rest -> blocks (replicatesFrom 1000 rest)
    | "check" :: rest -> check (replicatesFrom 1000 rest)
    | "corrections" :: rest -> corrections (replicatesFrom 500 rest)
    | _ -> eprintfn "Usage: trials blocks|check|corrections [REPLICATES]"
    0
