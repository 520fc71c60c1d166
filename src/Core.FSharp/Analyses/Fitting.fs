/// Answers a question by weighting, and gathers all that is reported of it.
module internal FlexMissing.Core.Fitting

/// A plan solved on the sample.
[<NoComparison; NoEquality>]
type Started = { Pipeline: Pipeline; Run: Run; Cautions: Warning list }

/// The same estimand on the rows where its variables are all seen, with no weights for the missing ones.
let completeCases (procedure: Procedure) (target: Target) (sample: Sample) : TermEstimate list =
    let rows = RowSet.toArray (Frame.complete (Target.variables target) sample.Frame)
    if rows.Length = 0 then
        Refuse.data Shortfall.TooFewRows "No row is complete."
    (StandardErrors.unweighted procedure sample rows (target.Bind sample.Frame rows)).Terms

/// The complete cases are only shown for comparison, so their failure is a warning.
let withCompleteCases (target: Target) (setup: Setup) (answer: AnswerParts) : AnswerParts =
    match Refuse.catch (fun () -> completeCases setup.Procedure target setup.Sample) with
    | Ok estimates -> { answer with CompleteCases = estimates }
    | Error problem ->
        let warning =
            { Code = "no-complete-cases"
              Message = "The complete cases give no answer to compare with. " + problem.Message }
        { answer with Warnings = answer.Warnings @ [ warning ] }

/// They are found when first asked for, which may be after the fit's token is cancelled.
let private savedWeights (setup: Setup) (started: Started) =
    let sample =
        { Sample.reweighted None setup.Sample.Sampling setup.Sample with
            Pace = Sweep.uncancelled setup.Sample.Pace }
    let rows =
        match setup.Kept with
        | Some kept -> Array.map (Array.get kept) started.Pipeline.Rows
        | None -> started.Pipeline.Rows
    let saved = Array.zeroCreate setup.TableRows
    Score.weightsOn sample started.Run.Fitted.Stack started.Pipeline.Rows started.Run.Weigh
    |> Array.iteri (fun i weight -> saved[rows[i]] <- weight)
    saved

let start (target: Target) (setup: Setup) (plan: Plan) : Started =
    let prepared, cautions = Setup.prepare plan setup
    let pipeline = Pipeline.create setup.Procedure.Options target setup.Graph setup.Sample prepared
    { Pipeline = pipeline
      Run = Pipeline.run setup.Sample None pipeline
      Cautions = cautions }

/// A round delta that moves the log odds by about 1 for each standard deviation. A category keeps 1 for each level.
let private deltaReach (frame: Frame) (variable: string) =
    match Refuse.catch (fun () -> Frame.column variable frame) with
    | Ok(Column.Numeric values) ->
        let spread =
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(Array.filter System.Double.IsFinite values)
        if spread > 2.0 then
            let unit = 10.0 ** ceil (log10 spread)
            round (unit / spread) / unit
        else
            1.0
    | _ -> 1.0

let notIdentified (setup: Setup) : 'T =
    let identification = Setup.explain setup
    let forcing =
        [ for warning in setup.Warnings do
              if warning.Code = "forcing" then
                  warning.Message ]
    let message =
        String.concat
            "\n"
            (identification.Reason :: forcing @ Identify.adviseFor (deltaReach setup.Sample.Frame) identification)
    match identification.Verdict with
    | Verdict.Identified plan ->
        Refuse.notEstimable (
            message + "\n" + Indirect.refusal setup.Procedure.Request setup.Graph setup.Sample.Frame plan
        )
    | _ -> Refuse.because ProblemKind.NotIdentified message

/// What is known before any fitting, for a method to fill in.
let blank (estimand: Estimand) (setup: Setup) : AnswerParts =
    { Estimand = estimand
      Graph = setup.Graph
      Identification = lazy (Setup.explain setup)
      Rows = Frame.total setup.Sample.Frame
      DesignFreedom = Sample.degreesOfFreedom setup.Sample

      Estimates = Estimates.none setup.Procedure.Options.Level
      Ratios = []
      CompleteCases = []
      Variance = "sandwich"
      Replicates = None

      Weighting = None
      RepeatedMeasures = None
      Imputation = None

      Reading = Reading.plain
      Assumptions = setup.Assumptions
      Exhibits = Exhibits.none

      Contrasts = []
      Sensitivity = None
      Shadow = None
      Bounds = None

      Warnings = setup.Warnings @ VariableTests.warnings setup }

/// Adds the scores and weights of a run.
let withWeights (setup: Setup) (started: Started) (spread: Spread) (answer: AnswerParts) : AnswerParts =
    let sample, pipeline, run = setup.Sample, started.Pipeline, started.Run
    let summary = Weights.ofTarget sample pipeline run
    let make = Intervals.maker setup.Procedure.Options.Level answer.DesignFreedom
    let scores, remote = ScoreFits.all make sample spread.Stages run.Fitted
    { answer with
        Reading = pipeline.Bound.Reading
        Weighting = Some(AnswerWeights(pipeline.Prepared.Plan, summary, scores, lazy (savedWeights setup started)))
        Warnings =
            List.concat
                [ answer.Warnings
                  started.Cautions
                  run.Fitted.Warnings
                  pipeline.Bound.Warnings
                  Categories.linearInScores answer.Estimand sample.Frame run.Fitted
                  Weights.extreme sample pipeline run summary
                  remote ] }

let showing (setup: Setup) (spread: Spread) : Showing =
    let freedom = Sample.degreesOfFreedom setup.Sample
    let make = lazy (Intervals.maker setup.Procedure.Options.Level freedom)
    let place (values: float array) =
        match setup.Kept with
        | Some kept ->
            let placed = Array.zeroCreate setup.TableRows
            kept |> Array.iteri (fun row original -> placed[original] <- values[row])
            placed
        | None -> values
    { Estimate = fun name value variance -> TermEstimate(make.Value name value variance, freedom)
      Stages = spread.Stages
      Place = place }

/// The answer that a plan's weights give.
let weighted (estimand: Estimand) (target: Target) (setup: Setup) (plan: Plan) : AnswerParts =
    let started = start target setup plan
    let sample, pipeline, run = setup.Sample, started.Pipeline, started.Run
    let spread = Pipeline.spread sample pipeline run
    let answer = blank estimand setup |> withWeights setup started spread
    let summary = answer.Weighting.Value.Diagnostics
    let errors = StandardErrors.find setup.Procedure sample pipeline run spread
    let estimates =
        StandardErrors.toEstimates setup.Procedure.Options.Level pipeline.Bound spread.Values errors.Uncertainty
    { answer with
        Estimates = estimates
        Ratios = pipeline.Bound.Ratios spread.Values |> List.map (Estimates.ratio estimates)
        Exhibits = run.Target.Show(showing setup spread)
        Variance = errors.Method
        Replicates = errors.Replicates
        Warnings =
            List.concat
                [ answer.Warnings
                  Weights.misfit sample pipeline run summary
                  LongTails.warn setup.Procedure sample pipeline run summary
                  Weights.trimmed sample pipeline run
                  run.Target.Warnings()
                  Cautions.conditional setup.Query plan pipeline.Bound
                  Cautions.augmented spread
                  // A product says for itself which values its independences make 0.
                  Cautions.thin
                      summary.Rows
                      (estimates.Terms |> List.filter (fun term -> term.Value <> 0.0 || not plan.Route.IsProduct))
                  errors.Warnings ] }
    |> withCompleteCases target setup
