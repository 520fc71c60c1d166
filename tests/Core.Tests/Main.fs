module FlexMissing.Tests.Main

open System
open System.Reflection
open Expecto
open Expecto.Impl

let private fromCSharp (test: MethodInfo) =
    testCase $"{test.DeclaringType.Name}.{test.Name}" (fun () ->
        try
            test.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [||], null) |> ignore
        with :? SkipException as skipped ->
            skiptest skipped.Message)

[<Tests>]
let csharp =
    typeof<TestAttribute>.Assembly.GetTypes()
    |> Seq.collect _.GetMethods()
    |> Seq.filter (fun test -> test.IsDefined typeof<TestAttribute>)
    |> Seq.map fromCSharp
    |> List.ofSeq
    |> testList "C#"

[<EntryPoint>]
let main arguments =
    let output, closing = Console.Out, ref ""
    let summarise _ (summary: TestRunSummary) =
        async {
            let skipped = if summary.ignored.IsEmpty then "" else $", {summary.ignored.Length} skipped"
            closing.Value <-
                $"{summary.passed.Length} passed, {summary.failed.Length + summary.errored.Length} failed{skipped}"
        }
    let printer =
        TestPrinters.defaultPrinter
        |> TestPrinters.withSummary summarise
        |> TestPrinters.withIgnored (fun name reason -> async { printfn "Skipped %s: %s" name reason })
    let exitCode = runTestsInAssemblyWithCLIArgs [ Printer printer; No_Spinner; Colours 0 ] arguments
    // Expecto leaves a terminal code and spaces on the last line of its own writer.
    output.Write $"\n{closing.Value}\n"
    exitCode
