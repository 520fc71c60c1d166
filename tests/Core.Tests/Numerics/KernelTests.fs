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
          onBatch "blocks of a wide model equal plain sums, whatever columns are absent" (fun batch x y ->
              let columns =
                  Array.init (17 + batch.Count % 4) (fun j ->
                      if j % 7 = 3 then Kernels.nothing else Kernels.map2 batch (fun a b -> sin (a * float j) * b) x y)
              let size, others = columns.Length, columns[2..]
              let sums, crossed = Array.zeroCreate (size * size), Matrix.zeros size others.Length
              let matrix = Array.init size (fun i -> Array.init size (fun j -> cos (float (i * j + i))))
              Kernels.addGram batch sums 0 x columns
              CrossProducts.each batch columns x others (Action<_, _, _>(fun i j sum -> crossed.[i].[j] <- sum))
              let gram, combined = Matrix.ofGram sums 0 size, LinearSums.each batch matrix columns
              for i in 0 .. size - 1 do
                  for j in 0 .. size - 1 do
                      let plain =
                          Array.init batch.Count (fun k -> x[k] * columns.[i].[k] * columns.[j].[k]) |> Array.sum
                      near 1e-7 plain gram.[i].[j] "gram"
                      if j >= 2 then
                          near 1e-7 plain crossed.[i].[j - 2] "crossed"
                  for k in [ 0; batch.Count / 2; batch.Count - 1 ] do
                      near
                          1e-11
                          (Matrix.dot matrix[i] [| for column in columns -> column[k] |])
                          combined.[i].[k]
                          "combined")
          test "exponentials are right to the last digits, and at the extremes" {
              let extremes = [| 0.0; 709.7; 709.8; -740.0; -746.0; infinity; -infinity; nan |]
              let x = Array.append extremes (Array.init 1000 (fun i -> 1.4003 * float (i - 499)))
              Sweep.withBatch (fun batch ->
                  batch.Span(0, x.Length)
                  let column = Kernels.slice batch x
                  let exponential, expit = Kernels.exponential batch column, Kernels.expit batch column
                  Expect.equal
                      exponential[..6]
                      [| 1.0; exponential[1]; infinity; exp -740.0; 0.0; infinity; 0.0 |]
                      "exp"
                  near 1e-15 1.0 (exponential[1] / exp 709.7) "the largest"
                  Expect.equal (expit[0], expit[5]) (0.5, 1.0) "expit"
                  Expect.isTrue (Double.IsNaN exponential[7] && Double.IsNaN expit[7]) "a gap stays one"
                  for i in extremes.Length .. x.Length - 2 do
                      near 1e-15 1.0 (exponential[i] / exp x[i]) $"exp {x[i]}"
                      near 1e-15 1.0 (expit[i] * (1.0 + exp -x[i])) $"expit {x[i]}")
          }
          test "rows are read in any order, and afresh once they change" {
              let values = Array.init 3000 (fun row -> if row % 3 = 0 then nan else float row)
              let bits = fst (RowSet.seen (Column.Numeric values))
              Sweep.withBatch (fun batch ->
                  for rows in
                      [ [| 64..1087 |]
                        [| 3..18 |]
                        [| 5..9 |]
                        [| 0; 2; 1; 3; 4; 5; 6; 7 |]
                        [| 1..7..2999 |]
                        [| 2992..2999 |] ] do
                      batch.Load(rows, 0, rows.Length)
                      let read = batch.Shared(values, fun own -> Kernels.gather own values)
                      let seen, placed = Kernels.gatherBits batch bits, Array.zeroCreate values.Length
                      Kernels.scatter batch 0 seen placed
                      for i, row in Array.indexed rows do
                          Expect.isTrue (values[row].Equals read[i]) $"the value of row {row}"
                          Expect.equal (seen[i], placed[row]) (if row % 3 = 0 then 0.0, 0.0 else 1.0, 1.0) $"row {row}"
                  batch.Load([| 1; 3000 |], 0, 2)
                  Expect.throwsT<IndexOutOfRangeException>
                      (fun () -> Kernels.gather batch values |> ignore)
                      "past the end")
          }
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
