using static FlexMissing.Reports.Wording;

namespace FlexMissing.Reports;

/// <summary>A paragraph that an author can paste into a paper, which says only what this analysis did.</summary>
internal static class MethodsParagraph
{
    private static readonly (string Short, string Full)[] Sources =
    [
        ("Mohan and Pearl 2021", "Mohan K, Pearl J (2021). Graphical models for processing missing data. Journal of the American Statistical Association."),
        ("Guo and Nabi", "Guo A, Nabi R. Weighting-based identification and estimation in graphical models of missing data."),
        ("Robins, Rotnitzky and Zhao 1995", "Robins JM, Rotnitzky A, Zhao LP (1995). Analysis of semiparametric regression models for repeated outcomes in the presence of missing data. Journal of the American Statistical Association."),
        ("Miao and Tchetgen Tchetgen 2016", "Miao W, Tchetgen Tchetgen EJ (2016). On varieties of doubly robust estimators under missingness not at random with a shadow variable. Biometrika."),
        ("Imbens and Manski 2004", "Imbens GW, Manski CF (2004). Confidence intervals for partially identified parameters. Econometrica."),
        ("Barnard and Rubin 1999", "Barnard J, Rubin DB (1999). Small-sample degrees of freedom with multiple imputation. Biometrika."),
    ];

    public static string Version => typeof(Fit).Assembly.GetName().Version!.ToString(3);

    public static string Of(Fit fit, GraphCheck? check)
    {
        var options = fit.Analysis.Options;
        string?[] sentences =
        [
            $"The analysis was: {fit.Question}.",
            fit.Question.Kind == QuestionKind.Effect ? "A causal reading assumes that the terms of that model remove all confounding, and that none of them is caused by the treatment." : null,
            fit.AssumesNoGraph() ? null : MethodsSentences.Graph(fit),
            MethodsSentences.RepeatedMeasures(fit),
            fit.AssumesNoGraph() ? "We assumed nothing about why values were missing." : Estimation(fit),
            options.Augment ? "The estimates were augmented with the incomplete rows." : null,
            options.Trim is { } share ? $"The weights were capped at their {Brief(share)} quantile." : null,
            fit.Bounds is { } bounds
                ? $"We bounded the result by letting each missing value lie anywhere from {Brief(bounds.Range.Least)} to {Brief(bounds.Range.Greatest)}{(bounds.Weighted.Count > 0 ? ", after weighting for the part of the missingness that the graph explains" : "")} (Imbens and Manski 2004)."
                : null,
            fit.Sensitivity?.Range is { } range
                ? $"In a sensitivity analysis, the log odds that {range.Variable} was recorded changed by {Brief(range.From)} to {Brief(range.To)} for each unit of its own value."
                : null,
            MethodsSentences.Design(options),
            MethodsSentences.Errors(fit),
            fit.AssumesNoGraph() ? null : Checked(check),
            $"We used FlexMissing {Version}.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static IReadOnlyList<string> References(string paragraph) =>
        [.. Sources.Where(source => paragraph.Contains($"({source.Short})", StringComparison.Ordinal)).Select(source => source.Full)];

    private static string? Estimation(Fit fit)
    {
        var options = fit.Analysis.Options;
        var model = options.Learner is not null ? "a cross-fitted flexible learner" : options.Link == Link.Probit ? "probit regression" : "logistic regression";
        var weighting = $"each row used was weighted by the inverse of its probability of being recorded, estimated by {model} (Guo and Nabi)";
        return fit switch
        {
            { Imputation: not null } => $"Missing values were imputed {options.Impute} times under the graph, and the results pooled by Rubin's rules (Barnard and Rubin 1999).",
            { Shadow: { } shadow } =>
                $"Whether {shadow.Variable} was recorded could depend on its own value. We estimated that dependence with {Listed(shadow.Shadows)} as a shadow, assumed to relate to {shadow.Variable} but not to its being recorded (Miao and Tchetgen Tchetgen 2016); {weighting}, and intervals were found by inverting a test.",
            { Estimates.Count: 0, HasWeights: false } => "The graph did not identify the result.",
            { Estimates.Count: 0 } => $"The graph did not identify the result, so at each assumed strength of self-censoring {weighting}.",
            { Plan.Factors.Count: > 1, Question.Kind: not QuestionKind.Effect } =>
                $"Under that graph the result follows from {Listed([.. fit.Plan.Factors.Select(factor => factor.ToString())])}, which we estimated separately{(fit.Scores.Count > 0 ? $"; {weighting}" : "")}.",
            { Scores.Count: 0 } => $"Under that graph no weights were needed, and we used {Count(fit.Diagnostics.Rows)} of {Counted(fit.Rows, "row")}.",
            _ => $"Under that graph, {weighting}. We used {Count(fit.Diagnostics.Rows)} of {Counted(fit.Rows, "row")}.",
        };
    }

    private static string Stated(double p) => p < 0.001 ? "p < 0.001" : $"p = {Format(p, "G2")}";

    private static string Checked(GraphCheck? check) => check switch
    {
        null or { Tests.Count: 0 } => "The graph could not be tested against the data.",
        { IsRejected: true } => $"A test of the graph and of the models of being recorded rejected them{(check.Tests[0].P < 0.05 ? $" ({Stated(check.Tests[0].P)})" : "")}.",
        { Untested.Count: > 0 } => $"A test of the graph did not reject it, but could not cover {Listed(check.Untested)}.",
        _ => $"A test of the graph and of the models of being recorded did not reject them ({Stated(check.Tests[0].P)}), which does not prove them.",
    };
}
