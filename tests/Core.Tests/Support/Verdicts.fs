[<AutoOpen>]
module FlexMissing.Tests.Verdicts

open Expecto
open FlexMissing.Core
open FlexMissing.Verification

let asDrawn = { Rules.standard with AsDrawn = true }

let treesOnly = { Rules.standard with Method = Method.Trees }

let lawOf (text: string) = Query.parse text |> ok

let tryPlan (rules: Rules) (query: Query) (drawn: Graph) =
    match Identify.verdict rules query drawn |> ok with
    | Verdict.Identified plan -> Some plan
    | _ -> None

let verdictName (verdict: Verdict) =
    match verdict with
    | Verdict.Identified _ -> "identified"
    | Verdict.NotIdentified _ -> "not-identified"
    | Verdict.Undecided -> "undecided"

/// A verdict that has passed the exact-law check.
let checkedVerdict (rules: Rules) (query: Query) (drawn: Graph) =
    let case = { Graph = drawn; Query = query; AsDrawn = rules.AsDrawn; Seed = 1 }
    let verdict = Soundness.builtIn rules case
    ExactCheck.verdict case verdict |> Result.defaultWith (fun cause -> failtest $"{case}: {cause}")
    verdict

let expectVerdict (expected: string) (rules: Rules) (query: Query) (text: string) =
    Expect.equal (verdictName (checkedVerdict rules query (graph text))) expected $"{Query.describe query} in {text}"

let checkedPlan (rules: Rules) (query: Query) (text: string) =
    match checkedVerdict rules query (graph text) with
    | Verdict.Identified plan -> plan
    | other -> failtest $"{Query.describe query} in {text} is {verdictName other}"

/// A seeded property of random cases, which shrinks a failure and prints it as graph text.
let forCases (count: int) (features: Features) (name: string) (holds: Case -> bool) =
    testPropertyWithConfig (seeded count) name (FsCheck.FSharp.Prop.forAll (Generators.cases features) holds)

/// The rules' verdict with no proof to stop them, since a proof found first would hide a rule that claims too much.
let withoutProofs (case: Case) : Verdict =
    let rules = { Rules.standard with AsDrawn = case.AsDrawn }
    let identified goal (knowledge: Knowledge) =
        Verdict.Identified(fst (Planning.assembleWith [] goal knowledge.Forest))
    match Decide.decideWith (fun _ -> None) 5000 rules case.Query case.Graph with
    | Decision.Solved(solution, knowledge) -> identified (Planning.Goal.Weights solution) knowledge
    | _ ->
        match Decide.indirectly 5000 rules case.Query case.Graph with
        | Some(goal, knowledge) -> identified goal knowledge
        | None -> Verdict.Undecided
