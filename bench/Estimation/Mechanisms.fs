/// Mechanisms that trees cannot identify, each over variables whose last has mean 1.
module FlexMissing.Bench.Mechanisms

open FlexMissing.Core
open FlexMissing.Bench.Analyses

/// Turns "X3 -> R_X1; R_X2 -> R_X1" into logistic scores, in which edges from variables alternate in sign.
let private task (name: string, edges: string) : Task =
    let graph = GraphText.parse edges |> orFail
    let variables = Graph.variables graph
    let variable position (own: string) =
        if position = 0 then
            $"{own} ~ normal(1, 1)"
        else
            $"{own} ~ normal(0.5 + 0.5 * {variables[position - 1]}, 0.85)"
    let score position (own: string) =
        let term (edge: Edge) =
            if edge.From.StartsWith "R_" then
                $" + 0.6 * {edge.From}"
            else
                $" + {(if position % 2 = 0 then 0.5 else -0.5)} * ({edge.From} - 1)"
        $"""{own} ~ bernoulli(expit(0.8{Graph.edges graph |> List.filter (fun edge -> edge.To = own) |> List.map term |> String.concat ""}))"""
    let text = String.concat "\n" (List.mapi variable variables @ List.mapi score (Graph.indicators graph))
    let question = Question.Mean($"""I(({String.concat " + " variables}) / {variables.Length})""", [])
    { Name = "mean"
      Graph = name
      Model = Model.parse text |> orFail
      Question = question
      Term = $"""I(({String.concat " + " variables})/{variables.Length})"""
      Truth = 1.0 }

/// The question is the mean of all the variables together, so that every score is needed.
let needingBlocks: Task list =
    List.map
        task
        [ "E2a", "X3 -> R_X1; X1 -> R_X2; X1 -> R_X3; R_X2 -> R_X1; R_X3 -> R_X2"
          "2c",
          "X4 -> R_X1; X5 -> R_X2; X1 -> R_X4; X2 -> R_X5; R_X2 -> R_X1; R_X3 -> R_X2; R_X4 -> R_X2; R_X5 -> R_X3; R_X5 -> R_X4"
          "colluder 1", "X3 -> R_X1; X1 -> R_X2; X2 -> R_X3; R_X3 -> R_X1; R_X3 -> R_X2"
          "colluder 2", "X1 -> R_X3; X3 -> {R_X2 R_X4}; X4 -> R_X1; R_X3 -> {R_X1 R_X2}; R_X4 -> R_X3"
          "colluder 3", "X1 -> R_X2; X2 -> {R_X1 R_X3 R_X4}; X4 -> {R_X1 R_X3}; R_X3 -> R_X1; R_X4 -> {R_X1 R_X2}"
          "colluder 4", "X1 -> R_X4; X2 -> R_X3; X3 -> R_X1; X4 -> R_X2; {R_X2 R_X3} -> R_X1; R_X4 -> {R_X2 R_X3}" ]
