/// What corrected errors add to the processor time of a whole analysis of rows in memory: `correctioncost [ROWS]`.
module FlexMissing.Bench.CorrectionCost

open System
open FlexMissing.Core
open FlexMissing.Bench.Analyses

let private seconds (work: unit -> unit) =
    GC.Collect()
    let start = Environment.CpuUsage.TotalTime
    work ()
    (Environment.CpuUsage.TotalTime - start).TotalSeconds

let run (arguments: string list) : int =
    let rows = replicatesFrom 1000000 arguments
    let alone = Options.withThreads 1 Options.standard
    let clusters = "cluster", Column.Numeric(Array.init rows (fun row -> float (row / (rows / 100))))
    printHeader [ "Analysis"; "Sandwich, seconds"; "`auto`"; "`corrected`" ]
    for name, graph, design in
        [ "mean", "G1", None
          "mean", "G2", None
          "regression", "G2", None
          "regression", "G3", None
          "effect", "G4", None
          "regression", "G3", Some "cluster" ] do
        let task = paper |> List.find (fun task -> task.Name = name && task.Graph = graph)
        let table = Table.create (clusters :: Table.columns (Model.simulate rows 1 task.Model |> orFail)) |> orFail
        let time (method: VarianceMethod) =
            let options = Options.withVariance method (Option.foldBack Options.withCluster design alone)
            seconds (fun () ->
                Analyse.estimate options (Question.toEstimand task.Question) (Model.graph task.Model) table
                |> orFail
                |> _.Tests
                |> ignore)
        let least =
            List.init 7 (fun _ ->
                List.map time [ VarianceMethod.Sandwich; VarianceMethod.Auto; VarianceMethod.Corrected ])
            |> List.transpose
            |> List.map List.min
        printRow
            [ $"""{name}, {graph}{if design.IsSome then ", 100 clusters" else ""}"""
              $"%.3f{least[0]}"
              $"%.2f{least[1] / least[0]}"
              $"%.2f{least[2] / least[0]}" ]
    0
