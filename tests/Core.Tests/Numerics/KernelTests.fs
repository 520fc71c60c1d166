module FlexMissing.Tests.KernelTests

open System
open Expecto
open FlexMissing.Core
open FlexMissing.Tests

/// Runs a check on a batch of random size, with two random columns.
let private onBatch name (check: Batch -> float array -> float array -> unit) =
    testPropertyWithConfig (seeded 40) name (fun (seed: int) ->
        let random = Random seed
        Sweep.withBatch (fun batch ->
            batch.Span(0, 1 + random.Next Batch.Capacity)
            let column () =
                Kernels.slice
                    batch
                    (Array.init batch.Count (fun _ ->
                        if random.Next 10 = 0 then 0.0 else 60.0 * random.NextDouble() - 30.0))
            check batch (column ()) (column ())))

let private close (expected: float) actual what = near (1e-13 * (1.0 + abs expected)) expected actual what

[<Tests>]
let tests =
    testList
        "numerics"
        [ onBatch "each column kernel equals its plain version" (fun batch x y ->
              let kernels =
                  [ "add", Kernels.add batch x y, (+)
                    "subtract", Kernels.subtract batch x y, (-)
                    "multiply", Kernels.multiply batch x y, (*)
                    "ratio", Kernels.ratio batch x y, (fun a b -> if b = 0.0 then 0.0 else a / b)
                    "affine", Kernels.affine batch 2.0 -3.0 x, (fun a _ -> 2.0 - 3.0 * a)
                    "equalTo", Kernels.equalTo batch 0.0 x, (fun a _ -> if a = 0.0 then 1.0 else 0.0)
                    "exponential", Kernels.exponential batch x, (fun a _ -> exp a)
                    "expit", Kernels.expit batch x, (fun a _ -> 1.0 / (1.0 + exp -a))
                    "spread", Kernels.spread batch x, (fun a _ -> a * (1.0 - a))
                    "combine", Kernels.combine batch [| 0.5; -2.0 |] [| x; y |], (fun a b -> 0.5 * a - 2.0 * b) ]
              for name, found, plain in kernels do
                  for i in 0 .. batch.Count - 1 do
                      close (plain x[i] y[i]) found[i] name)
          onBatch "each summing kernel equals its plain version" (fun batch x y ->
              let plain (term: int -> float) = Seq.init batch.Count term |> Seq.sum
              let sums = Array.zeroCreate 4
              Kernels.addGram batch sums 0 x [| x; y |]
              near 1e-8 (plain (fun i -> x[i] * y[i])) (Kernels.dot batch x y) "dot"
              near 1e-8 (plain (Array.get x)) (Kernels.total batch x) "total"
              near 1e-6 (plain (fun i -> x[i] * x[i] * y[i])) (Matrix.ofGram sums 0 2).[0].[1] "gram"
              Expect.equal (Kernels.largest batch x) (x[.. batch.Count - 1] |> Array.map abs |> Array.max) "largest")
          testPropertyWithConfig (seeded 30) "inverting, solving and whitening undo a matrix" (fun (seed: int) ->
              let random = Random seed
              let square =
                  Matrix.congruence
                      (Array.init 5 (fun _ -> Array.init 9 (fun _ -> random.NextDouble())))
                      (Matrix.identity 9)
              let factor = Matrix.cholesky 1e-12 square
              for product in
                  [ Matrix.multiply square (Matrix.inverse square |> Result.defaultValue [||])
                    Array.map (Matrix.solve factor) square
                    Matrix.congruence (Matrix.whitening factor) square ] do
                  Array.iter2
                      (fun expected actual -> near 1e-9 expected actual "the identity")
                      (Array.concat (Matrix.identity 5))
                      (Array.concat product))
          test "a dependent column is named" {
              let square = [| [| 1.0; 2.0; 0.0 |]; [| 2.0; 4.0; 0.0 |]; [| 0.0; 0.0; 1.0 |] |]
              Expect.equal (Matrix.inverse square) (Error 1) "by the inverse"
              Expect.equal (Matrix.leftOut (Matrix.cholesky 1e-12 square)) [| 1 |] "by the factor"
          } ]
