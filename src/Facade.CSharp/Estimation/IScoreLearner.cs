namespace FlexMissing;

/// <summary>A flexible model for the scores, in place of logistic regression. It is cross-fitted, and called from several threads.</summary>
public interface IScoreLearner
{
    /// <summary>Learns the probability of being seen from the features.</summary>
    IScoreModel Fit(TrainingSet training);
}

/// <summary>A score that a learner has fitted.</summary>
public interface IScoreModel
{
    /// <summary>The probability of being seen, for each row.</summary>
    /// <param name="features">One list for each feature, in the order of training, with a value for each row.</param>
    double[] Predict(IReadOnlyList<IReadOnlyList<double>> features);
}

/// <summary>The rows that a learner fits a score to.</summary>
/// <param name="features">One list for each feature, with a value for each row.</param>
/// <param name="seen">Whether the indicator is 1 in each row.</param>
/// <param name="weights">The weight of each row.</param>
/// <param name="seed">The seed for anything random.</param>
public sealed class TrainingSet(IReadOnlyList<IReadOnlyList<double>> features, IReadOnlyList<bool> seen, IReadOnlyList<double> weights, int seed)
{
    /// <summary>One list for each feature, with a value for each row. Categories arrive as 0/1 columns.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Features { get; } = features;

    /// <summary>Whether the indicator is 1 in each row.</summary>
    public IReadOnlyList<bool> Seen { get; } = seen;

    /// <summary>The weight of each row, which the fit must respect.</summary>
    public IReadOnlyList<double> Weights { get; } = weights;

    /// <summary>The seed for anything random, so that results repeat.</summary>
    public int Seed { get; } = seed;

    /// <summary>The numbers of rows and features.</summary>
    public override string ToString() => $"{Seen.Count} rows of {Features.Count} features";
}
