/// Times identification on large graphs, from graph text to printed formulas: `identification [--as-drawn] [NAME]`.
module FlexMissing.Bench.Identification

open System
open System.Diagnostics
open FlexMissing.Core

/// Each indicator may cause later ones, and read any variable that `allowed` lets it, given the edges drawn between indicators.
let private draw
    (count: int)
    (linking: float)
    (reading: float)
    (allowed: Set<int * int> -> Set<int * int> -> int * int -> bool)
    (seed: int)
    =
    let random = Random seed
    let pairs = List.allPairs [ 1..count ] [ 1..count ]
    let links = pairs |> List.filter (fun (j, k) -> j < k && random.NextDouble() < linking) |> Set.ofList
    let add reads (j, k) =
        if j <> k && random.NextDouble() < reading && allowed links reads (j, k) then
            Set.add (j, k) reads
        else
            reads
    String.concat
        "\n"
        [ for k in 1..count do
              $"R_X{k}"
          for j, k in links do
              $"R_X{j} -> R_X{k}"
          for j, k in List.fold add Set.empty pairs do
              $"X{j} -> R_X{k}" ]

let private anything _ _ _ = true

let private noColluder (links: Set<int * int>) _ (read: int * int) = not (links.Contains read)

let private noCrissCross (links: Set<int * int>) (reads: Set<int * int>) (j: int, k: int) =
    not (reads.Contains(k, j) && links.Contains(min j k, max j k))

/// Reading only later variables makes every score need a tree, and lets it have one.
let private laterOnly _ _ (j: int, k: int) = j > k

let private dropout (waves: int) (unseen: bool) (_: int) =
    String.concat
        "\n"
        [ for k in 2..waves do
              $"R_X{k - 1} -> R_X{k} [forces]"
              for j in 1 .. (if unseen then k else k - 1) do
                  $"X{j} -> R_X{k}" ]

let private withHiddenCauses (count: int) (seed: int) =
    draw count (2.0 / float count) (1.0 / float count) noColluder seed
    + "\nR_X1 <-> R_X2; R_X3 <-> R_X4"

let private families =
    [ "100-sparse", draw 100 0.02 0.01 anything
      "100-sparse-no-criss-cross", draw 100 0.04 0.03 noCrissCross
      "100-dense", draw 100 0.5 0.5 anything
      "100-dense-trees", draw 100 0.5 0.5 laterOnly
      "100-dense-no-criss-cross", draw 100 0.5 0.3 noCrissCross
      "100-no-colluder", draw 100 0.1 0.1 noColluder
      "100-hidden-causes", withHiddenCauses 100
      "12-no-criss-cross", draw 12 0.25 0.15 noCrissCross
      "12-dense-no-criss-cross", draw 12 0.5 0.3 noCrissCross
      "12-no-colluder", draw 12 0.4 0.4 noColluder
      "12-hidden-causes", withHiddenCauses 12
      "30-wave-dropout", dropout 30 false
      "30-wave-dropout-on-unseen", dropout 30 true ]

type private Trial = { Seconds: float; Verdict: string; Equations: int; Characters: int }

let private identify (rules: Rules) (text: string) =
    let clock = Stopwatch.StartNew()
    let found = GraphText.parse text |> Result.bind (Identify.explain rules Query.TargetLaw) |> Refuse.orRaise
    let printed =
        List.concat (Notation.equations Notation.Text found.Forest)
        @ List.choose id (Plan.treeTexts found.Forest)
    { Seconds = clock.Elapsed.TotalSeconds
      Verdict =
        if found.Verdict.IsIdentified then "identified"
        elif found.Verdict.IsUndecided then "undecided"
        else "not identified"
      Equations = found.Forest.Equations.Length
      Characters = List.sumBy String.length printed }

let run (arguments: string list) : int =
    let flags, names = arguments |> List.partition ((=) "--as-drawn")
    let rules = { Rules.standard with AsDrawn = not flags.IsEmpty }
    printfn "%-28s %9s %9s %10s %11s  %s" "10 graphs of each" "median s" "worst s" "equations" "characters" "verdicts"
    for name, graphOf in families |> List.filter (fun (name, _) -> names |> List.forall name.Contains) do
        let trials = List.init 10 (graphOf >> identify rules) |> List.sortBy _.Seconds
        let most (measure: Trial -> int) = List.map measure trials |> List.max
        let verdicts =
            String.Join(
                ", ",
                [ for verdict, count in List.countBy _.Verdict trials |> List.sort -> $"{count} {verdict}" ]
            )
        printfn
            "%-28s %9.3f %9.3f %10d %11d  %s"
            name
            trials[5].Seconds
            trials[9].Seconds
            (most _.Equations)
            (most _.Characters)
            verdicts
    0
