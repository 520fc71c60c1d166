using Microsoft.ML.Trainers.FastTree;

namespace FlexMissing.Boosting;

/// <summary>One fitted tree, copied into arrays. A child below zero is the complement of a leaf's number.</summary>
internal sealed class Tree(RegressionTreeBase fitted, double weight)
{
    private readonly int[] feature = [.. fitted.NumericalSplitFeatureIndexes];
    private readonly float[] threshold = [.. fitted.NumericalSplitThresholds];
    private readonly int[] left = [.. fitted.LeftChild];
    private readonly int[] right = [.. fitted.RightChild];
    private readonly double[] leaves = [.. fitted.LeafValues.Select(value => value * weight)];

    public void AddTo(double[] sums, float[][] features)
    {
        for (var row = 0; row < sums.Length && feature.Length > 0; row++)
        {
            var node = 0;
            while (node >= 0)
            {
                node = features[feature[node]][row] <= threshold[node] ? left[node] : right[node];
            }

            sums[row] += leaves[~node];
        }
    }
}

/// <summary>A sum of trees, read as log odds.</summary>
internal sealed class Ensemble(Tree[] trees, Scale[] scales, double slope, double intercept) : IScoreModel
{
    /// <summary>Shifts the log odds so that the weighted scores add up to the weighted number seen.</summary>
    public static Ensemble Calibrated(Tree[] trees, double slope, TrainingRows rows)
    {
        var intercept = Math.Log(rows.ShareSeen / (1 - rows.ShareSeen));
        if (trees.Length > 0)
        {
            var sums = Sum(trees, rows.Features, rows.Count);
            intercept = 0;
            for (var (step, tries) = (1.0, 0); Math.Abs(step) > 1e-9 && tries < 50; tries++)
            {
                var (excess, spread) = (0.0, 0.0);
                for (var row = 0; row < sums.Length; row++)
                {
                    var score = Expit((slope * sums[row]) + intercept);
                    excess += rows.Weights[row] * ((rows.Seen[row] ? 1 : 0) - score);
                    spread += rows.Weights[row] * score * (1 - score);
                }

                step = Math.Clamp(excess / Math.Max(spread, double.Epsilon), -1, 1);
                intercept += step;
            }
        }

        return new(trees, rows.Scales, slope, intercept);
    }

    public double[] Predict(IReadOnlyList<IReadOnlyList<double>> features)
    {
        ArgumentNullException.ThrowIfNull(features);
        ArgumentOutOfRangeException.ThrowIfNotEqual(features.Count, scales.Length);
        float[][] scaled = [.. scales.Zip(features, (scale, values) => scale.Apply(values))];
        return Array.ConvertAll(Sum(trees, scaled, features.Count == 0 ? 0 : features[0].Count), sum => Expit((slope * sum) + intercept));
    }

    private static double[] Sum(Tree[] trees, float[][] features, int rows)
    {
        var sums = new double[rows];
        Array.ForEach(trees, tree => tree.AddTo(sums, features));
        return sums;
    }

    private static double Expit(double logOdds) => 1 / (1 + Math.Exp(-logOdds));
}
