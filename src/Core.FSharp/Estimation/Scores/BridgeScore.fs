/// The score of a step of the bridge rule: its bridge function, and then the equation that this opens.
module internal FlexMissing.Core.BridgeScore

let private smoothness (indicator: string) (terms: Sieve) : Warning list =
    [ if not terms.Smooth.IsEmpty then
          { Code = "smooth-bridge"
            Message =
              $"The score of {indicator} rests on a bridge function, which is taken to be a smooth curve in {Words.listed terms.Smooth}. If being recorded changes abruptly with that, the estimate may be biased." } ]

let solve
    (sample: Sample)
    (earlier: FittedScores option)
    (plan: Plan)
    (step: BlockEquation, bridge: Bridge)
    (model: ScoreModel)
    (solved: FittedScores)
    : FittedScores =
    let frame, own, child = sample.Frame, step.Block, [ bridge.Crossed.Indicator ]
    let rows (ones: string list) (zeros: string list) =
        RowSet.toArray (Frame.pattern (Plan.kept step.Weighting @ ones) (step.Missing @ zeros) frame)
    let complete = rows (own @ child) []
    let supported (wanted: ScoreRef list) = FittedScores.supported sample complete wanted solved
    let weights, crossed =
        List.map Score.inverse (supported step.Weighting.Weights), (supported [ bridge.Crossed ]).Head
    let weigh = Score.product weights
    if model.IsCertain then
        FittedScores.add (TreeScore.certain weigh model) solved
    else
        let subject, (takes, heldAt) =
            "the bridge function of " + model.Indicator, Plan.bridgeVariables step bridge plan
        let problem: BridgeFunction.Problem =
            { Subject = subject
              Lacking = rows own child
              Complete = complete
              Weights = weights
              Crossed = crossed
              Terms = Sieve.create subject frame takes
              Instruments = Sieve.create subject frame heldAt }
        let across, bridged = BridgeFunction.solve sample problem solved.Stack
        // The plain regression is the start, and settles the terms that drop out.
        let fit, warnings = TreeScore.regress sample earlier weigh model bridged
        let index = Stack.next bridged
        let score = Score.ofGlm model.Indicator index 0 model.Regression fit
        let change =
            [ for next in supported step.Forward do
                  let held = Score.chance (not (List.contains next.Indicator step.Missing)) next
                  { held with Held = [ model.Indicator, 0.0 ] }
                  { held with Inverse = true } ]
        let part (among: int array) (sign: float) (factors: Factor list) =
            EquationForms.monomial among 0 sign (factors @ weights) (fun batch ->
                Glm.pick fit.Kept (model.Regression.Design.Columns batch []))
        let stage =
            { Subject = model.Regression.Subject
              Terms = Glm.pick fit.Kept model.Regression.Design.Names
              Parts =
                [ part (rows [] (own @ child)) 1.0 [ Score.chance true score ]
                  part (rows child own) 1.0 [ Score.chance true score; Score.chance true across ]
                  part
                      complete
                      -1.0
                      ([ Score.chance false score; Score.chance true across; Score.inverse crossed ] @ change) ] }
        { solved with
            Stack =
                Stack.solve sample (fun _ -> Glm.reach (Glm.pick fit.Kept fit.Ranges)) stage fit.Coefficients bridged
            Warnings = solved.Warnings @ warnings @ smoothness model.Indicator problem.Terms }
        |> FittedScores.add
            { Model = model
              Score = score
              Weigh = weigh
              Placed = Some { Glm = fit; Stage = index; First = 0 } }
