module FlexMissing.Tests.BootstrapTests

open System
open System.Threading
open Expecto
open FlexMissing.Core
open FlexMissing.Tests

let private replicates count =
    { Settings.standard with Variance = Variance.Bootstrap count }

let private error settings data =
    (Analysis.estimate settings (mean "Y") (Model.graph crossed) data |> ok).Estimates.Head.StandardError

/// Predicts the weighted share seen in each half-unit bin of the first feature.
let private binned: Learner =
    fun set features ->
        let bin x = floor (2.0 * max -2.0 (min 2.0 x))
        let share (rows: int array) =
            Array.sumBy (fun i -> if set.Seen[i] then set.Weights[i] else 0.0) rows
            / Array.sumBy (Array.get set.Weights) rows
        let shares =
            Array.init set.Seen.Length id
            |> Array.groupBy (fun i -> bin set.Features.[0].[i])
            |> Map.ofArray
            |> Map.map (fun _ -> share)
        features[0] |> Array.map (fun x -> shares[bin x])

[<Tests>]
let tests =
    testList
        "estimation: the bootstrap and learners"
        [ test "it agrees with the sandwich for rows, frequencies, strata and clusters" {
              let cycle (length: int) (size: int) =
                  numbers (Seq.init 1200 (fun row -> float (1 + row / size % length)))
              let data =
                  simulated 1200 1 crossed
                  |> withColumn "count" (cycle 60 1)
                  |> withColumn "stratum" (cycle 20 60)
                  |> withColumn "cluster" (cycle 2 30)
              let strata = { Settings.standard with Strata = Some "stratum" }
              for settings in
                  [ Settings.standard
                    { Settings.standard with Frequency = Some "count" }
                    strata
                    { strata with Cluster = Some "cluster" } ] do
                  near
                      0.1
                      1.0
                      (error { settings with Variance = Variance.Bootstrap 500 } data / error settings data)
                      "the ratio of errors"
          }
          test "the jackknife of a plain mean is the textbook error, and agrees with the sandwich under a design" {
              let jackknife, few = { Settings.standard with Variance = Variance.Jackknife }, simulated 50 1 crossed
              let plain = (estimate (mean "Z") "Z" few).Estimates.Head.StandardError
              near
                  1e-12
                  (plain * sqrt (50.0 / 49.0))
                  (estimateWith jackknife (mean "Z") "Z" few).Estimates.Head.StandardError
                  "sd / sqrt n"
              let cycle (length: int) = numbers (Seq.init 1200 (fun row -> float (row % length)))
              let data = simulated 1200 1 crossed |> withColumn "cluster" (cycle 60) |> withColumn "stratum" (cycle 10)
              let design = { jackknife with Cluster = Some "cluster"; Strata = Some "stratum" }
              near
                  0.03
                  1.0
                  (error design data / error { design with Variance = Variance.Sandwich } data)
                  "the ratio of errors"
          }
          test "the seed decides the result" {
              let data = simulated 300 1 crossed
              Expect.equal (error (replicates 20) data) (error (replicates 20) data) "the same seed"
              Expect.notEqual (error { replicates 20 with Seed = 2 } data) (error (replicates 20) data) "another seed"
          }
          test "failed replicates are counted and explained" {
              let data =
                  simulated 300 1 crossed
                  |> withColumn "G" (texts (Seq.init 300 (fun row -> if row < 2 then "rare" else "usual")))
              let fit = estimateWith (replicates 100) (regress "Z ~ G") "Z" data
              let succeeded, failed = fit.Replicates.Value
              Expect.equal (succeeded + failed) 100 "all are counted"
              warns "failed-replicates" [ $"{failed} of 100"; "Gusual" ] fit.Warnings
          }
          test "it reports progress, and stops when cancelled" {
              use source = new CancellationTokenSource()
              let reports = ResizeArray()
              let watch (progress: Progress) =
                  reports.Add progress.Completed
                  if progress.Completed = 10 then
                      source.Cancel()
              Expect.throwsT<OperationCanceledException>
                  (fun () ->
                      error
                          { replicates 5000 with Progress = watch; Cancellation = source.Token }
                          (simulated 300 1 crossed)
                      |> ignore)
                  "cancelled"
              Expect.equal (List.ofSeq reports |> List.take 10) [ 1..10 ] "in order"
              Expect.isLessThan reports.Count 1000 "it stopped"
          }
          test "a learner removes the bias of a wrong score model" {
              let source = model "X ~ normal(0, 1)\nY ~ normal(X^2, 1)\nR_Y ~ bernoulli(expit(2 - 1.5 * abs(X)))"
              let run settings = (fitted settings (mean "Y") 20000 1 source).Estimates.Head
              let learned = run { replicates 10 with Learner = Some binned }
              Expect.isLessThan
                  (abs (learned.Value - 1.0))
                  (0.25 * abs ((run Settings.standard).Value - 1.0))
                  "most of it"
          }
          test "a learner never predicts a row that it was trained on" {
              let strict: Learner =
                  fun set features ->
                      Expect.isEmpty (Set.intersect (Set set.Features[0]) (Set features[0])) "no row in both"
                      Array.create features[0].Length 0.5
              Expect.equal
                  (fitted { replicates 5 with Learner = Some strict } (mean "X3") 300 1 missingAtRandom).Replicates
                  (Some(5, 0))
                  "five replicates"
          }
          test "saved weights reproduce the estimate, with 0 on unused rows" {
              let data =
                  simulated 500 1 crossed |> withColumn "count" (numbers (Seq.init 500 (fun row -> float (row % 3))))
              let fit =
                  Analysis.estimate
                      { Settings.standard with Frequency = Some "count" }
                      (mean "Y")
                      (Model.graph crossed)
                      data
                  |> ok
              let used =
                  Array.zip3 fit.Weights.Value (valuesOf "count" data) (valuesOf "Y" data)
                  |> Array.filter (fun (weight, _, _) -> weight > 0.0)
              near
                  1e-12
                  fit.Estimates.Head.Value
                  (Array.sumBy (fun (w, c, y) -> w * c * y) used / Array.sumBy (fun (w, c, _) -> w * c) used)
                  "the mean"
          } ]
