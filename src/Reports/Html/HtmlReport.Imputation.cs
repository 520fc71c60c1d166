namespace FlexMissing.Reports;

public static partial class HtmlReport
{
    private const int MostImputedCharts = 40;

    /// <summary>The models, the chains, and the imputed against the recorded values.</summary>
    /// <param name="summary">How the data were imputed.</param>
    /// <param name="options">The title, and what reproduces it.</param>
    public static string OfImputation(ImputationSummary summary, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(summary);
        var gaps = $"{Wording.Counted(summary.Variables.Sum(variable => (double)variable.Missing), "missing value")} in {Wording.Counted(summary.Variables.Count, "variable")}";
        var page = new HtmlPage(options?.Title ?? "Imputed data").Lead($"The data were completed by filling in {gaps}: {ImputationTables.Method(summary)}.")
            .Heading("What it assumes")
            .List(["Whether each value is recorded depends on what this graph says, and on nothing else.", "Each variable follows the model shown under its chart below.", .. ImputationTables.Scope(summary)])
            .Code([summary.Analysis.Graph.ToString()])
            .Heading("How far to trust it")
            .Warnings([.. summary.Warnings.Select(warning => warning.Message)])
            .Paragraph("Imputing does not test the graph or those models. Check the graph against the data, and ask your question with both weighting and imputation to see whether they agree.");
        AddImputedVariables(page, summary);
        return AddReproduction(page, options, summary.Analysis.Options).ToString();
    }

    private static void AddImputation(HtmlPage page, Fit fit)
    {
        if (fit.Imputation is { } imputation)
        {
            page.Heading(ImputationTables.ComparisonTitle).Table(ImputationTables.Comparison(fit, imputation)).Paragraph(ImputationTables.ComparisonKey)
                .Paragraph("Both methods assume the graph and the models of being recorded. Imputation also assumes the models of the variables below. Any weights, trees and scores on this page are those of the weighted estimates.");
            AddImputedVariables(page, imputation.Summary);
        }
    }

    private static void AddImputedVariables(HtmlPage page, ImputationSummary summary)
    {
        if (summary.Variables.Count == 0)
        {
            return;
        }

        page.Heading("Imputed values").Table(ImputationTables.Variables(summary)).Paragraph(
            "On the left, each line is one imputation's chain: the lines should cross freely, with no common trend. "
            + "On the right, imputed values should differ from recorded ones only in ways that the graph explains.");
        foreach (var (variable, model) in summary.Variables.Zip(ImputationTables.Models(summary)).Take(MostImputedCharts))
        {
            page.Figure(ImputationCharts.Of(variable), $"{model} ({variable.Model})");
        }
    }
}
