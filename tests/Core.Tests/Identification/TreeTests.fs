module FlexMissing.Tests.TreeTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open FlexMissing.Core
open FlexMissing.Verification

let private strings (node: JsonNode) = [ for item in node.AsArray() -> string item ]

let private published (case: JsonNode) =
    test (string case["name"]) {
        let drawn = graph (string case["graph"])
        for kind, key in [ TreeKind.Full, "full"; TreeKind.Lean, "lean" ] do
            let rules = { treesOnly with Trees = kind }
            let found = Identify.explain rules Query.TargetLaw drawn |> ok
            for expected in case["scores"].AsArray() do
                let status =
                    found.Scores |> List.find (fun score -> score.Indicator.Name = string expected["indicator"])
                Expect.equal
                    (status.Score.IsSome, status.Failure.IsNone)
                    (not (isNull expected["full"]), not (isNull expected["full"]))
                    status.Indicator.Name
                for score in Option.toList status.Score do
                    let index = List.exactlyOne (Plan.sources score.Source)
                    Expect.equal (List.item index (Plan.treeTexts found.Forest)) (Some(string expected[key])) key
                    match found.Forest.Equations[index] with
                    | Equation.Tree tree when kind.IsFull ->
                        Expect.equal
                            [ tree.Weighting.Rows; tree.EvaluatedAt; Plan.selection score found.Forest ]
                            [ for set in [ "rows"; "evaluatedAt"; "selection" ] -> strings expected[set] ]
                            $"the sets of {score.Indicator}"
                    | _ -> ()
            let means = Graph.variables drawn |> List.filter (fun name -> (tryPlan rules (lawOf name) drawn).IsSome)
            Expect.equal means (strings case["meansByTrees"]) $"means by {key} trees"
    }

/// The selection of every valid tree of each score, from every choice of children and of their trees.
let private everySelection (mechanism: Mechanism) =
    let found = Array.create (Mechanism.size mechanism) Set.empty
    let asSet (bits: Bits) = Set.ofList (Bits.toList bits)
    for k in List.init found.Length id |> List.sortBy (fun k -> Bits.count mechanism.Descendants[k]) do
        let reads = asSet mechanism.Reads[k]
        let choose (partial: Set<Set<int> * Set<int>>) (child: int) =
            partial
            + set
                [ for children, rows in partial do
                      for selection in found[child] -> children.Add child, rows + selection ]
        for children, rows in List.fold choose (set [ Set.empty, reads ]) (Bits.toList mechanism.Descendants[k]) do
            let rec reach node =
                Set.unionMany (set [ node ] :: [ for next in asSet mechanism.Children[node] - children -> reach next ])
            if (Set.intersect rows (reach k)).IsEmpty then
                found[k] <- found[k].Add(reads + Set.intersect rows (asSet mechanism.Parents[k]))
    found

let private agreesWithExhaustiveSearch (case: Case) =
    let mechanism = Mechanism.ofGraph case.Graph
    let forests = [ Forest(mechanism, TreeKind.Lean); Forest(mechanism, TreeKind.Full) ]
    everySelection mechanism
    |> Array.indexed
    |> Array.forall (fun (k, selections) ->
        List.allPairs
            forests
            [ for word in 0 .. (1 <<< Mechanism.size mechanism) - 1 -> Bits.OfWords [| uint64 word |] ]
        |> List.forall (fun (forest, free) ->
            forest.Tree(k, free).IsSome = Set.exists (Set.forall (fun j -> not (Bits.has j free))) selections))

[<Tests>]
let tests =
    testList
        "Trees"
        [ testList
              "published"
              [ for case in JsonNode.Parse(File.ReadAllText(Paths.InRepository "tests/cases/trees.json")).AsArray() ->
                    published case ]
          forCases
              500
              { Features.plain with MostIndicators = 6; SelfCensoring = true }
              "the search agrees with exhaustive search"
              agreesWithExhaustiveSearch
          forCases 400 { Features.all with MostIndicators = 7 } "lean and full trees give one verdict" (fun case ->
              let verdict kind =
                  Soundness.builtIn { treesOnly with Trees = kind } case |> verdictName
              verdict TreeKind.Lean = verdict TreeKind.Full)
          test "subtrees are shared, so a plan stays small where its trees are too long to write" {
              let text =
                  [ for k in 1..70 do
                        for j in k + 1 .. 70 -> $"R_X{k} -> R_X{j}; X{j} -> R_X{k}" ]
                  |> String.concat "\n"
              let plan = tryPlan Rules.standard Query.TargetLaw (graph text) |> Option.get
              Expect.equal plan.Equations.Length 70 "equations"
              Expect.equal (Plan.treeTexts plan |> List.choose id |> List.length) 11 "trees of up to 2,000 nodes"
          } ]
