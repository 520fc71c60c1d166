using static FlexMissing.Reports.Wording;

namespace FlexMissing.Reports;

/// <summary>The sentences of the methods paragraph on the model, the sample's design and the standard errors.</summary>
internal static class MethodsSentences
{
    private const int MostAssumptions = 4;

    public static string Graph(Fit fit)
    {
        const string Opening = "We stated our assumptions about why values were missing in a missingness graph (Mohan and Pearl 2021).";
        var causes = fit.Identification.Assumptions.Where(line => line.StartsWith("Whether ", StringComparison.Ordinal)).ToList();
        var reliance = fit.Identification.Assumptions.Where(line => line.StartsWith("This answer relies on", StringComparison.Ordinal)).Select(line => $" The result{line["This answer".Length..]}");
        var stated = causes.Count is 0 or > MostAssumptions ? ""
            : $" We assumed that {string.Join("; and that ", causes.Select(line => $"w{line[1..^1].Replace(", and on nothing else in the graph", " alone", StringComparison.Ordinal)}"))}.";
        return Opening + stated + string.Concat(reliance);
    }

    public static string? RepeatedMeasures(Fit fit)
    {
        var options = fit.Analysis.Options;
        var correlation = options.Correlation switch { Correlation.Exchangeable => "an exchangeable", Correlation.Ar1 => "an AR(1)", _ => "an independence" };
        var equations = fit.Question.Kind == QuestionKind.Regression ? $", by generalised estimating equations (GEE) with {correlation} working correlation" : "";
        return options.Id is null ? null
            : $"The data were repeated measures of each {options.Id} over {options.Time}, analysed with the person as the unit{equations} (Robins, Rotnitzky and Zhao 1995).";
    }

    public static string? Design(AnalysisOptions options)
    {
        string?[] parts =
        [
            options.Cluster is { } cluster ? $"clusters ({string.Join(", then ", options.LaterClusters.Prepend(cluster))})" : null,
            options.Strata is null ? null : $"strata ({options.Strata})",
            options.Fpc.Count > 0 ? $"finite population corrections ({Listed(options.Fpc)})" : null,
        ];
        var weights = options.Weight ?? (options.Fpc.Count > 0 ? "from the sampling fractions" : null);
        string?[] sentences =
        [
            options.Subset is { } condition ? $"The analysis was restricted to the rows where {Printable(condition)}, among which the graph was taken to hold." : null,
            weights is null ? null : $"The estimates used the sampling weights ({weights}).",
            parts.Any(part => part is not null) ? $"The standard errors allowed for the {Listed([.. parts.OfType<string>()])}." : null,
            options.LoneCluster == LoneCluster.Refuse ? null : $"A stratum with one cluster was handled by the rule “{options.LoneCluster.ToString().ToLowerInvariant()}”.",
        ];
        return sentences.All(sentence => sentence is null) ? null : string.Join(' ', sentences.OfType<string>());
    }

    public static string Errors(Fit fit)
    {
        var replicates = DesignWording.Replicates(fit) ?? "replicates";
        var method = fit.Variance switch
        {
            "sandwich" => "the sandwich formula",
            "corrected" => "the sandwich formula with a small-sample correction",
            "bootstrap" or "jackknife" => $"the {fit.Variance}, with {replicates}",
            "replicates" => $"the survey's replicate weights, with {replicates}",
            var other => other,
        };
        var scores = fit.Scores.Count > 0 && fit.Imputation is null ? ", and allowed for the estimation of the weights" : "";
        var freedom = DesignWording.HasFreedomByTerm(fit) ? " Intervals used the t distribution, with each estimate's own degrees of freedom."
            : fit.DegreesOfFreedom is { } shared ? $" Intervals used the t distribution on {Count(shared)} degrees of freedom."
            : "";
        return $"Standard errors {(fit.Imputation is null ? "" : "within each imputation ")}came from {method}{scores}.{freedom}";
    }
}
