namespace FlexMissing.Reports;

public static partial class HtmlReport
{
    /// <summary>A larger graph is too small to read at the width of the page.</summary>
    private const int MostDrawnNodes = 30;

    /// <summary>The graphs that a search found, with the answer under each as a table and a plot.</summary>
    /// <param name="suggestions">The result of the search.</param>
    /// <param name="options">The title, the rounding, and what reproduces it.</param>
    public static string Of(Suggestions suggestions, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(suggestions);
        using var rounding = Rounding.ForPaper(options);
        var page = new HtmlPage(options?.Title ?? "Graphs that fit the data")
            .Lead(Headline.Answer(suggestions))
            .Warnings([.. suggestions.Caveats, .. suggestions.Warnings.Select(warning => warning.Message)])
            .Paragraph(SuggestionTables.Summary(suggestions))
            .Table(SuggestionTables.Overview(suggestions));
        if (suggestions.Search.Question is { } question)
        {
            page.Heading(question.ToString())
                .Figure(SuggestionChart.Draw(suggestions), $"Estimates with {Wording.Percent(suggestions.Search.Options.Level)} intervals. The band is the range of the estimates across the graphs.")
                .Table(SuggestionTables.Estimates(suggestions))
                .Table(SuggestionTables.Ranges(suggestions), "Range across the graphs");
        }

        foreach (var (place, graph) in suggestions.Graphs.Index())
        {
            page.Heading($"Graph {place + 1}");
            if (graph.Graph.Nodes.Count <= MostDrawnNodes)
            {
                page.Figure(Drawing.ToSvg(graph.Check.Identification, withTrees: false), "An indicator is 1 when its variable is recorded. Its parents are all that this is assumed to depend on.");
            }

            page.Code(SuggestionTables.Lines(graph)).Table(FitTables.Tests(graph.Check.Tests));
        }

        if (suggestions.LeftOut.Count > 0)
        {
            page.Heading("Columns left out").List(SuggestionTables.LeftOut(suggestions));
        }

        return AddReproduction(page, options, suggestions.Search.Options).ToString();
    }
}
