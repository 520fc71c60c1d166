/// Timing work in this process and in others.
module FlexMissing.Bench.Processes

open System.Diagnostics
open System.IO

/// The least of several timings, in seconds: other work on the machine can only add to one.
let fastest (times: int) (work: unit -> 'T) : float * 'T =
    List.init times (fun _ ->
        let clock = Stopwatch.StartNew()
        let result = work ()
        clock.Elapsed.TotalSeconds, result)
    |> List.minBy fst

/// What a command prints.
let output (program: string) (arguments: string list) : string =
    use child =
        Process.Start(ProcessStartInfo(program, arguments, RedirectStandardOutput = true, RedirectStandardError = true))
    let errors, printed = child.StandardError.ReadToEndAsync(), child.StandardOutput.ReadToEnd()
    child.WaitForExit()
    if child.ExitCode <> 0 then failwith $"{program} failed: {errors.Result}" else printed

/// A command's seconds, and what GNU time prints of it in some format.
let private timed (format: string) (program: string) (arguments: string list) =
    let log = Path.GetTempFileName()
    let seconds, _ = fastest 2 (fun () -> output "time" ([ "-f"; format; "-o"; log; program ] @ arguments))
    let figures = (File.ReadAllText log).Split ' ' |> Array.map float
    File.Delete log
    seconds, figures

/// A command's seconds and peak resident megabytes.
let withMemory (program: string) (arguments: string list) : float * float =
    let seconds, kibibytes = timed "%M" program arguments
    seconds, kibibytes[0] * 1024.0 / 1e6

/// A command's seconds on all cores together.
let processorTime (program: string) (arguments: string list) : float = Array.sum (snd (timed "%U %S" program arguments))
