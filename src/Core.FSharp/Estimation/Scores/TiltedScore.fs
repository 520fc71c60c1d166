namespace FlexMissing.Core

/// A column whose own value moves the log odds that it is recorded.
[<NoComparison; NoEquality>]
type internal TiltTerm =
    {
        /// Read only where it is seen.
        Values: Reader
        /// 1 on the rows that it applies to.
        Within: Reader
        Delta: float
    }

/// Self-censoring of a fixed strength in one score: logit(score) = logit(its model) + the sum of delta * values.
[<NoComparison; NoEquality>]
type internal Tilt =
    {
        Indicator: string
        Terms: TiltTerm list
        /// Make the weights restore the model's terms exactly. Otherwise the equations are those that give the plain
        /// logistic fit at delta = 0.
        Calibrated: bool
    }

/// Solves a score under self-censoring of a fixed strength.
module internal TiltedScore =
    let isIdle (tilt: Tilt) : bool =
        not tilt.Calibrated && tilt.Terms |> List.forall (fun term -> term.Delta = 0.0)

    /// The tilt's log odds, 0 at a gap. Each term is centred, so that where the variable has its zero does not matter.
    let private logOdds (sample: Sample) (tilt: Tilt) (model: ScoreModel) (seen: int array) : Reader =
        let centre (term: TiltTerm) =
            let sums =
                Sweep.sum sample.Pace seen 2 (fun sums batch ->
                    let counts =
                        Kernels.multiply batch (Kernels.weights batch sample.Frame.Frequency) (term.Within batch [])
                    Kernels.addDots batch sums 0 counts [| Kernels.ones; term.Values batch [] |])
            if model.Formula.Intercept && sums[0] > 0.0 then sums[1] / sums[0] else 0.0
        let centred = [ for term in tilt.Terms -> term, centre term ]
        fun batch held ->
            let shift (term: TiltTerm, middle: float) =
                Kernels.multiply
                    batch
                    (term.Within batch held)
                    (Kernels.affine batch (-term.Delta * middle) term.Delta (term.Values batch held))
            centred |> List.map shift |> List.reduce (Kernels.add batch) |> Kernels.withoutGaps batch

    /// With p the model's probability and s the tilt: p e^s / (1 - p + p e^s). It is a shift in log odds whatever the link.
    let private shifted (shift: Reader) (score: Score) : Score =
        let read parameters batch held withGradient =
            let probability, gradients = score.Read parameters batch held withGradient
            let odds = Kernels.exponential batch (shift batch held)
            let raised = Kernels.multiply batch probability odds
            let total = Kernels.add batch (Kernels.affine batch 1.0 -1.0 probability) raised
            let chain (gradient: Gradient) =
                let slope = Kernels.ratio batch odds (Kernels.multiply batch total total)
                { gradient with Factor = Kernels.multiply batch gradient.Factor slope }
            Kernels.ratio batch raised total, List.map chain gradients
        { score with Read = read }

    /// The sum of factors * columns * (R / score - 1), which reads the variable only where it is seen.
    let balance
        (seen: int array, missing: int array)
        (factors: Factor list)
        (score: Score)
        (columns: Batch -> float array array)
        : Part list =
        let odds = [ Score.inverse score; Score.chance false score ]
        [ EquationForms.monomial seen 0 1.0 (factors @ odds) columns
          EquationForms.monomial missing 0 -1.0 factors columns ]

    /// The plain fit, with its intercept moved so that the seen rows stand for about as many missing ones as before.
    let private startFor (sample: Sample) (shift: Reader) (model: ScoreModel) (fit: Glm) (seen: int array) =
        if model.Formula.Intercept && Array.contains 0 fit.Kept then
            let sums =
                Sweep.sum sample.Pace (RowSet.spaced 20000 seen) 2 (fun sums batch ->
                    let odds = Kernels.exponential batch (Kernels.affine batch 0.0 -1.0 (shift batch []))
                    Kernels.addDots
                        batch
                        sums
                        0
                        (Kernels.weights batch sample.Frame.Frequency)
                        [| Kernels.ones; odds |])
            let scale = if model.Regression.Likelihood.IsProbit then 0.5 else 1.0
            Array.updateAt 0 (fit.Coefficients[0] + scale * log (sums[1] / sums[0])) fit.Coefficients
        else
            fit.Coefficients

    /// Solves E[children's weights * terms * plain score * (R / tilted score - 1)] = 0, without the plain score if calibrated.
    let solve
        (sample: Sample)
        (tilt: Tilt)
        (children: Score list)
        (untilted: FittedScore, placed: Placed)
        (solved: FittedScores)
        : FittedScores =
        let model, stage = untilted.Model.Regression, Stack.next solved.Stack
        let seen, missing = model.Rows |> Array.partition (Frame.isOne untilted.Model.Indicator sample.Frame)
        let shift = logOdds sample tilt untilted.Model seen
        let tilted = shifted shift (Score.ofGlm untilted.Model.Indicator stage 0 model placed.Glm)
        let columns batch =
            let all = model.Design.Columns batch []
            Glm.pick placed.Glm.Kept all |> Array.map (Glm.active batch placed.Glm.Limits all)
        let plain = if tilt.Calibrated then [] else [ Score.chance true untilted.Score ]
        let equations =
            { Subject = model.Subject
              Terms = Glm.pick placed.Glm.Kept model.Design.Names
              Parts = balance (seen, missing) (plain @ List.map Score.inverse children) tilted columns }
        let ranges, start =
            Glm.pick placed.Glm.Kept placed.Glm.Ranges, startFor sample shift untilted.Model placed.Glm seen
        let stack = Stack.solve sample (fun _ -> Glm.reach ranges) equations start solved.Stack
        FittedScores.add { untilted with Score = tilted } { solved with Stack = stack }
