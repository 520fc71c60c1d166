/// Runs the module named by the first argument: `census` runs `FlexMissing.Bench.Census.run`.
module FlexMissing.Bench.Program

open System
open System.Reflection

[<EntryPoint>]
let main (arguments: string array) : int =
    let commands =
        [ for candidate in Assembly.GetExecutingAssembly().GetExportedTypes() do
              match candidate.GetMethod("run", [| typeof<string list> |]) with
              | null -> ()
              | run -> candidate.Name.ToLowerInvariant(), run ]
    match List.ofArray arguments with
    | name :: rest when List.exists (fst >> (=) name) commands ->
        (List.find (fst >> (=) name) commands |> snd).Invoke(null, [| rest |]) :?> int
    | _ ->
        eprintfn "Usage: dotnet run -c Release --project bench -- %s" (String.Join(" | ", List.map fst commands))
        2
