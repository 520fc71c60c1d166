module FlexMissing.Tests.NotationTests

open Expecto
open FlexMissing.Core
open FlexMissing.Verification

let private lines (notation: Notation) (query: Query) (drawn: Graph) =
    tryPlan Rules.standard query drawn
    |> Option.fold
        (fun _ plan -> List.concat (Notation.equations notation plan) @ Notation.answer notation query drawn plan)
        []

[<Tests>]
let tests =
    testList
        "Notation"
        [ test "a tree and its target are written as the paper's ratio" {
              Expect.equal
                  (lines Notation.Text (lawOf "X") (graph "Y -> R_X -> R_Y"))
                  [ "pi1[R_Y](R_X) = P(R_Y=1 | R_X)"
                    "pi2[R_X](Y) = E[I(R_X=1) / pi1[R_Y] | Y, R_Y=1] / E[1 / pi1[R_Y] | Y, R_Y=1]"
                    "p(X) = E[I(R_X=1, R_Y=1) / (pi2[R_X] * pi1[R_Y]) * I(X=.)]" ]
                  "formulas"
          }
          test "the full law states its forcing" {
              Expect.contains
                  (lines Notation.Text Query.FullLaw (graph "R_X -> R_Y [forces]"))
                  "P(R_Y=1 | R_X=0) = 0"
                  "formulas"
          }
          test "a name stays text in LaTeX" {
              let written = lines Notation.Latex Query.TargetLaw (graph "\"\\input{x}$%&#_^~<|>\" -> R_y") |> List.head
              Expect.stringContains
                  written
                  @"\text{\textbackslash{}input\{x\}\$\%\&\#\_\textasciicircum{}\textasciitilde{}\textless{}\textbar{}\textgreater{}}"
                  "escaped"
          }
          forCases 200 Features.all "LaTeX brackets balance" (fun case ->
              lines Notation.Latex case.Query case.Graph
              |> List.forall (fun line ->
                  let count (part: string) = line.Split(part).Length
                  count "{" = count "}" && count "\\left" = count "\\right")) ]
