/// The rules that judge in the drawn graph, and what is said of the assumptions behind them.
module FlexMissing.Tests.AsDrawnTests

open Expecto
open FlexMissing.Core
open FlexMissing.Verification

let private explain (rules: Rules) (query: string) (text: string) =
    Identify.explain rules (lawOf query) (graph text) |> ok

let private tian = "A -> R_B; B -> R_A; R_B -> R_A"

let private fourth = "X2 -> X3; X1 -> R2; X3 -> R2; X2 -> R1; X2 -> R3; R1 -> R2; R1 -> R3"

let private chain = "X -> R_Y -> R_Z -> R_X; R_Y <-> R_X"

/// Figure 6 of Bhattacharya, Nabi, Shpitser and Robins 2019.
let private sixth = "{ X1 X2 } -> O -> { X4 R4 }; { X1 X4 } -> R2; { X2 X4 R2 } -> R1"

/// Each with the independence that it must be said to rely on, if any.
let private published =
    [ asDrawn, "X1, X2, X3", fourth, "X1 is independent of X2"
      asDrawn, "A, B", tian, "A is independent of B"
      asDrawn, "A, B", "R_A -> R_B; A -> R_B; B -> R_A; R_W", "A is independent of B"
      asDrawn, "A, B", "Z -> { A B R_A R_B }; " + tian, "A is independent of B, given Z"
      asDrawn, "A, B, C", "A -> R_B; B -> R_A; R_B -> R_C -> R_A; R_B -> R_A", "A is independent of B"
      asDrawn, "A, B", "{ A B } -> O; " + tian, "A is independent of B"
      asDrawn, "A, B, O", "{ A B } -> O; A -> R_O; " + tian, "A is independent of B"
      Rules.standard, "X", chain, ""
      Rules.standard, "X", "X -> R_Y -> R_Z -> R_W -> R_X; R_Y <-> R_X", ""
      asDrawn, "Y", "X -> R_Y; X <-> Y; X <-> R_X", ""
      asDrawn, "X", "R_Y -> R_X; X -> R_Y; X -> Y; Y <-> R_X", ""
      asDrawn,
      "X1, X2, X3, X4",
      "X1 -> X3 -> X2; { X2 X4 R2 R3 } -> R1; { X4 R2 } -> R3; { X1 R4 } -> R2; X1 -> R4",
      "independent"
      asDrawn, "X1, X2, X4", sixth, "X1 is independent of X2" ]

[<Tests>]
let tests =
    testList
        "As drawn"
        [ test "published examples and their variants are estimated to the truth, and say what they rely on" {
              for rules, query, text, relied in published do
                  let answer = recoversCell id rules query text
                  if relied <> "" then
                      warns "as-drawn" [ relied ] answer.Warnings
              for text in [ tian; "{ A B } -> O; " + tian ] do
                  recoversCell Options.withAugment asDrawn "A, B" text |> ignore
              recoversCell Options.withAugment asDrawn "X1, X2, X3" fourth |> ignore
              recoversCell Options.withAugment Rules.standard "X" chain |> ignore
          }
          test "a detached variable's probability is needed, and counts in the errors" {
              let text = "{ X1 X2 } -> O -> V; { X1 V } -> R2; { X2 V R2 } -> R1"
              let plan, law = checkedPlan asDrawn Query.TargetLaw text, DiscreteLaw.random 2 true 7 (graph text)
              Expect.isTrue plan.Route.IsDetached "route"
              Expect.isError (ExactCheck.plan Query.TargetLaw law { plan with Route = Route.Joint }) "without it"
              errorsFollowCounts (saturated asDrawn plan) (Estimand.mean "X1") text (countedLaw 1e9 law)
              let check =
                  Analyse.check (Options.withRules asDrawn Options.standard |> Options.withFrequency "n") (graph sixth)
              let found = check (countedLaw 1e3 (DiscreteLaw.random 2 true 7 (graph sixth))) |> ok
              Expect.isTrue found.Identification.Verdict.IsIdentified "the check's verdict"
          }
          test "a detached variable with many values is refused as identified but not estimated" {
              let source =
                  model
                      "X1 ~ normal(0, 1)\nX2 ~ normal(0, 1)\nO ~ normal(X1 + X2, 1)\nV ~ normal(O, 1)
                       R_X2 ~ bernoulli(expit(X1 + V))\nR_X1 ~ bernoulli(expit(X2 + V + R_X2))"
              Analyse.estimate
                  (Options.withRules asDrawn Options.standard)
                  (Estimand.mean "X1")
                  (Model.graph source)
                  (simulated 200 1 source)
              |> refused ProblemKind.NotIdentified [ "identified by detaching V"; "cannot estimate" ]
          }
          test "the independences that an answer relies on are named, and no others" {
              for query, text, expected in
                  [ "A, B", tian, "A is independent of B"
                    "Y | Z", "Z -> { X Y }; X -> { R_X R_Y }; W", "Y is independent of X, given Z"
                    "Y", "X -> R_Y; W", "" ] do
                  let found = Independences.reliedOn asDrawn (lawOf query) (graph text)
                  Expect.equal (Independences.describe "is" found) expected text
              Expect.exists (explain asDrawn "A, B" tian).Assumptions _.Contains("A is independent of B") "assumptions"
          }
          test "believing the graph is advised only when it joins some variables" {
              for text, isAdvised in [ "X -> { R_X R_Y }", false; "X -> { R_X R_Y }; Z -> Y", true ] do
                  let found = explain Rules.standard "Y" text
                  Expect.stringContains found.Reason "if Y were independent of X" text
                  Expect.equal (Identify.advise found |> List.exists _.Contains("Rules.AsDrawn")) isAdvised text
          }
          test "a hidden cause is said to spare the variables that it does not reach" {
              let idle = "ses [latent]; ses -> R_income; age"
              Expect.contains
                  (explain Rules.standard "income" idle).Assumptions
                  "The hidden cause ses is assumed not to affect age and income."
                  "assumptions"
              Expect.contains
                  (explain asDrawn "income" (idle + "; ses -> age")).Assumptions
                  "The hidden cause ses is assumed not to affect income."
                  "assumptions"
              for text, isWarned in [ idle, true; "R_a <-> R_b", true; idle + "; ses -> age", false; "a <-> b", false ] do
                  Expect.equal (Graph.notes (graph text) |> List.exists (_.Code >> (=) "hidden-cause")) isWarned text
          } ]
