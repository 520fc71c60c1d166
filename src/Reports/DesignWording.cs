using static FlexMissing.Reports.Wording;

namespace FlexMissing.Reports;

/// <summary>Says which rows an answer is about, and how its standard errors were found.</summary>
internal static class DesignWording
{
    public static string? Subset(AnalysisOptions options) =>
        options.Subset is { } condition ? $"Subset: {Printable(condition)}; the graph is taken to hold within it." : null;

    public static string Errors(Fit fit)
    {
        var options = fit.Analysis.Options;
        string?[] parts =
        [
            Method(fit),
            options.Weight is { } weight ? $"sampling weights {weight}" : options.Fpc.Count > 0 ? "sampling weights from the sampling fractions" : null,
            options.Cluster is { } cluster ? $"clusters {string.Join(", then ", options.LaterClusters.Prepend(cluster))}" : null,
            options.Strata is null ? null : $"strata {options.Strata}",
            options.Fpc.Count > 0 ? $"finite population corrections {Listed(options.Fpc)}" : null,
            options.LoneCluster == LoneCluster.Refuse ? null : $"lone clusters: {options.LoneCluster.ToString().ToLowerInvariant()}",
            Freedom(fit),
        ];
        var scores = options.ReplicateWeights is not null && fit.Scores.Count > 0 ? " The scores' own errors take the rows as independent." : "";
        return $"Standard errors: {string.Join("; ", parts.OfType<string>())}.{scores}";
    }

    public static string? Replicates(Fit fit) =>
        fit.Replicates is var (succeeded, failed) ? $"{Counted(succeeded, "replicate")}{(failed > 0 ? $" ({Count(failed)} more failed)" : "")}" : null;

    public static bool HasFreedomByTerm(Fit fit) => fit.Estimates.Any(estimate => estimate.DegreesOfFreedom != fit.DegreesOfFreedom);

    private static string Method(Fit fit)
    {
        var options = fit.Analysis.Options;
        var name = fit.Variance switch
        {
            "corrected" when options.Variance == VarianceMethod.Auto => $"corrected, since few {(options.Cluster is null ? "rows" : "clusters")} carry some estimate",
            "corrected" => "corrected for small samples",
            "replicates" => $"replicate weights {options.ReplicateWeights}{(options.ReplicateMethod is { } method ? $" ({method.ToString().ToLowerInvariant()})" : "")}",
            var other => other,
        };
        return Replicates(fit) is { } replicates ? $"{name}, {replicates}" : name;
    }

    private static string? Freedom(Fit fit) =>
        HasFreedomByTerm(fit) ? "t on each estimate's df"
        : fit.DegreesOfFreedom is { } freedom ? $"t on {Count(freedom)} df"
        : null;
}
