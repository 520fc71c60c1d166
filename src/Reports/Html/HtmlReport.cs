namespace FlexMissing.Reports;

/// <summary>One self-contained page that explains an estimate to a co-author. It has no scripts, and loads nothing.</summary>
public static class HtmlReport
{
    private const int MostCurves = 12, MostBalanceRows = 100;

    /// <summary>The estimates, assumptions, graph, formulas, gaps, weights, balance and sensitivity of a fit.</summary>
    /// <param name="fit">The answer. Its analysis is also checked against its data, for the section on balance.</param>
    /// <param name="command">The command or code that reproduces it.</param>
    /// <param name="cancellationToken">Stops the check with an <see cref="OperationCanceledException"/>.</param>
    public static string Of(Fit fit, string? command = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        var page = new HtmlPage(fit.Question.ToString()).Paragraph(fit.Identification.Reason).Warnings(fit.Warnings);
        AddEstimates(page, fit);
        if (fit.Sensitivity is { } sensitivity)
        {
            AddSensitivity(page, sensitivity, fit.Level);
        }

        AddGraph(page, fit);
        var inspection = fit.Inspect();
        page.Heading("Missingness patterns").Paragraph(InspectionTables.Size(inspection)).Table(InspectionTables.Patterns(inspection)).List(InspectionTables.Findings(inspection));
        AddWeights(page, fit);
        AddCheck(page, fit.Analysis, cancellationToken);
        AddScores(page, fit);
        page.Heading("To reproduce");
        if (command is not null)
        {
            page.Code(command.Split('\n'));
        }

        return page.Paragraph($"FlexMissing {typeof(Fit).Assembly.GetName().Version!.ToString(3)}, with this graph:").Code([fit.Analysis.Graph.ToString()]).ToString();
    }

    private static void AddEstimates(HtmlPage page, Fit fit)
    {
        page.Heading("Estimates").Table(FitTables.Estimates(fit)).Paragraph(FitTables.Method(fit));
        if (fit.Estimates.Count == 0)
        {
            page.Paragraph("There is no single estimate: the answer depends on the strength of self-censoring, as the next section shows.");
            return;
        }

        page.Figure(FitCharts.Forest(fit), $"Estimates with {Wording.Percent(fit.Level)} intervals, each on its own scale. Complete cases ignore why values are missing.")
            .Table(FitTables.Estimates(fit.Ratios, fit.Level), FitTables.RatioTitle(fit.Question))
            .Table(FitTables.Estimates(fit.Contrasts, fit.Level), "Contrasts")
            .Table(FitTables.Tests(fit.Tests), "Wald tests");
    }

    private static void AddSensitivity(HtmlPage page, Sensitivity sensitivity, double level)
    {
        page.Heading($"Sensitivity to the self-censoring of {sensitivity.Range.Variable}").List(FitTables.Tipping(sensitivity));
        foreach (var term in FitTables.Terms(sensitivity).Take(MostCurves))
        {
            page.Figure(FitCharts.Curve(sensitivity, term), $"The estimate and its {Wording.Percent(level)} interval at each delta.");
        }

        page.Table(FitTables.Curve(sensitivity, level));
    }

    private static void AddGraph(HtmlPage page, Fit fit)
    {
        var identification = fit.Identification;
        var scores = fit.Analysis.Options.Learner is null
            ? $"Each chance of being recorded (a score) follows the {fit.Analysis.Options.Link.ToString().ToLowerInvariant()} model listed under Fitted scores."
            : "Each chance of being recorded (a score) is estimated well enough by a cross-fitted learner.";
        page.Heading("Assumptions").List([.. identification.Assumptions, scores])
            .Heading("Graph and trees")
            .Figure(Drawing.ToSvg(identification), "An indicator is 1 when its variable is recorded. A tree shows which other scores weight the rows that a score is fitted on.")
            .Heading("Formula")
            .Code([.. TextReport.ScoreFormulas(fit.Plan.Equations, latex: false), .. identification.Formula()])
            .Paragraph("I(…) is 1 when its condition holds and 0 otherwise, and pi2[R] is the score of R from equation 2.");
    }

    private static void AddWeights(HtmlPage page, Fit fit)
    {
        var (data, options) = (fit.Analysis.Data, fit.Analysis.Options);
        var counts = options.Frequency is { } column ? data.GetNumbers(column) : null;
        var used = fit.Weights.Select((weight, row) => (Weight: weight, Count: counts?[row] ?? 1)).Where(row => row.Weight > 0 && row.Count > 0).ToList();
        page.Heading("Weights").Table(FitTables.Weights(fit.Scores, fit.Diagnostics));
        if (used.Count > 0)
        {
            var sampling = options.Weight is null ? "" : ", sampling weights included";
            page.Figure(FitCharts.Weights(used), $"The rows used, by their weight{sampling}. Bars grow with the square root of the count, so that rare weights show.");
        }
    }

    private static void AddCheck(HtmlPage page, Analysis analysis, CancellationToken cancellationToken)
    {
        page.Heading("Balance and fit of the graph");
        var regressions = new Analysis(analysis.Graph, analysis.Data, analysis.Options with { Learner = null, Bootstrap = null, Augment = false, Trim = null, Sensitivity = null });
        if (!regressions.TryCheck(out var check, out var refusal, cancellationToken: cancellationToken))
        {
            page.Paragraph($"The graph could not be checked. {refusal.Message}");
            return;
        }

        page.Paragraph(check.Summary + (analysis.Options.Learner is null ? "" : " This check uses regression scores, not the learner's.")).Table(FitTables.Tests(check.Tests));
        if (check.Balance.Count > 0)
        {
            page.Figure(FitCharts.Balance(check.Balance), "Weighting should bring each mean back to its target, at the dashed line.");
        }

        page.Table(FitTables.Balance(check.Balance.Count <= MostBalanceRows ? check.Balance : []));
    }

    private static void AddScores(HtmlPage page, Fit fit)
    {
        page.Heading("Fitted scores");
        if (fit.Scores.Count == 0)
        {
            page.Paragraph("No score was needed.");
        }

        foreach (var score in fit.Scores)
        {
            page.Subheading(FitTables.ScoreTitle(score));
            foreach (var table in FitTables.Score(score, fit.Level))
            {
                page.Table(table);
            }

            page.List(FitTables.Dropped(score));
        }
    }
}
