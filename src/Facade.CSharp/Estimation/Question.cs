using Microsoft.FSharp.Core;

namespace FlexMissing;

/// <summary>The kind of regression, each with its usual link.</summary>
public enum Family
{
    /// <summary>Linear regression.</summary>
    Gaussian,

    /// <summary>Logistic regression.</summary>
    Binomial,

    /// <summary>Log-linear regression, for counts and rates.</summary>
    Poisson,
}

/// <summary>How an average treatment effect is estimated.</summary>
public enum Estimator
{
    /// <summary>Doubly robust: right if either the outcome model or the treatment model is.</summary>
    Aipw,

    /// <summary>Averages the outcome model's predictions.</summary>
    GFormula,

    /// <summary>Weights by the treatment model.</summary>
    Ipw,
}

/// <summary>The kinds of <see cref="Question"/>.</summary>
public enum QuestionKind
{
    /// <summary>A mean, shares or a joint table.</summary>
    Mean,

    /// <summary>Quantiles.</summary>
    Quantile,

    /// <summary>A regression.</summary>
    Regression,

    /// <summary>An average treatment effect.</summary>
    Effect,

    /// <summary>A moment condition of your own.</summary>
    Moment,
}

/// <summary>One row's contribution to a moment condition: a number for each parameter. It is called from several threads.</summary>
/// <param name="values">The row's values of the variables, in the order they were named.</param>
/// <param name="parameters">The parameters, in the order they were named.</param>
public delegate double[] MomentFunction(ReadOnlySpan<double> values, ReadOnlySpan<double> parameters);

/// <summary>What to estimate. Formulas and expressions are written as in R.</summary>
public sealed class Question
{
    private readonly string description;

    private Question(QuestionKind kind, string description, Core.Question inner) => (Kind, this.description, Inner) = (kind, description, inner);

    /// <summary>The kind of question.</summary>
    public QuestionKind Kind { get; }

    /// <summary>The family of a regression; null for other questions.</summary>
    public Family? Family { get; private init; }

    internal Core.Question Inner { get; }

    /// <summary>The mean of a number, the shares of a category, or the joint table <c>A:B</c>.</summary>
    /// <param name="expression">A column, or an expression of columns.</param>
    /// <param name="by">The columns whose groups are estimated apart.</param>
    public static Question Mean(string expression, IEnumerable<string>? by = null)
    {
        ArgumentNullException.ThrowIfNull(expression);
        var groups = (by ?? []).ToFSharp();
        return new(QuestionKind.Mean, $"Mean of {expression}{Within(groups)}", Core.Question.NewMean(expression, groups));
    }

    /// <summary>Quantiles of a number.</summary>
    /// <param name="expression">A column, or an expression of columns.</param>
    /// <param name="probabilities">Each between 0 and 1; by default, the median alone.</param>
    /// <param name="by">The columns whose groups are estimated apart.</param>
    public static Question Quantile(string expression, IEnumerable<double>? probabilities = null, IEnumerable<string>? by = null)
    {
        ArgumentNullException.ThrowIfNull(expression);
        var groups = (by ?? []).ToFSharp();
        return new(QuestionKind.Quantile, $"Quantiles of {expression}{Within(groups)}", Core.Question.NewQuantile(expression, (probabilities ?? [0.5]).ToFSharp(), groups));
    }

    /// <summary>A regression, such as <c>Y ~ X + I(X^2)</c>.</summary>
    public static Question Regression(string formula, Family family = FlexMissing.Family.Gaussian)
    {
        ArgumentNullException.ThrowIfNull(formula);
        var name = family switch { FlexMissing.Family.Binomial => "Logistic", FlexMissing.Family.Poisson => "Poisson", _ => "Linear" };
        return new(QuestionKind.Regression, $"{name} regression {formula}", Core.Question.NewRegression(formula, ToCore(family))) { Family = family };
    }

    /// <summary>The average effect of a binary treatment, with both potential means and their ratio.</summary>
    /// <param name="outcomeModel">As in <c>Y ~ A * Z</c>.</param>
    /// <param name="treatment">The treatment's column.</param>
    /// <param name="treatmentModel">As in <c>A ~ Z</c>; by default, the outcome model's terms that do not hold the treatment.</param>
    /// <param name="estimator">How the two models are used.</param>
    /// <param name="family">Of the outcome model; by default binomial for an outcome with two values, and Gaussian otherwise.</param>
    public static Question Effect(string outcomeModel, string treatment, string? treatmentModel = null, Estimator estimator = Estimator.Aipw, Family? family = null)
    {
        ArgumentNullException.ThrowIfNull(outcomeModel);
        ArgumentNullException.ThrowIfNull(treatment);
        var (rule, name) = estimator switch
        {
            Estimator.GFormula => (Core.Estimator.GFormula, "g-formula"),
            Estimator.Ipw => (Core.Estimator.Ipw, "treatment weighting"),
            _ => (Core.Estimator.Aipw, "doubly robust"),
        };
        var effect = new Core.EffectQuestion(outcomeModel, treatment, treatmentModel.ToOption(), rule, (family is { } given ? ToCore(given) : null).ToOption());
        return new(QuestionKind.Effect, $"Effect of {treatment} in {outcomeModel} ({name})", Core.Question.NewEffect(effect));
    }

    /// <summary>The parameters at which a smooth moment has mean zero. No derivative is needed.</summary>
    /// <param name="variables">The numeric columns that the moment reads.</param>
    /// <param name="parameters">Each parameter's name and starting value.</param>
    /// <param name="moment">One row's contribution.</param>
    public static Question Moment(IEnumerable<string> variables, IEnumerable<(string Name, double Start)> parameters, MomentFunction moment)
    {
        ArgumentNullException.ThrowIfNull(moment);
        var condition = new Core.MomentCondition(
            variables.ToFSharp(),
            parameters.Select(parameter => parameter.ToTuple()).ToFSharp(),
            FuncConvert.FromFunc<double[], double[], double[]>((values, theta) => moment(values, theta)));
        return new(QuestionKind.Moment, $"Moment condition on {string.Join(", ", condition.Variables)}", Core.Question.NewMoment(condition));
    }

    /// <summary>The question in words.</summary>
    public override string ToString() => description;

    private static string Within(IReadOnlyCollection<string> groups) => groups.Count == 0 ? "" : $" by {string.Join(", ", groups)}";

    private static Core.Family ToCore(Family family) => family switch
    {
        FlexMissing.Family.Binomial => Core.Family.Binomial,
        FlexMissing.Family.Poisson => Core.Family.Poisson,
        _ => Core.Family.Gaussian,
    };
}
