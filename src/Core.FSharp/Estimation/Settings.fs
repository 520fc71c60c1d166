namespace FlexMissing.Core

open System.Threading

/// The link of the score models.
[<RequireQualifiedAccess>]
type Link =
    | Logit
    | Probit

/// The rows that a learner fits a score to.
[<NoComparison; NoEquality>]
type TrainingSet =
    {
        /// One array for each feature, with a value for each row. Categories arrive as 0/1 columns.
        Features: float array array
        Seen: bool array
        Weights: float array
        Seed: int
    }

/// Fits a score, and returns its probabilities for new feature columns. It is called from several threads.
type Learner = TrainingSet -> (float array array -> float array)

/// How standard errors are found.
[<RequireQualifiedAccess>]
type Variance =
    /// The stacked sandwich. With a learner there is none, and 100 bootstrap replicates stand in.
    | Sandwich
    | Bootstrap of replicates: int
    /// Leaves out each of about 100 groups of rows or clusters in turn.
    | Jackknife

/// A range of self-censoring to explore.
type SensitivityRange =
    {
        Variable: string
        /// Changes in the log odds of being recorded, for each unit of the variable.
        From: float
        To: float
        /// The conclusion is whether an interval excludes this value.
        Threshold: float
    }

/// How far long work has come.
type Progress = { Task: string; Completed: int; Total: int }

/// How to estimate. Start from `Settings.standard`.
[<NoComparison; NoEquality>]
type Settings =
    {
        Rules: Rules
        /// Score models, as in "R_Y ~ X + I(X^2)". The others have main effects.
        Scores: string list
        Link: Link
        /// Replaces the score models, and is cross-fitted.
        Learner: Learner option
        /// Numeric columns to read as categories.
        Categorical: string list
        /// The column that says how many times each row occurs.
        Frequency: string option
        /// The column of sampling weights.
        Weight: string option
        Cluster: string option
        Strata: string option
        Level: float
        Variance: Variance
        Seed: int
        /// Use the incomplete rows to tighten the estimate.
        Augment: bool
        /// Cap the weights at this quantile of theirs.
        Trim: float option
        Sensitivity: SensitivityRange option
        /// Results do not depend on it. None uses every core.
        Threads: int option
        Progress: Progress -> unit
        /// Cancelling raises OperationCanceledException.
        Cancellation: CancellationToken
    }

/// The usual settings.
module Settings =
    /// Main-effects logistic scores, independent rows, and 95% sandwich intervals.
    let standard: Settings =
        { Rules = Rules.standard
          Scores = []
          Link = Link.Logit
          Learner = None
          Categorical = []
          Frequency = None
          Weight = None
          Cluster = None
          Strata = None
          Level = 0.95
          Variance = Variance.Sandwich
          Seed = 1
          Augment = false
          Trim = None
          Sensitivity = None
          Threads = None
          Progress = ignore
          Cancellation = CancellationToken.None }
