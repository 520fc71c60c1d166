using Microsoft.ML;
using Microsoft.ML.Trainers.FastTree;

namespace FlexMissing.Boosting;

/// <summary>
/// Scores by gradient-boosted trees, for mechanisms with curves and interactions that a logistic model would miss.
/// A fit is weighted, uses one thread, and is the same every time. The defaults keep the scores smooth, since their
/// inverses are the weights.
/// </summary>
public sealed class BoostedTrees : IScoreLearner
{
    /// <summary>The number of trees.</summary>
    public int Trees { get; init => field = AtLeast(1, value); } = 60;

    /// <summary>The most leaves in a tree. Two allow no interaction.</summary>
    public int Leaves { get; init => field = AtLeast(2, value); } = 4;

    /// <summary>The share of each tree's full step that is taken, above 0 and at most 1.</summary>
    public double LearningRate
    {
        get;
        init => field = value is > 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(nameof(LearningRate), value, "Give a rate above 0 and at most 1.");
    } = 0.15;

    /// <summary>The fewest rows in a leaf; null for the square root of the number of rows.</summary>
    public int? RowsPerLeaf { get; init => field = value is { } rows ? AtLeast(1, rows) : null; }

    /// <inheritdoc/>
    /// <exception cref="BadInputException">The native tree library cannot be loaded on this machine.</exception>
    public IScoreModel Fit(TrainingSet training)
    {
        ArgumentNullException.ThrowIfNull(training);
        var rows = new TrainingRows(training);
        var rowsPerLeaf = RowsPerLeaf ?? Math.Max(10, (int)Math.Sqrt(rows.Count));
        var canSplit = training.Features.Count > 0 && rows.Count >= 2 * rowsPerLeaf && rows.ShareSeen is > 0 and < 1;
        return Ensemble.Calibrated(canSplit ? Grow(rows, rowsPerLeaf, training.Seed) : [], 2 * LearningRate, rows);
    }

    /// <summary>The settings.</summary>
    public override string ToString() => FormattableString.Invariant($"boosted trees ({Trees} of {Leaves} leaves, rate {LearningRate})");

    private static int AtLeast(int least, int value)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least);
        return value;
    }

    private Tree[] Grow(TrainingRows rows, int rowsPerLeaf, int seed)
    {
        var options = new FastTreeBinaryTrainer.Options
        {
            ExampleWeightColumnName = TrainingRows.WeightColumn,
            NumberOfTrees = Trees,
            NumberOfLeaves = Leaves,
            LearningRate = LearningRate,
            MinimumExampleCountPerLeaf = rowsPerLeaf,
            MaximumBinCountPerFeature = 64,
            NumberOfThreads = 1,
            Seed = seed & int.MaxValue,
            FeatureSelectionSeed = seed & int.MaxValue,
            FeatureFlocks = false,
            DiskTranspose = false,
            AllowEmptyTrees = true,
        };
        try
        {
            var ensemble = new MLContext(seed).BinaryClassification.Trainers.FastTree(options).Fit(rows).Model.SubModel.TrainedTreeEnsemble;
            return [.. ensemble.Trees.Select((tree, index) => new Tree(tree, ensemble.TreeWeights[index]))];
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw new BadInputException(
                "Boosted trees need the native FastTree library, which cannot be loaded here: it is built for x64 Linux, Windows and macOS. "
                + "Use --learner logistic with splines in --score, or run on such a machine.",
                failure);
        }
    }
}
