// Puts two identification rules of our own through the exact-law check. From the repository's root:
//     dotnet build src/Verification
//     dotnet fsi examples/changed-rule.fsx
#I "../src/Verification/bin/Debug/net10.0"
#r "FlexMissing.Core.dll"
#r "FlexMissing.Verification.dll"
#r "FsCheck.dll"
#r "MathNet.Numerics.dll"

open FlexMissing.Core
open FlexMissing.Verification

/// Fits each score, with no weights, on the rows where its parents are seen. Then weights by them all.
let unweightedScores (indicators: Indicator list) : Plan =
    let equation (score: Indicator) =
        Equation.Tree
            { Indicator = score.Name
              Weighting = { Rows = score.Reads; Weights = [] }
              EvaluatedAt = score.IndicatorParents |> List.filter (fun parent -> List.contains parent score.Reads)
              Pruned = false }
    { Indicators = indicators
      Equations = List.map equation indicators
      Target =
        { Rows = [ for score in indicators -> score.Name ]
          Weights =
            indicators
            |> List.mapi (fun index score -> { Indicator = score.Name; Source = Source.Equation index }) }
      Route = Route.Joint
      Mechanism = [] }

/// A rule that offers that plan whenever every score passes a test, and otherwise claims nothing.
let ruleWhen (isFittable: Indicator list -> Indicator -> bool) (case: Case) : Verdict =
    match Identify.explain Rules.standard case.Query case.Graph with
    | Ok { Forest = { Indicators = all } } when case.Query <> Query.FullLaw && List.forall (isFittable all) all ->
        Verdict.Identified(unweightedScores all)
    | _ -> Verdict.Undecided

let rec isUpstream (all: Indicator list) (score: Indicator) (name: string) : bool =
    let other = all |> List.find (fun indicator -> indicator.Name = name)
    name = score.Name || List.exists (isUpstream all score) other.IndicatorParents

/// Selecting rows is harmless so long as the score's own indicator is not selected.
let hopeful = ruleWhen (fun _ score -> not (List.contains score.Name score.Reads))

/// Nor may anything that it affects be selected.
let careful = ruleWhen (fun all score -> not (List.exists (isUpstream all score) score.Reads))

let cases = Generators.sample 1 500 { Features.plain with SharedIndicators = true; FullyObserved = true }

let isSound (name: string) (rule: Case -> Verdict) : bool =
    match Soundness.check rule cases with
    | Finding.Sound(plans, witnesses) ->
        printfn "%s is sound on %d plans and %d witnesses." name plans witnesses
        true
    | Finding.Unsound(case, cause) ->
        printfn "%s fails for %s\n    %s" name case.Text cause
        false

let findings = isSound "The hopeful rule" hopeful, isSound "The careful rule" careful

exit (if findings = (false, true) then 0 else 1)
