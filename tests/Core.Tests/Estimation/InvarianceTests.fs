module FlexMissing.Tests.InvarianceTests

open System
open Expecto
open FlexMissing.Core
open FlexMissing.Tests

let private questions =
    [ Question.Mean("Y", [ "A" ])
      Question.Quantile("X", [ 0.3 ], [])
      regress "Y ~ ns(X, 2) + A"
      Question.Regression("A ~ X", Family.Binomial)
      effect Estimator.Aipw "Y ~ A * Z + X" "A" ]

let private run settings question data =
    Analysis.estimate settings question (Model.graph crossed) data |> ok

let private property name check =
    testPropertyWithConfig (seeded 3) name (fun (seed: int) ->
        for question in questions do
            check seed question (simulated 400 seed crossed))

let private clustered data =
    let cycle length =
        numbers (Seq.init (Table.rowCount data) (fun row -> float (row % length)))
    data
    |> withColumn "cluster" (cycle 40)
    |> withColumn "stratum" (cycle 4)
    |> withColumn "weight" (numbers (valuesOf "Z" data |> Array.map (fun z -> 1.0 + abs z)))

let private design =
    { Settings.standard with
        Cluster = Some "cluster"
        Strata = Some "stratum"
        Weight = Some "weight" }

[<Tests>]
let tests =
    testList
        "estimation: invariance"
        [ property "estimates ignore row order" (fun seed question data ->
              let shuffled = Table.take (Array.randomShuffleWith (Random seed) [| 0..399 |]) data
              sameEstimates
                  1e-8
                  (run Settings.standard question data).Estimates
                  (run Settings.standard question shuffled).Estimates)
          property "estimates ignore the units and origin of a parent" (fun _ question data ->
              for change in [ (fun z -> 1e9 * z); (fun z -> 1e-9 * z); (fun z -> z + 2e4) ] do
                  sameEstimates
                      1e-7
                      (run Settings.standard question data).Estimates
                      (run Settings.standard question (mapColumn "Z" (fun _ -> change) data)).Estimates)
          property "frequencies equal repeated rows" (fun seed question data ->
              let random, data = Random seed, clustered data
              let counts = Array.init 400 (fun _ -> random.Next 4)
              let repeated =
                  Table.take (counts |> Array.mapi (fun row count -> Array.create count row) |> Array.concat) data
              for settings in
                  [ Settings.standard
                    design
                    { design with Cluster = None }
                    { Settings.standard with Augment = true }
                    { Settings.standard with Trim = Some 0.9 } ] do
                  let counted =
                      run
                          { settings with Frequency = Some "count" }
                          question
                          (withColumn "count" (numbers (Array.map float counts)) data)
                  let expected = run settings question repeated
                  sameEstimates 1e-8 expected.Estimates counted.Estimates
                  near 1e-6 expected.Diagnostics.EffectiveRows counted.Diagnostics.EffectiveRows "the effective rows")
          property "rescaling sampling weights changes nothing" (fun _ question data ->
              for factor in [ 1e-8; 1e8 ] do
                  sameEstimates
                      1e-8
                      (run design question (clustered data)).Estimates
                      (run design question (mapColumn "weight" (fun _ -> (*) factor) (clustered data))).Estimates)
          test "results do not depend on the number of threads" {
              for rows, variance in [ 60000, Variance.Sandwich; 300, Variance.Bootstrap 40 ] do
                  let on threads =
                      (fitted
                          { Settings.standard with Threads = Some threads; Variance = variance }
                          (regress "Y ~ X")
                          rows
                          1
                          crossed)
                          .Estimates
                  Expect.equal (on 3) (on 1) "to the last bit"
          }
          test "the question may spell a name in another case than the graph" {
              let data = simulated 400 1 crossed
              near
                  1e-12
                  (run Settings.standard (mean "Y") data).Estimates.Head.Value
                  (run Settings.standard (mean "y") data).Estimates.Head.Value
                  "the mean"
          } ]
