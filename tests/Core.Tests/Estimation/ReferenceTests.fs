/// Values from the paper's authors and from a separate implementation of the method.
module FlexMissing.Tests.ReferenceTests

open System.IO
open Expecto
open FlexMissing.Core
open FlexMissing.Tests

let private replicate (cells: Map<string, string>) =
    let path name = Paths.InRepository $"tests/cases/replicates/{name}"
    test cells["data"] {
        let data, text = readCsv (path cells["data"]), File.ReadAllText(path cells["graph"])
        for prefix, trees in [ "full", TreeKind.Full; "lean", TreeKind.Lean ] do
            let settings = { Settings.standard with Rules = { Rules.standard with Trees = trees } }
            let slope = term "X1" (estimateWith settings (regress cells["formula"]) text data).Estimates
            let average = term "X3" (estimateWith settings (mean "X3") text data).Estimates
            for column, actual in
                [ "X1", slope.Value
                  "X1Se", slope.StandardError
                  "MeanX3", average.Value
                  "MeanX3Se", average.StandardError ] do
                if cells[prefix + column] <> "" then
                    near 1e-6 (float cells[prefix + column]) actual (prefix + column)
            if cells["graph"] <> "G3.dag" then
                near 1e-6 (float cells["published"]) slope.Value "the published coefficient"
            near
                (0.15 * float cells["publishedBootstrapSe"])
                (float cells["publishedBootstrapSe"])
                slope.StandardError
                "the published standard error"
    }

let private replicates =
    let rows =
        File.ReadAllLines(Paths.InRepository "tests/cases/replicates/expected.tsv")
        |> Array.map _.Split('\t')
    [ for row in Array.tail rows -> replicate (Map(Seq.zip rows[0] (Seq.append row (Seq.replicate 2 "")))) ]

let private counted = { Settings.standard with Frequency = Some "count" }

let private slovenia = lazy (readCsv (Paths.InRepository "examples/slovenia.csv"))

let private nhanes settings question =
    let text = "{Age Gender} -> {R_Poverty R_Depressed}; Depressed -> R_Poverty -> R_Depressed; Poverty"
    estimateWith settings question text (readCsv (shared "data/nhanes_2011_adults.csv"))

[<Tests>]
let tests =
    testList
        "estimation: reference values"
        [ yield! replicates
          test "the Slovenian plebiscite" {
              let run question =
                  estimateWith
                      counted
                      question
                      "independence -> R_attendance -> R_independence; attendance"
                      slovenia.Value
              matches 1e-6 [ "independence=Yes", 0.905168, 0.007403 ] (run (mean "independence")).Estimates
              matches
                  1e-6
                  [ "attendance=Yes:independence=Yes", 0.895214, 0.007729 ]
                  (run (mean "attendance:independence")).Estimates
              Expect.isEmpty (run (mean "independence")).Warnings "no warning"
          }
          test "the ill-fitting Slovenian graph is found out" {
              let text = "independence -> R_attendance; attendance -> R_independence"
              let fit = estimateWith counted (mean "attendance:independence") text slovenia.Value
              matches 1e-6 [ "attendance=Yes:independence=Yes", 0.887609, 0.007607 ] fit.Estimates
              warns "misfit" [ "1,968"; "2,074" ] fit.Warnings
              let check = Analysis.check counted (graph text) slovenia.Value |> ok
              Expect.isLessThan check.Tests.Head.P 1e-6 "rejected"
              Expect.equal check.Tests.Head.Df 1 "one constraint"
          }
          test "the Finnish table, from counts worked back from the paper" {
              let run question =
                  let data = readCsv (Paths.InRepository "tests/cases/finnish_rebuilt.csv")
                  (estimateWith
                      { counted with Categorical = [ "X1"; "X2" ] }
                      question
                      "X1 -> R_X2; R_X1 -> R_X2; X2"
                      data)
                      .Estimates
              let conditional = run (Question.Mean("X2", [ "X1" ]))
              Expect.equal conditional[6].Term "X2=1|X1=3" "the name"
              for expected, found in
                  List.zip
                      [ 0.157; 0.443; 0.401; 0.370; 0.538; 0.093; 0.432; 0.530; 0.039; 0.473; 0.439; 0.088 ]
                      (run (mean "X1") @ conditional) do
                  near 0.0015 expected found.Value found.Term
          }
          test "NHANES" {
              let plain = nhanes Settings.standard
              let poverty = plain (mean "Poverty")
              matches 1e-6 [ "Poverty", 2.450202, 0.025343 ] poverty.Estimates
              near 1e-6 2.416194 poverty.CompleteCases.Head.Value "the observed values alone"
              Expect.isEmpty poverty.Warnings "no warning"
              (plain (mean "Depressed")).Estimates
              |> matches
                  1e-6
                  [ "Depressed=Most", 0.075885, 0.003885
                    "Depressed=None", 0.761150, 0.006256
                    "Depressed=Several", 0.162965, 0.005423 ]
              (plain (regress "Poverty ~ Depressed + Age + Gender")).Estimates
              |> matches 1e-6 [ "DepressedNone", 1.142593, 0.071797; "Age", 0.006317, 0.001361 ]
              (plain (Question.Regression("I(Depressed != \"None\") ~ Poverty + Age", Family.Binomial))).Estimates
              |> matches 1e-6 [ "Poverty", -0.281199, 0.024014 ]
          }
          test "NHANES with its design" {
              let design =
                  { Settings.standard with
                      Weight = Some "WTMEC2YR"
                      Cluster = Some "SDMVPSU"
                      Strata = Some "SDMVSTRA" }
              matches 1e-6 [ "Poverty", 2.915309, 0.105525 ] (nhanes design (mean "Poverty")).Estimates
              near
                  0.01
                  0.1055
                  (nhanes { design with Variance = Variance.Bootstrap 400 } (mean "Poverty"))
                      .Estimates.Head.StandardError
                  "Rao and Wu's bootstrap"
          }
          test "quitting smoking adds about 3.5 kg in NHEFS, as in Hernan and Robins" {
              let confounders =
                  "sex + race + age + I(age^2) + factor(education) + smokeintensity + I(smokeintensity^2) + smokeyrs + I(smokeyrs^2) + factor(exercise) + factor(active) + wt71 + I(wt71^2)"
              let text = "{qsmk sex race age education smokeintensity smokeyrs exercise active wt71} -> R_wt82_71"
              let settings = { Settings.standard with Scores = [ $"R_wt82_71 ~ qsmk + {confounders}" ] }
              for estimator in [ Estimator.GFormula; Estimator.Ipw; Estimator.Aipw ] do
                  let fit =
                      estimateWith
                          settings
                          (effect estimator $"wt82_71 ~ qsmk + {confounders}" "qsmk")
                          text
                          (readCsv (shared "data/nhefs.csv"))
                  near 0.15 3.5 (term "ATE" fit.Estimates).Value $"{estimator}"
                  near 0.05 0.49 (term "ATE" fit.Estimates).StandardError $"{estimator}"
          } ]
