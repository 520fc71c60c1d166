/// Bias, error and coverage of imputing, beside weighting and mice.
module FlexMissing.Bench.Measures

open FlexMissing.Core
open FlexMissing.Bench.Analyses
open FlexMissing.Bench.Scenarios

[<Literal>]
let Imputations = 5

/// One data set's estimates of all the judged terms, each method's where it gave any.
type Outcome = { Imputed: TermEstimate list; Weighted: TermEstimate list; Codes: string list }

type Figures = { Bias: float; BiasError: float; Error: float; Coverage: float; StandardError: float }

let private pooled (estimand: Estimand) (tables: Table seq) =
    (Pooling.estimates [ for table in tables -> plainly estimand table ] |> orFail).Estimates.Terms

/// The first question is answered as the estimating commands do. Any others are asked of data completed with no model in mind.
let outcome (scenario: Scenario) (seed: int) : Outcome =
    let options, table = Options.standard |> Options.withThreads 1 |> Options.withSeed seed, scenario.Draw seed
    let answer =
        Analyse.estimate (Options.withImpute Imputations options) (fst scenario.Questions.Head) scenario.Graph table
        |> orFail
    let completed = lazy (List.ofSeq (Impute.run options Imputations None scenario.Graph table |> orFail).Tables)
    { Imputed =
        answer.Estimates.Terms
        @ [ for estimand, _ in scenario.Questions.Tail do
                yield! pooled estimand completed.Value ]
      Weighted = answer.Imputation.Value.Weighted
      Codes = answer.Warnings |> List.map _.Code }

/// mice with its default five imputations and five rounds, on the first of the same data sets.
let byMice (scenario: Scenario) (replicates: int) : TermEstimate list list =
    if replicates = 0 then
        []
    else
        [ for tables in fst (Mice.impute 5 5 (List.map scenario.Draw [ 1..replicates ])) ->
              scenario.Questions |> List.collect (fun (estimand, _) -> pooled estimand tables) ]

/// What the same data sets would give with no gaps.
let withoutGaps (scenario: Scenario) (replicates: int) : TermEstimate list list =
    [ for table in List.map scenario.Full [ 1..replicates ] ->
          scenario.Questions |> List.collect (fun (estimand, _) -> (plainly estimand table).Terms) ]

/// A mean and a coefficient may share a name, so `skip` passes over the terms of earlier questions. The bias is taken
/// against each data set's estimate with no gaps, which spares it the chance of which rows were drawn.
let figures
    (full: TermEstimate list list)
    (skip: int)
    (term: string, truth: float)
    (results: TermEstimate list list)
    : Figures option =
    let find (own: TermEstimate list) =
        own[skip..] |> List.tryFind (fun estimate -> estimate.Term = term)
    let pairs =
        [ for own, whole in Seq.zip results full do
              for estimate in Option.toList (find own) -> estimate, estimate.Value - (find whole).Value.Value ]
    match List.unzip pairs with
    | [], _ -> None
    | found, shifts ->
        let bias = List.average shifts
        Some
            { Bias = bias
              BiasError = sqrt ((shifts |> List.averageBy (fun shift -> (shift - bias) ** 2.0)) / float shifts.Length)
              Error = sqrt (found |> List.averageBy (fun estimate -> (estimate.Value - truth) ** 2.0))
              StandardError = found |> List.averageBy _.StandardError
              Coverage =
                found
                |> List.averageBy (fun estimate ->
                    if estimate.Lower <= truth && truth <= estimate.Upper then 1.0 else 0.0) }

let share (code: string) (outcomes: Outcome list) : float =
    outcomes |> List.averageBy (fun own -> if List.contains code own.Codes then 1.0 else 0.0)
