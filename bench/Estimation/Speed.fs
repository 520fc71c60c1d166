/// Speed as ratios to the baseline in bench/r/baseline.R: `speed TOOL [RELEASED]`, where TOOL is the installed
/// flexmissing, and RELEASED that of release 1.0.0.
module FlexMissing.Bench.Speed

open System.IO
open System.Text.Json
open FlexMissing.Core
open FlexMissing.Bench.Analyses
open FlexMissing.Bench.Processes

[<Literal>]
let private Formula = "X3 ~ X1 + X2 + I(X2^2)"

let private row (what: string) (ours: float) (other: float) (ratio: string) =
    printRow [ what; $"%.3f{ours}"; $"%.3f{other}"; ratio ]

let private faster (what: string) (ours: float) (baseline: float) =
    row what ours baseline $"%.1f{baseline / ours} times faster"

let private agree (expected: float) (actual: float) =
    if abs (expected - actual) > 1e-7 then
        failwith $"The baseline gives {expected}, and we give {actual}."

/// The whole process's seconds, the estimate, and the seconds of the fit alone.
let private inR (times: int) (file: string) (job: string) =
    let whole, printed = fastest times (fun () -> output "Rscript" [ "bench/r/baseline.R"; file; job ])
    let words = printed.Trim().Split ' '
    whole, float words[0], float words[1]

let private inMemory (rows: int) (times: int) =
    let model = paperModel "G2" "regression"
    let data = Model.simulate rows 1 model |> orFail
    fastest times (fun () ->
        (Analyse.estimate Options.standard (Estimand.regression Formula) (Model.graph model) data |> orFail).Estimates["X1"])

/// A hundred variables, each recorded by the values of all those before it.
let private chain () =
    [ for k in 1..100 do
          let slopes = String.concat "" [ for j in 1 .. k - 1 -> $" + 0.02 * X{j}" ]
          $"X{k} ~ normal(0, 1)"
          $"R_X{k} ~ bernoulli(expit(5.5{slopes}))" ]

/// The fit's seconds and all the digits of its result, from this program run again with one of .NET's switches off.
let private narrowed (switch: string) =
    let printed = output "env" [ $"DOTNET_{switch}=0"; System.Environment.ProcessPath; "speed"; "fit" ]
    let words = printed.Trim().Split(' ', 2)
    float words[0], words[1]

let private dropoutModel (waves: int) =
    [ "Y1 ~ normal(0, 1)"
      for wave in 2..waves do
          $"Y{wave} ~ normal(0.8 * Y{wave - 1}, 0.6)"
          $"""R_Y{wave} ~ bernoulli({if wave > 2 then $"R_Y{wave - 1} * " else ""}expit(3.5 + 0.3 * Y{wave - 1}))""" ]

let private measure (tool: string) (released: string option) (path: string -> string) =
    let g2 = "examples/paper/G2-regression.model"
    let simulate (model: string) (rows: int) (name: string) =
        output
            tool
            [ "simulate"
              model
              "--rows"
              string rows
              "--seed"
              "1"
              "--out"
              path $"{name}.csv"
              "--graph-out"
              path $"{name}.dag" ]
        |> ignore
        [ "--data"; path $"{name}.csv"; "--graph"; path $"{name}.dag"; "--json" ]
    let regress (arguments: string list) = "regress" :: Formula :: arguments
    let command (arguments: string list) =
        let seconds, printed = fastest 5 (fun () -> output tool (regress arguments))
        use json = JsonDocument.Parse printed
        seconds, json.RootElement.GetProperty("estimates").[1].GetProperty("estimate").GetDouble()
    let million, small = simulate g2 1000000 "million", simulate g2 8000 "small"
    let whole, expected, fitAlone = inR 3 (path "million.csv") "fit"
    let fit, found = inMemory 1000000 30
    let seconds, printed = command million
    List.iter (agree expected) [ found.Value; printed ]
    faster "A million rows in memory, with its errors, against the baseline's fit" fit fitAlone
    faster "The whole command on a million rows, against the baseline's process" seconds whole
    let baseline, _, _ = inR 2 (path "small.csv") "bootstrap"
    faster
        "The whole command with 500 bootstrap replicates of 8,000 rows"
        (fst (command ("--bootstrap" :: "500" :: small)))
        baseline
    if System.Runtime.Intrinsics.X86.Avx2.IsSupported then
        let (narrow, digits), (middling, same) = narrowed "EnableAVX2", narrowed "EnableAVX512"
        if digits <> same || digits <> $"{found.Value} {found.StandardError}" then
            failwith $"The width of vectors changes the result: {digits} and {same}."
        row
            "The fit in memory with 128-bit vectors, against 256-bit"
            narrow
            middling
            $"%.2f{narrow / middling} times as long"
    File.WriteAllLines(path "chain.model", chain ())
    let ofChain = "mean" :: "X100" :: simulate (path "chain.model") 20000 "chain"
    for earlier in Option.toList released do
        faster
            "Processor time of the command for 100 scores with 5,050 coefficients on 20,000 rows, against release 1.0.0"
            (processorTime tool ofChain)
            (processorTime earlier ofChain)
    let large = fst (inMemory 10000000 6)
    row "Ten million rows in memory, against one million" large fit $"%.1f{large / fit} times as long"
    let largeSeconds, peak = withMemory tool (regress (simulate g2 10000000 "large"))
    row
        "The whole command on ten million rows, against one million"
        largeSeconds
        seconds
        $"%.1f{largeSeconds / seconds} times as long"
    row "Its peak megabytes, against those of the three columns" peak 240.0 $"%.1f{peak / 240.0} times"
    File.WriteAllLines(path "wide.model", [ yield! File.ReadAllLines g2; for k in 1..20 -> $"U{k} ~ normal(0, 1)" ])
    simulate (path "wide.model") 1000000 "wide" |> ignore
    let peakOn (name: string) =
        snd (withMemory tool (regress [ "--data"; path $"{name}.csv"; "--graph"; path "million.dag" ]))
    let wide, narrow = peakOn "wide", peakOn "million"
    row "Peak megabytes on a million rows with 20 unused columns, against none" wide narrow $"%.2f{wide / narrow} times"
    File.WriteAllLines(path "waves.model", dropoutModel 30)
    let waves = simulate (path "waves.model") 100000 "waves"
    printRow
        [ "The whole command for the last mean of 30 waves of dropout, 100,000 rows"
          $"""%.3f{fst (fastest 3 (fun () -> output tool ("mean" :: "Y30" :: waves)))}"""
          ""
          "" ]
    output "dotnet" [ "new"; "console"; "--name"; "Empty"; "--output"; path "empty" ] |> ignore
    output "dotnet" [ "build"; path "empty"; "-c"; "Release"; "--output"; path "built" ] |> ignore
    let empty, identify =
        fst (fastest 30 (fun () -> output (path "built/Empty") [])),
        fst (fastest 30 (fun () -> output tool [ "identify"; path "small.dag" ]))
    row "`identify` on G2, against an empty .NET program" identify empty $"%.1f{identify / empty} times as long"

let run (arguments: string list) : int =
    if arguments = [ "fit" ] then
        let seconds, found = inMemory 1000000 30
        System.Console.WriteLine $"{seconds} {found.Value} {found.StandardError}"
    else
        let folder = Directory.CreateTempSubdirectory "flexmissing-speed"
        try
            printHeader [ "Seconds, unless stated"; "Ours"; "Other"; "Ratio" ]
            measure
                (List.tryHead arguments |> Option.defaultValue "flexmissing")
                (List.tryItem 1 arguments)
                (fun name -> Path.Combine(folder.FullName, name))
        finally
            folder.Delete true
    0
