/// The pattern equations of one step of the block rule (docs/estimation.md, "Blocks").
module internal FlexMissing.Core.BlockScores

/// One step of the block rule, with its scores and those known before it.
[<NoComparison; NoEquality>]
type private Block =
    { Frame: Frame
      Step: BlockEquation
      Known: ScoreRef -> Score
      Weights: Score list
      Members: FittedScore list }

let private rowsWith (block: Block) (ones: string list) (zeros: string list) =
    RowSet.toArray (Frame.pattern (Plan.kept block.Step.Weighting @ ones) (block.Step.Missing @ zeros) block.Frame)

let private atZero (missing: string list) : Held = [ for name in missing -> name, 0.0 ]

/// For one score and one set of missing indicators: the rows that show the pattern, less the complete rows that stand
/// for them. Both are multiplied by the score's terms and by `factors`, and go to the equations from `first` on.
let private patternParts (block: Block) (own: FittedScore) (missing: string list) (factors: Factor list) (first: int) =
    let step, known, rows, held = block.Step, block.Known, rowsWith block, atZero missing
    let columns batch =
        Glm.pick own.Placed.Value.Glm.Kept (own.Model.Regression.Design.Columns batch held)
    let instrument = factors @ List.map Score.inverse block.Weights
    let odds (score: Score) =
        [ { Score = score
            Held = held
            Seen = not (List.contains score.Indicator (missing @ step.Missing))
            Inverse = false }
          { Score = score
            Held = []
            Seen = not (List.contains score.Indicator step.Missing)
            Inverse = true } ]
    let standIn =
        List.collect odds (List.map _.Score block.Members @ List.map known step.Forward)
        @ List.map (known >> Score.inverse) step.Lifted
    [ EquationForms.monomial (rows (List.except missing step.Block) missing) first 1.0 instrument columns
      EquationForms.monomial
          (rows (step.Block @ List.map (fun (score: ScoreRef) -> score.Indicator) step.Lifted) [])
          first
          -1.0
          (instrument @ standIn)
          columns ]

/// Each score's patterns, times that score, added up: as many equations as parameters.
let private summed (plan: Plan) (block: Block) (fitted: FittedScore list) : Part list =
    [ for own in fitted do
          for missing in Plan.patternsFor own.Model.Indicator block.Step plan do
              let score = { Score = own.Score; Held = atZero missing; Seen = true; Inverse = false }
              yield! patternParts block own missing [ score ] own.Placed.Value.First ]

/// Each pattern's equations by themselves, with the size of their noise. The true scores solve them all, where a false
/// root of the sums does not.
let private apart (sample: Sample) (plan: Plan) (block: Block) (fitted: FittedScore list) : Part list * float array =
    let mass (rows: int array) =
        Array.sum (Score.weightsOn sample Stack.empty rows (Score.weigher []))
    let least = 1e-3 * mass (rowsWith block [] [])
    let parts, units = ResizeArray<Part>(), ResizeArray<float>()
    for own in fitted do
        let fit, score = own.Placed.Value.Glm, Plan.indicator own.Model.Indicator plan
        for missing in Plan.patterns block.Step do
            if List.contains score.Name missing && List.except score.Reads missing = missing then
                let noise = sqrt (least + mass (rowsWith block (List.except missing block.Step.Block) missing))
                parts.AddRange(patternParts block own missing [] units.Count)
                units.AddRange(Glm.pick fit.Kept fit.Ranges |> Array.map ((*) noise))
    List.ofSeq parts, units.ToArray()

/// Each score starts from its plain regression, which also settles the terms that drop out.
let private start
    (sample: Sample)
    (earlier: FittedScores option)
    (weigh: Weigher)
    (models: ScoreModel list)
    (solved: FittedScores)
    =
    let stage = Stack.next solved.Stack
    let place (first: int) (model: ScoreModel) =
        if model.IsCertain then
            (TreeScore.certain weigh model, []), first
        else
            let fit, warnings = TreeScore.regress sample earlier weigh model solved.Stack
            let score = Score.ofGlm model.Indicator stage first model.Regression fit
            ({ Model = model
               Score = score
               Weigh = weigh
               Placed = Some { Glm = fit; Stage = stage; First = first } },
             warnings),
            first + fit.Kept.Length
    List.mapFold place 0 models |> fst |> List.unzip

let solve
    (sample: Sample)
    (earlier: FittedScores option)
    (plan: Plan)
    (step: BlockEquation, divisors: Score list)
    (models: ScoreModel list)
    (solved: FittedScores)
    : FittedScores =
    if step.Block.Length > Limits.EstimatedBlock then
        Refuse.data
            Shortfall.TooLarge
            $"This needs the scores of {Words.listed step.Block} solved together, and at most {Limits.EstimatedBlock} can be. Ask about fewer variables, or let variables that go missing together share an indicator."
    let known = FittedScores.score sample.Frame solved
    let complete =
        Frame.pattern
            (Plan.kept step.Weighting
             @ step.Block
             @ List.map (fun (score: ScoreRef) -> score.Indicator) step.Lifted)
            step.Missing
            sample.Frame
    FittedScores.supported sample (RowSet.toArray complete) (step.Weighting.Weights @ step.Lifted) solved
    |> ignore
    let weights = List.map known step.Weighting.Weights @ divisors
    let members, warnings = start sample earlier (Score.weigher weights) models solved
    let block = { Frame = sample.Frame; Step = step; Known = known; Weights = weights; Members = members }
    let fitted =
        members
        |> List.filter (fun own -> own.Placed |> Option.exists (fun placed -> placed.Glm.Kept.Length > 0))
    let over (part: FittedScore -> Glm -> 'T array) =
        Array.concat [ for own in fitted -> part own own.Placed.Value.Glm ]
    let stage =
        { Subject = "the scores of " + Words.listed step.Block
          Terms =
            over (fun own fit ->
                Glm.pick fit.Kept own.Model.Regression.Design.Names
                |> Array.map (fun term -> own.Model.Indicator + " ~ " + term))
          Parts = summed plan block fitted }
    let ranges = over (fun _ fit -> Glm.pick fit.Kept fit.Ranges)
    let regressions = over (fun _ fit -> fit.Coefficients)
    let solveFrom start =
        Stack.solve sample (fun _ -> Glm.reach ranges) stage start solved.Stack
    let nearerStart () =
        let parts, units = apart sample plan block fitted
        let system: LeastSquaresStart.System =
            { Stage = { stage with Terms = Array.create units.Length ""; Parts = parts }
              Units = units
              Ranges = ranges }
        LeastSquaresStart.find sample system regressions solved.Stack
    // With strong effects the plain regressions can be too far out for Newton's method.
    let stack =
        match Refuse.catch (fun () -> solveFrom regressions) with
        | Ok found -> found
        | Error _ -> solveFrom (nearerStart ())
    List.foldBack
        FittedScores.add
        members
        { solved with Stack = stack; Warnings = solved.Warnings @ List.concat warnings }
