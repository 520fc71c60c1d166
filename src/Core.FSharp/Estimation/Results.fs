namespace FlexMissing.Core

/// An estimate with its standard error, interval and two-sided p-value against zero (against one for a ratio).
type Estimate =
    { Term: string; Value: float; StandardError: float; Lower: float; Upper: float; P: float }

/// A chi-square test, or an F test when it has denominator degrees of freedom. Df 0 means that nothing was testable.
type Test = { Name: string; Statistic: float; Df: int; DenominatorDf: float option; P: float }

/// The spread of some inverse probability weights. Rows are counted with their frequencies.
type WeightSummary =
    {
        Rows: float
        /// Kish's effective sample size.
        EffectiveRows: float
        /// The smallest score, or product of scores, that was divided by.
        SmallestScore: float
        /// The five largest weights, largest first.
        Largest: float list
        /// The sum of the weights, times any sampling weights.
        Sum: float
        /// What that sum should be near; none when the weights are not meant to restore the whole sample.
        ExpectedSum: float option
    }

/// One fitted score. A score fitted under two trees appears twice.
type ScoreFit =
    {
        Indicator: string
        /// Its index in the Plan.
        Equation: int
        /// The rows that it was fitted on.
        Rows: float
        /// On the scale of the link. Empty for a learner, and for a score that is always 1.
        Coefficients: Estimate list
        /// Terms left out as constant, aliased or separated.
        Dropped: string list
        /// The score at each combination of its parents, when they have at most 24.
        Probabilities: Estimate list
        /// The weights 1 / score on those of its rows where the indicator is 1.
        Weights: WeightSummary
    }

/// The estimates at one strength of self-censoring; none where the fit failed.
type SensitivityPoint = { Delta: float; Estimates: Estimate list }

/// The estimates across a range of self-censoring.
type Sensitivity =
    {
        Range: SensitivityRange
        Points: SensitivityPoint list
        /// For each term, the delta nearest 0 at which its interval starts or stops excluding the threshold.
        Tipping: (string * float option) list
    }

/// An answer. Only a fit that converged becomes one.
[<NoComparison; NoEquality>]
type Fit =
    {
        /// The graph as used: with the question's variables, and any forcing found in the data.
        Graph: Graph
        /// When it is not identified, the fit is a sensitivity analysis alone and has no estimates.
        Identification: Lazy<Identification>
        Plan: Plan
        Estimates: Estimate list
        /// Of the estimates, in their order.
        Covariance: float array array
        /// Odds ratios, rate ratios, or an effect's risk ratio.
        Ratios: Estimate list
        /// The same analysis of the rows where the question's variables are all seen; empty if that fails.
        CompleteCases: Estimate list
        /// For a regression, a Wald test of each term and of all of them.
        Tests: Test list
        /// For a regression, each term of the formula with the names of its coefficients.
        FormulaTerms: (string * string list) list
        Level: float
        /// Intervals are t on these, and normal when there are none.
        DegreesOfFreedom: float option
        /// Rows in the data, counted with their frequencies.
        Rows: float
        /// Of the target's weights, whose `Rows` are the rows used.
        Diagnostics: WeightSummary
        Scores: ScoreFit list
        /// Bootstrap or jackknife replicates that succeeded and that failed; none for the sandwich.
        Replicates: (int * int) option
        Sensitivity: Sensitivity option
        Warnings: Warning list
        /// One for each row of the data, times its sampling weight but not its frequency. 0 for a row not used.
        Weights: Lazy<float array>
    }

/// A variable's mean on the rows that stand in for an indicator's missing ones.
[<RequireQualifiedAccess>]
type Balance =
    {
        Indicator: string
        Term: string
        /// The mean that weighting should restore.
        Target: float
        Before: float
        After: float
        /// Differences from the target, in standard deviations.
        StandardizedBefore: float
        StandardizedAfter: float
    }

/// A graph and its score models, tested against the data.
[<NoComparison; NoEquality>]
type Check =
    {
        Graph: Graph
        /// Of the target law. The check covers the scores that can be fitted, whatever the verdict.
        Identification: Lazy<Identification>
        /// "overall", then one for each indicator that has something to test. Empty when the graph has nothing testable.
        Tests: Test list
        Balance: Balance list
        Scores: ScoreFit list
        Rows: float
        /// The conclusion in a sentence.
        Summary: string
        Warnings: Warning list
    }
