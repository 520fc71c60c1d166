[<AutoOpen>]
module FlexMissing.Tests.Common

open Expecto
open FlexMissing.Core

let ok (result: Result<'T, Problem>) =
    result |> Result.defaultWith (fun problem -> failtest problem.Message)

let graph text = GraphText.parse text |> ok

/// Asserts a refusal of this kind whose message holds every part.
let refused kind (parts: string list) (result: Result<'T, Problem>) =
    match result with
    | Ok _ -> failtestf "Expected a refusal mentioning %A" parts
    | Error problem ->
        Expect.equal problem.Kind kind problem.Message
        for part in parts do
            Expect.stringContains problem.Message part "the message"

let near (tolerance: float) (expected: float) (actual: float) what =
    Expect.isTrue (abs (expected - actual) <= tolerance) $"{what}: expected {expected} within {tolerance}, got {actual}"

let shared path =
    try
        Paths.Shared path
    with :? SkipException as skipped ->
        skiptest skipped.Message

/// Properties are seeded, so a failure repeats.
let seeded cases =
    { FsCheckConfig.defaultConfig with maxTest = cases; replay = Some(20260101UL, 7UL, None) }
