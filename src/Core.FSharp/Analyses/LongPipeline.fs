namespace FlexMissing.Core

/// All that an analysis of long data fits. The target is solved on cells, and its equations are then those of people.
[<NoComparison; NoEquality>]
type internal LongPipeline =
    {
        Steps: WaveStep list
        Waves: WaveRows list
        /// Those that an effect is averaged over, if they are not its own.
        Everyone: WaveRows list
        /// The frame of the question's variables.
        Cells: Frame
        /// The target on cells, whose one weight is the product of each wave's scores.
        OnCells: Pipeline
        /// The scores of the wide table, and the last wave's rows. `LongPipeline.ofPeople` runs it.
        Wide: Pipeline
    }

module internal LongPipeline =
    /// The key of the target's product of scores, which is no equation's.
    [<Literal>]
    let private Product = -1

    /// The indicator of the cells that an effect is averaged over.
    [<Literal>]
    let private Averaged = "the rows that stand for everyone"

    /// The effect's own cells again, as an indicator that is selected on and has no weight.
    [<Literal>]
    let private Selected = "the rows that are selected"

    /// The plan on cells. An effect that is averaged over other cells has a second product of scores.
    let private planOnCells (panel: Panel) (plan: Plan) : Plan =
        let own = SharedScores.counting Product plan
        match plan.Route with
        | Route.Product [ outcomes; covariates ] ->
            let second = { Indicator = Averaged; Source = Source.Equation Product }
            // Which rows are the effect's own may change with the wave, and with whatever decides it within one.
            let deciding = panel.Time :: Factored.selectedBy plan
            let template, target = own.Indicators.Head, { own.Target with Rows = Selected :: own.Target.Rows }
            { own with
                Indicators =
                    [ template
                      { template with Name = Averaged }
                      { template with Name = Selected; VariableParents = deciding } ]
                Target = target
                Route =
                    Route.Product
                        [ { outcomes with RecoveredBy = target }
                          { covariates with RecoveredBy = { Rows = [ Averaged ]; Weights = [ second ] } } ] }
        | _ -> own

    /// The working correlation's regression, if one was asked for.
    let gee (setup: LongSetup) (frame: Frame) (rows: int array) : Gee option =
        match setup.Estimand.Subject, LongSetup.correlation setup.Procedure with
        | Subject.Regression text, (Correlation.Exchangeable | Correlation.Ar1 as correlation) ->
            let family = defaultArg setup.Estimand.Family Family.Gaussian
            Some
                { Regression = Regressions.model "the regression" family (Formula.parse text) frame rows
                  Correlation = correlation
                  People = setup.Panel.Timeline.People
                  First = setup.First
                  Waves = setup.Panel.Timeline.Labels.Length }
        | _ -> None

    /// The question on cells.
    let target (setup: LongSetup) : Target =
        let bind (frame: Frame) (rows: int array) =
            let independent = setup.Target.Bind frame rows
            match gee setup frame rows with
            | Some model -> Gee.bind model independent
            | None -> independent
        { setup.Target with Bind = bind }

    /// The scores that the waves do not share have the formula of their own wave.
    let private formulas (given: Map<string, Formula>) (panel: Panel) (plan: Plan) =
        [ for name in List.collect Plan.solves plan.Equations do
              let indicator, wave = defaultArg (panel.Unrolled.Origins.TryFind name) (name, 0)
              if given.ContainsKey indicator then
                  let formula, score = SharedTerms.atWave panel wave given[indicator], Plan.indicator name plan
                  match List.except (score.VariableParents @ score.IndicatorParents) (Formula.covariates formula) with
                  | [] -> name, formula
                  | unread ->
                      Refuse.input
                          $"The model of {indicator} reads {Words.listed unread}, which this answer must leave out of the score of {name}. Remove those terms." ]
        |> Map.ofList

    let create (given: Map<string, Formula>) (setup: LongSetup) (plans: WavePlans) : LongPipeline =
        let options, panel, people, plan = setup.Procedure.Options, setup.Panel, setup.Wide.Sample, plans.Plan
        let rowsOf (targets: (int * Weighting) list) =
            [ for wave, weighting in targets ->
                  let purpose = $"{panel.Time} {panel.Timeline.Labels[wave]}"
                  { Wave = wave
                    People = Binding.usableRows purpose (Plan.kept weighting) plan people.Frame
                    Weighting = weighting } ]
        let bare =
            PersonWaves.frame (fun wave -> wave >= setup.First) (Target.variables setup.Target) people.Frame panel
        let waves, everyone = rowsOf plans.Targets, rowsOf plans.Everyone
        let setOf = WaveWeights.cells panel.Timeline.People >> PersonWaves.setOf (Frame.size bare)
        let counted = setOf waves
        let apart = if everyone.IsEmpty then [] else [ Selected, counted; Averaged, setOf everyone ]
        let frame = { bare with Indicators = Map((SharedScores.Counted, counted) :: apart) }
        let prepared = Scores.prepare options (formulas given panel plan) people plan
        let onCells =
            Pipeline.create
                { options with Augment = false }
                (target setup)
                setup.Wide.Graph
                (PersonWaves.sample frame people)
                { prepared with Plan = planOnCells panel plan; Models = [||] }
        let augment =
            if options.Augment then
                Some(Augmentation.terms people (HiddenCauses.allowedFor plan setup.Wide.Graph) plan)
            else
                None
        { Steps = SharedScores.steps options.Link given people.Frame panel plan
          Waves = waves
          Everyone = everyone
          Cells = frame
          OnCells = onCells
          Wide = { onCells with Prepared = prepared; Rows = (List.last waves).People; Augment = augment } }

    /// The scores, and the target on cells.
    let run (people: Sample) (earlier: Run option) (prepared: Prepared) (pipeline: LongPipeline) : Run =
        let solved = SharedScores.solve people (earlier |> Option.map _.Fitted) prepared pipeline.Steps
        let add (given: Map<int * string, Score>) (name: string, waves: WaveRows list) =
            let count = Frame.size pipeline.Cells / Frame.size people.Frame
            if waves.IsEmpty then
                given
            else
                given.Add((Product, name), WaveWeights.create people solved count waves)
        let products = [ SharedScores.Counted, pipeline.Waves; Averaged, pipeline.Everyone ]
        let start = { solved with Given = List.fold add solved.Given products }
        let onCells = { pipeline.OnCells with Prepared = { pipeline.OnCells.Prepared with Solved = start } }
        Pipeline.run (PersonWaves.sample pipeline.Cells people) earlier onCells

    /// The same run with the equations of people, and the last wave's weights.
    let folded (people: Sample) (pipeline: LongPipeline) (run: Run) : Run =
        let weigh =
            Score.weigher (
                pipeline.Wide.Prepared.Plan.Target.Weights |> List.map (FittedScores.score people.Frame run.Fitted)
            )
        let stack = PersonWaves.fold (Frame.size people.Frame) (Stack.next run.Fitted.Stack) run.Target.Stack
        { run with
            Untrimmed = weigh
            Weigh = weigh
            Cap = None
            Target = { run.Target with Stack = stack } }

    /// An ordinary pipeline on the sample of people, for standard errors of any kind.
    let ofPeople (pipeline: LongPipeline) : Pipeline =
        { pipeline.Wide with
            Runner = Some(fun people earlier prepared -> run people earlier prepared pipeline |> folded people pipeline) }
