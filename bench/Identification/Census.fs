/// Gives every shape without self-censoring its verdict on the target law: `census [INDICATORS]`.
module FlexMissing.Bench.Census

open FlexMissing.Core

/// The rules run without the proofs and the proofs without the rules, so that each checks the other.
let private classify (shape: Graph) =
    let solvedBy (method: Method) =
        (Decide.decideWith
            (fun _ -> None)
            Limits.BlockLabellings
            { Rules.standard with Method = method }
            Query.TargetLaw
            shape)
            .IsSolved
    match solvedBy Method.Auto, (Proof.find false Query.TargetLaw shape).IsSome with
    | true, true -> "both"
    | true, false -> if solvedBy Method.Trees then "identified by trees" else "identified with blocks"
    | false, true -> "proved not identified"
    | false, false -> "undecided"

let run (arguments: string list) : int =
    match arguments with
    | []
    | [ "1" | "2" | "3" | "4" ] ->
        let shapes = AllShapes.list (AllShapes.plain (List.fold (fun _ count -> int count) 4 arguments)) |> Array.ofList
        let verdicts = Array.Parallel.map classify shapes
        printfn "%7d shapes" shapes.Length
        for verdict, count in Array.countBy id verdicts |> Array.sort do
            printfn "%7d %s" count verdict
        let clashes = Array.zip shapes verdicts |> Array.filter (snd >> (=) "both")
        for shape, _ in Array.truncate 10 clashes do
            eprintfn "Both identified and proved not: %s" (Graph.toText shape)
        min 1 clashes.Length
    | _ ->
        eprintfn "Usage: census [1 | 2 | 3 | 4]"
        2
