namespace FlexMissing.Core

/// An estimand on one completed data set.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type internal CompletedFit = { Bound: BoundTarget; Found: Estimates; Errors: StandardErrors; Doubts: Warning list }

/// Analyses a completed data set as any data without gaps are, so every estimand and survey design comes with it.
module internal ImputedAnalysis =
    /// The options less all that concerns the gaps, for one thread.
    let private procedureOf (procedure: Procedure) : Procedure =
        let options = procedure.Options
        { options with
            Rules = Rules.standard
            Scores = []
            Frequency = None
            Augment = false
            Trim = None
            Impute = None
            Rounds = None
            Delta = None
            Sensitivity = []
            Threads = Some 1
            Progress = ignore }
        |> Procedure.resolve Task.Estimate procedure.Request.Estimand

    /// Knots, cut points and scalings are set by the rows where a variable counts as seen. Counting only the recorded
    /// rows gives a coefficient the same meaning in every imputation, and in weighting.
    let private onRecorded (recorded: Frame) (target: Target) : Target =
        let bind (frame: Frame) (rows: int array) =
            let anchored = { frame with Loaded = System.Collections.Concurrent.ConcurrentDictionary() }
            for name in Target.variables target do
                anchored.Loaded[name] <- Frame.column name frame, Frame.seen name recorded
            target.Bind anchored rows
        { target with Bind = bind }

    let private fitOf (procedure: Procedure) (sample: Sample) (pipeline: Pipeline) (run: Run) : CompletedFit =
        let estimates, errors = StandardErrors.estimates procedure sample pipeline run
        { Bound = pipeline.Bound
          Found = estimates
          Errors = errors
          Doubts = pipeline.Bound.Warnings @ run.Target.Warnings() @ errors.Warnings }

    /// The analysis of any completion of a layout's rows. `people` is the frame that was imputed.
    let prepare
        (given: Procedure)
        (estimand: Estimand)
        (layout: ImputedLayout)
        (people: Frame)
        : Table -> CompletedFit =
        let procedure, target = procedureOf given, Targets.forTable layout.Original estimand
        let noGaps = Graph.create [] [] |> Refuse.orRaise
        match layout.Panel with
        | None ->
            let anchored = onRecorded people target
            fun table ->
                let setup = Setup.create procedure (Some anchored) noGaps table
                let started = Fitting.start anchored setup setup.Plan.Value
                fitOf procedure setup.Sample started.Pipeline started.Run
        | Some panel ->
            let first = Lag.longest (Target.variables target)
            let anchored = onRecorded (PersonWaves.frame ((<=) first) (Target.variables target) people panel) target
            fun table ->
                let setup = { LongSetup.create procedure estimand noGaps table with Target = anchored }
                let plans =
                    setup.Plans
                    |> Result.defaultWith (fun query -> Fitting.notIdentified { setup.Wide with Query = query })
                let pipeline = LongPipeline.ofPeople (LongPipeline.create Map.empty setup plans)
                fitOf procedure setup.Wide.Sample pipeline (Pipeline.run setup.Wide.Sample None pipeline)
