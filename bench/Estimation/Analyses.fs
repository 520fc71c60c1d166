/// The paper's analyses, and what the statistical benchmarks share. Paths are from the repository's root.
module FlexMissing.Bench.Analyses

open System.IO
open FlexMissing.Core

/// One question on one model, with the term that is judged.
[<NoComparison; NoEquality>]
type Task =
    { Name: string
      Graph: string
      Model: Model
      Question: Question
      Term: string
      Truth: float }

let orFail (result: Result<'T, Problem>) : 'T =
    result |> Result.defaultWith (fun problem -> failwith problem.Message)

let sizes: int list = [ 500; 1000; 2000; 4000; 8000 ]

/// E[2 - X2^2 + 4 X2 + 2 X1 X2] on G2 to G4, from the moments of the folded normal.
[<Literal>]
let private MeanOfX3 = 8.460773

let paperModel (graph: string) (task: string) : Model =
    Model.parse (File.ReadAllText $"examples/paper/{graph}-{task}.model") |> orFail

let paper: Task list =
    let effect outcome =
        Question.Effect
            { Outcome = outcome
              Treatment = "X2"
              TreatmentModel = None
              Estimator = Estimator.GFormula
              Family = None }
    [ for name in [ "mean"; "regression"; "effect" ] do
          for graph in [ "G1"; "G2"; "G3"; "G4" ] do
              let question, term, truth =
                  match name, graph with
                  | "mean", _ -> Question.Mean("X3", []), "X3", (if graph = "G1" then -1.0 else MeanOfX3)
                  | "regression", "G1" -> Question.Regression("X3 ~ X1 + X2", Family.Gaussian), "X1", 0.0
                  | "regression", _ -> Question.Regression("X3 ~ X1 + X2 + I(X2^2)", Family.Gaussian), "X1", 0.0
                  | _, "G1" -> effect "X3 ~ X1 + X2", "ATE", -2.0
                  | _ -> effect "X3 ~ X1 * X2", "ATE", 5.0
              { Name = name
                Graph = graph
                Model = paperModel graph name
                Question = question
                Term = term
                Truth = truth } ]

/// The judged term's cells, by size and then by method.
let study (settings: Settings) (rows: int list) (replicates: int) (task: Task) : StudyCell list =
    let design: StudyDesign = { Rows = rows; Replicates = replicates; Seed = 1; Truth = [ task.Term, task.Truth ] }
    (Study.run settings task.Question design None task.Model |> orFail).Cells
    |> List.filter (fun cell -> cell.Term = task.Term)

let ours (settings: Settings) (rows: int list) (replicates: int) (task: Task) : StudyCell list =
    study settings rows replicates task |> List.filter (fun cell -> cell.Method = "flexmissing")

let printRow (cells: string list) : unit = printfn "| %s |" (String.concat " | " cells)

let printHeader (names: string list) : unit =
    printfn ""
    printRow names
    printRow (List.map (fun _ -> "---") names)

let replicatesFrom (usual: int) (arguments: string list) : int =
    List.tryHead arguments |> Option.fold (fun _ -> int) usual
