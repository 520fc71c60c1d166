/// Extends the catalogue of obstacles that proofs draw on: `obstacles FILE MINUTES [STAGE...]`.
module FlexMissing.Bench.Obstacles

open System
open System.IO
open FlexMissing.Core
open FlexMissing.Bench.AllShapes

/// Graphs to search, the questions to ask of each, and how many levels a variable may have.
type private Stage = { Families: Family list; Queries: Graph -> Query list; MostLevels: int; Starts: int }

/// Every marginal and conditional law, the narrowest first, since its witness serves the wider ones too.
let private partialLaws (shape: Graph) =
    let variables = Graph.variables shape
    [ for roles in Obstacle.combinations (List.map (fun _ -> 3) variables) do
          let having role =
              List.zip variables roles |> List.filter (snd >> (=) role) |> List.map fst
          if not (having 1).IsEmpty then
              having 1, having 2 ]
    |> List.sortBy (fun (outcomes, given) -> outcomes.Length, given.Length)
    |> List.map Query.Law

let private stages =
    let family forcing owners =
        { Owners = owners; SelfCensoring = true; Forcing = forcing }
    let every shape = partialLaws shape @ [ Query.FullLaw ]
    let target _ = [ Query.TargetLaw ]
    let stage families queries levels starts =
        { Families = families; Queries = queries; MostLevels = levels; Starts = starts }
    [ "two",
      stage (List.map (family false) [ [ 0 ]; [ 0; -1 ]; [ 0; 0 ]; [ 0; 1 ] ] @ [ family true [ 0; 1 ] ]) every 4 10
      "three", stage [ plain 3 ] target 4 10
      "three-partial", stage (List.map (family false) [ [ 0; 1; -1 ]; [ 0; 0; 1 ]; [ 0; 1; 2 ] ]) every 3 3
      "three-forcing", stage (List.map (family true) [ [ 0; 1; -1 ]; [ 0; 0; 1 ]; [ 0; 1; 2 ] ]) every 3 2
      "four-binary", stage [ plain 4 ] target 2 3
      "four", stage [ plain 4 ] target 3 1
      "four-wide", stage [ plain 4 ] target 4 1 ]

/// A variable that no score reads and the query does not name needs only one level.
let private levelChoices (most: int) (query: Query) (shape: Graph) =
    let asked =
        match query with
        | Query.Law(outcomes, given) -> outcomes @ given
        | _ -> []
    let matters name =
        List.contains name asked || Graph.edges shape |> List.exists (fun edge -> edge.From = name)
    [ for count in 2..most -> [| for name in Graph.variables shape -> if matters name then count else 1 |] ]

/// Takes levels away one at a time, for as long as a witness is still found.
let rec private shrink (search: int array -> Obstacle option) (obstacle: Obstacle) =
    Seq.indexed obstacle.Levels
    |> Seq.filter (fun (_, count) -> count > 2)
    |> Seq.tryPick (fun (index, count) -> search (Array.updateAt index (count - 1) obstacle.Levels))
    |> Option.fold (fun _ smaller -> shrink search smaller) obstacle

let private isOpen (catalogue: Obstacle list) (query: Query) (shape: Graph) =
    let mechanism = Mechanism.ofGraph shape
    let outcomes, given = Query.variables shape query
    // A witness with an indicator that has no bearing on the query is a witness without it.
    Mechanism.upstream (Mechanism.indicatorsOf (outcomes @ given) mechanism) mechanism = Mechanism.everything mechanism
    && (Decide.decideWith
            (fun asked -> Proof.findAmong catalogue false asked shape)
            Limits.BlockLabellings
            Rules.standard
            query
            shape)
        .IsOpen

let private save (path: string) (catalogue: Obstacle list) =
    let header =
        "# Written by 'bench obstacles'. Columns: graph, levels of each variable, logits of the first law, logits of the second."
    File.WriteAllLines(path + ".new", header :: List.map Obstacle.toLine catalogue)
    File.Move(path + ".new", path, true)

let private runStage (path: string) (deadline: DateTime) (catalogue: Obstacle list) (name: string, stage: Stage) =
    let consider (known: Obstacle list, unsettled: int) (shape: Graph, query: Query) =
        if DateTime.UtcNow > deadline || not (isOpen known query shape) then
            known, unsettled
        else
            let search = MatchedLaws.search stage.Starts query shape
            match List.tryPick search (levelChoices stage.MostLevels query shape) |> Option.map (shrink search) with
            | None -> known, unsettled + 1
            | Some found ->
                let edges = Graph.edges shape |> List.map Edge.toText |> String.concat ", "
                printfn "%s: %s, with levels %A" (Query.describe query) edges found.Levels
                let extended =
                    known @ [ found ]
                    |> List.sortBy (fun obstacle -> obstacle.Levels.Length, (Graph.edges obstacle.Shape).Length)
                save path extended
                extended, unsettled
    let extended, unsettled =
        stage.Families
        |> Seq.collect AllShapes.list
        |> Seq.collect (fun shape -> stage.Queries shape |> List.map (fun query -> shape, query))
        |> Seq.fold consider (catalogue, 0)
    printfn "Stage %s: %d obstacles in all, and %d searches failed." name extended.Length unsettled
    extended

let run (arguments: string list) : int =
    let names = List.map fst stages
    match arguments with
    | path :: minutes :: chosen when fst (Double.TryParse minutes) && (List.except names chosen).IsEmpty ->
        let lines = if File.Exists path then List.ofSeq (File.ReadLines path) else []
        let catalogue = lines |> List.filter (fun line -> not (line.StartsWith '#')) |> List.map Obstacle.ofLine
        stages
        |> List.filter (fun (name, _) -> chosen.IsEmpty || List.contains name chosen)
        |> List.fold (runStage path (DateTime.UtcNow.AddMinutes(float minutes))) catalogue
        |> ignore
        0
    | _ ->
        eprintfn "Usage: obstacles FILE MINUTES [%s]..." (String.concat " | " names)
        2
