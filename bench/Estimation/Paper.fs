/// The paper's study as tables, with box plots in docs/images: `paper [REPLICATES [IMPUTATION.tsv]]`.
/// The optional file comes from bench/r/imputation.R.
module FlexMissing.Bench.Paper

open System.IO
open FlexMissing.Core
open FlexMissing.Bench.Analyses

let private imputed (path: string) (task: Task) : StudyCell list =
    let lines =
        File.ReadAllLines path
        |> Array.map _.Split('\t')
        |> Array.filter (fun line -> line[0] = task.Name && line[1] = task.Graph)
    [ for (rows, method), own in lines |> Array.groupBy (fun line -> int line[2], line[3]) do
          let errors = own |> Array.map (fun line -> float line[4] - task.Truth)
          { Rows = rows
            Method = method
            Term = task.Term
            Truth = task.Truth
            Bias = Array.average errors
            Error = sqrt (Array.averageBy (fun error -> error * error) errors)
            MeanStandardError = nan
            Coverage =
              own
              |> Array.averageBy (fun line ->
                  if float line[5] <= task.Truth && task.Truth <= float line[6] then 1.0 else 0.0)
            Failed = 0
            Estimates = [ for line in own -> float line[4] ] } ]

let private report (name: string) (results: (Task * StudyCell list) list) =
    let methods = results |> List.collect snd |> List.map _.Method |> List.distinct |> List.except [ "full-data" ]
    let describe (cell: StudyCell) =
        $"%.3f{cell.Bias}, %.3f{cell.Error}, %.2f{cell.Coverage}"
        + (if cell.Failed > 0 then $" ({cell.Failed} refused)" else "")
    printHeader (name :: "n" :: methods)
    for task, cells in results do
        for rows in sizes do
            let find method =
                cells
                |> List.tryFind (fun cell -> cell.Rows = rows && cell.Method = method)
                |> Option.fold (fun _ -> describe) ""
            printRow (task.Graph :: string rows :: List.map find methods)
    let boxes =
        [ for task, cells in results do
              for cell in
                  cells
                  |> List.filter (fun cell ->
                      List.contains cell.Method methods && List.contains cell.Rows [ 500; 2000; 8000 ]) ->
                  FlexMissing.Reports.BoxSeries(
                      task.Graph,
                      $"n = {cell.Rows}",
                      cell.Method,
                      Array.ofList cell.Estimates,
                      task.Truth
                  ) ]
    File.WriteAllText(
        $"docs/images/study-{name}.svg",
        FlexMissing.Reports.BoxPlot.ToSvg($"{name}: {(fst results.Head).Term}", boxes)
    )

let run (arguments: string list) : int =
    let others task =
        List.tryItem 1 arguments |> Option.fold (fun _ path -> imputed path task) []
    for name, tasks in paper |> List.groupBy _.Name do
        report
            name
            [ for task in tasks -> task, study Settings.standard sizes (replicatesFrom 500 arguments) task @ others task ]
    0
