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

/// A command's seconds and peak resident megabytes, from GNU time.
let withMemory (program: string) (arguments: string list) : float * float =
    let log = Path.GetTempFileName()
    let seconds, _ = fastest 2 (fun () -> output "time" ([ "-f"; "%M"; "-o"; log; program ] @ arguments))
    let kibibytes = float (File.ReadAllText log)
    File.Delete log
    seconds, kibibytes * 1024.0 / 1e6
