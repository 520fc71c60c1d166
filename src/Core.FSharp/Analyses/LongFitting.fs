/// Answers a question on long data, and gathers all that is reported of it (docs/repeated-measures.md).
module internal FlexMissing.Core.LongFitting

/// Where selected rows stand in for a wave, the waves count by who was selected, and so have no overall distribution.
let private requireComparable (setup: LongSetup) (pipeline: LongPipeline) =
    let panel = setup.Panel
    let holdsTime = List.exists (fun name -> Panel.lagOf name panel = { Of = panel.Time; Steps = 0 })
    let isSelected = List.exists (fun (own: WaveRows) -> not (WavePlans.restores own.Weighting))
    let selected, averaged =
        isSelected pipeline.Waves, if pipeline.Everyone.IsEmpty then pipeline.Waves else pipeline.Everyone
    let isByTime = holdsTime (setup.Target.Given @ List.collect Expression.names setup.Target.Needs.Groups)
    let refuse (remedy: string) =
        Refuse.because
            ProblemKind.NotIdentified
            ("Each wave is identified, but not by weights that stand for everyone, so the waves cannot be pooled. "
             + remedy)
    if isSelected averaged && not isByTime && not pipeline.OnCells.Bound.Kind.IsModel then
        refuse $"Ask for each wave, with Estimand.withGroups {Mention.text panel.Time}."
    if selected && setup.Target.Needs.Standardised |> Option.exists (_.Covariates >> holdsTime >> not) then
        refuse
            $"Add {panel.Time} to the outcome model, or ask for each wave, with Estimand.withGroups {Mention.text panel.Time}."
    selected

/// A shared score is described once, on cells. Its probabilities differ by wave, and are left out.
let private scoreFits
    (make: Intervals.Maker)
    (people: Sample)
    (stages: float array array array)
    (steps: WaveStep list)
    (solved: FittedScores)
    =
    let describe (sample: Sample) (index: int) =
        ScoreFits.all
            make
            sample
            stages
            { solved with Scores = solved.Scores |> Map.filter (fun (own, _) _ -> own = index) }
    let fits, warnings =
        [ for step in steps do
              match step with
              | WaveStep.Alone index -> describe people index
              | WaveStep.Shared shared ->
                  let own, remote = describe (PersonWaves.sample shared.Frame people) shared.Model.Equation
                  [ for fit in own -> { fit with Probabilities = [] } ], remote ]
        |> List.unzip
    List.concat fits, List.truncate 3 (List.concat warnings)

/// Takes a value for each cell to one for each row of the data.
let private placed (panel: Panel) (rows: int) (values: float array) =
    let saved = Array.zeroCreate rows
    for cell in 0 .. values.Length - 1 do
        match panel.Timeline.RowOf[cell], panel.Kept with
        | -1, _ -> ()
        | row, Some kept -> saved[kept[row]] <- values[cell]
        | row, None -> saved[row] <- values[cell]
    saved

let private savedWeights (panel: Panel) (rows: int) (cells: Sample) (pipeline: Pipeline) (run: Run) =
    let sample = { Sample.reweighted None cells.Sampling cells with Pace = Sweep.uncancelled cells.Pace }
    let weights = Array.zeroCreate (Frame.size cells.Frame)
    for cell, weight in Array.zip pipeline.Rows (Score.weightsOn sample run.Fitted.Stack pipeline.Rows run.Weigh) do
        weights[cell] <- weight
    placed panel rows weights

/// What the user should know of how the waves were used.
let private notes (given: Map<string, Formula>) (setup: LongSetup) (pipeline: LongPipeline) : Warning list =
    let panel, plan, frame = setup.Panel, pipeline.Wide.Prepared.Plan, pipeline.Cells
    let isFitted (index: int) =
        not (pipeline.Wide.Prepared.Models[index].Value |> List.forall _.IsCertain)
    let unshared =
        [ for step in pipeline.Steps do
              match step with
              | WaveStep.Alone index when isFitted index -> yield! SharedScores.family panel plan.Equations[index]
              | _ -> () ]
        |> List.filter panel.Unrolled.Schedule.Varying.Contains
    let complete = Frame.count (Frame.complete (Target.variables setup.Target) frame) frame
    let unused = complete - Frame.countRows pipeline.OnCells.Rows frame
    [ for name in given.Keys do
          if
              not (plan.Equations |> List.exists (SharedScores.family panel >> List.contains name))
              && (Graph.scoreModel name panel.Unrolled.Template).IsNone
          then
              { Code = "unused-score"
                Message = $"The score model for {name} was not used: this answer does not need that score." }
      if not unshared.IsEmpty then
          { Code = "unshared-score"
            Message =
              $"Each wave has its own score for {Words.listed (Words.sorted unshared)}, because under this graph their equations cannot be added up over the waves." }
      if setup.First > 0 then
          { Code = "first-waves"
            Message =
              $"The question has a lag, so it is answered from {panel.Time} {panel.Timeline.Labels[setup.First]} on." }
      if
          unused > 0.0
          && Graph.edges panel.Unrolled.Template
             |> List.exists (fun edge ->
                 edge.Kind.IsCauses && (Unrolled.lagOf panel.Unrolled.Template edge.From).Steps > 0)
      then
          { Code = "unused-rows"
            Message =
              $"""{Words.counted unused "complete row"} could not be used, because a value that the weights need is missing at that wave or an earlier one. If a value matters only where it was recorded, draw seen(lag(x)) in place of lag(x), and those who return will count.""" } ]

let private repeated (setup: LongSetup) (pipeline: LongPipeline) (cells: Sample) (run: Run) : RepeatedMeasures =
    let timeline, frame, parameters = setup.Panel.Timeline, pipeline.Cells, run.Fitted.Stack.Parameters
    let weights (batch: Batch) = fst (run.Weigh parameters batch Kernels.ones false)
    let outcome, waves = WaveSummaries.create (setup.Estimand, setup.Target) setup.Panel cells weights pipeline.Waves
    let correlation (model: Gee) =
        let weights = Score.weightsOn cells run.Fitted.Stack pipeline.OnCells.Rows run.Weigh
        Gee.correlation model cells weights (Array.last run.Target.Stack.Parameters)
    let mutable absent = 0.0
    for cell in 0 .. timeline.RowOf.Length - 1 do
        if timeline.RowOf[cell] < 0 then
            absent <- absent + (if frame.Frequency.IsSome then frame.Frequency.Value[cell] else 1.0)
    RepeatedMeasures
        { People = Frame.total setup.Wide.Sample.Frame
          AbsentRows = absent
          Outcome = outcome
          Waves = waves
          Correlation = LongPipeline.gee setup frame pipeline.OnCells.Rows |> Option.map correlation
          Wide = setup.Panel.Wide }

/// The same equations on the cells where the question's variables are all seen, with no weights.
let private completeCases (setup: LongSetup) (cells: Frame) : Target =
    let bind (_: Frame) (_: int array) =
        let bound =
            (LongPipeline.target setup).Bind
                cells
                (RowSet.toArray (Frame.complete (Target.variables setup.Target) cells))
        let solve (people: Sample) (weigh: Weigher) (stack: Stack) (earlier: TargetFit option) =
            let fit = bound.Solve (PersonWaves.sample cells people) weigh stack earlier
            { fit with Stack = PersonWaves.fold (Frame.size people.Frame) 0 fit.Stack }
        { bound with Solve = solve }
    { setup.Target with Outcomes = []; Given = []; Bind = bind }

/// Sharing a score is an assumption that the graph does not state.
let private identification (setup: LongSetup) (pipeline: LongPipeline) : Identification =
    let verdict = LongSetup.explain setup
    let sharing =
        [ for step in pipeline.Steps do
              match step with
              | WaveStep.Shared shared when shared.Fitted.Length > 1 ->
                  $"The score of {shared.Model.Indicator} is the same at every wave, apart from its terms in {setup.Panel.Time}."
              | _ -> () ]
    { verdict with Assumptions = verdict.Assumptions @ sharing }

let private weighted (rows: int) (setup: LongSetup) (plans: WavePlans) : AnswerParts =
    let options, wide, people = setup.Procedure.Options, setup.Wide, setup.Wide.Sample
    let given = SharedTerms.given options setup.Panel
    let cautions = snd (Setup.prepare plans.Plan wide) |> List.distinctBy _.Code
    let pipeline = LongPipeline.create given setup plans
    let isSelected = requireComparable setup pipeline
    let cells, outer, onCells =
        PersonWaves.sample pipeline.Cells people, LongPipeline.ofPeople pipeline, pipeline.OnCells
    let run = LongPipeline.run people None outer.Prepared pipeline
    let ofPeople = LongPipeline.folded people pipeline run
    let spread = Pipeline.spread people outer ofPeople
    let errors = StandardErrors.find setup.Procedure people outer ofPeople spread
    let estimates = StandardErrors.toEstimates options.Level outer.Bound spread.Values errors.Uncertainty
    let blank, waves = Fitting.blank setup.Estimand wide, float pipeline.Waves.Length
    let summary =
        { Weights.ofTarget cells onCells run with
            ExpectedSum = if isSelected then None else Some(waves * Sample.population people) }
    let scores, remote =
        scoreFits (Intervals.maker options.Level blank.DesignFreedom) people spread.Stages pipeline.Steps run.Fitted
    let route = if isSelected then { plans.Plan with Route = Route.Conditional } else plans.Plan
    { blank with
        Identification = lazy (identification setup pipeline)
        Rows = Frame.total pipeline.Cells
        Estimates = estimates
        Ratios = outer.Bound.Ratios spread.Values |> List.map (Estimates.ratio estimates)
        Reading = outer.Bound.Reading
        Exhibits = run.Target.Show { Fitting.showing wide spread with Place = placed setup.Panel rows }
        Variance = errors.Method
        Replicates = errors.Replicates
        Weighting =
            Some(AnswerWeights(plans.Plan, summary, scores, lazy (savedWeights setup.Panel rows cells onCells run)))
        RepeatedMeasures = Some(repeated setup pipeline cells run)
        Warnings =
            List.concat
                [ blank.Warnings
                  cautions
                  notes given setup pipeline
                  run.Fitted.Warnings
                  outer.Bound.Warnings
                  Categories.linearInScores setup.Estimand pipeline.Cells run.Fitted
                  Weights.extreme cells onCells run summary
                  remote
                  Weights.misfit people outer ofPeople (Weights.ofTarget people outer ofPeople)
                  Weights.trimmed cells onCells run
                  run.Target.Warnings()
                  Cautions.conditional wide.Query route outer.Bound
                  Cautions.augmented spread
                  Cautions.thin (min summary.Rows blank.Rows) estimates.Terms
                  errors.Warnings ] }
    |> Fitting.withCompleteCases (completeCases setup pipeline.Cells) wide

let answer (procedure: Procedure) (estimand: Estimand) (graph: Graph) (table: Table) : AnswerParts =
    let setup = LongSetup.create procedure estimand graph table
    LongSetup.explained setup.Panel (fun () ->
        match setup.Plans with
        | Ok plans -> weighted (Table.rowCount table) setup plans
        | Error query -> Fitting.notIdentified { setup.Wide with Query = query })
