namespace FlexMissing.Core

/// The kind of regression, each with its usual link.
[<RequireQualifiedAccess>]
type Family =
    | Gaussian
    | Binomial
    | Poisson

/// How an average treatment effect is estimated.
[<RequireQualifiedAccess>]
type Estimator =
    /// Averages the outcome model's predictions.
    | GFormula
    /// Weights by the treatment model.
    | Ipw
    /// Right if either model is.
    | Aipw

/// The average effect of a binary treatment.
type EffectQuestion =
    {
        /// The outcome model, as in "Y ~ A * Z".
        Outcome: string
        Treatment: string
        /// As in "A ~ Z". By default, the outcome model's terms that do not hold the treatment.
        TreatmentModel: string option
        Estimator: Estimator
        /// By default binomial for an outcome with two values, and Gaussian otherwise.
        Family: Family option
    }

/// Parameters defined by E[moment(values, parameters)] = 0. No derivative is needed, but the moment must be smooth.
[<NoComparison; NoEquality>]
type MomentCondition =
    {
        /// Numeric columns, whose values in one row are the moment's first argument.
        Variables: string list
        /// Each parameter's name and starting value.
        Parameters: (string * float) list
        /// Gives one number for each parameter. It is called from several threads, and must not keep its arguments.
        Moment: float array -> float array -> float array
    }

/// What to estimate.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type Question =
    /// The mean of a number, the shares of a category, or the joint table "A:B", within the groups of `by`.
    | Mean of expression: string * by: string list
    | Quantile of expression: string * probabilities: float list * by: string list
    | Regression of formula: string * family: Family
    | Effect of EffectQuestion
    | Moment of MomentCondition
