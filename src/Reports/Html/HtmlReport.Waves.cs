namespace FlexMissing.Reports;

public static partial class HtmlReport
{
    private static void AddWaves(HtmlPage page, Fit fit)
    {
        if (fit.RepeatedMeasures is not { } repeated)
        {
            return;
        }

        var options = fit.Analysis.Options;
        page.Heading(WaveTables.Title)
            .Paragraph(string.Join(' ', WaveTables.Sentences(repeated, options)))
            .Figure(WaveCharts.Retention(repeated, options.Time!), "The share of people whose outcome was recorded at each wave.")
            .Figure(WaveCharts.Means(repeated, options.Time!), "All groups together. The unweighted mean describes those who were seen. The weighted mean stands for everyone, if the graph is right.")
            .Table(WaveTables.Waves(repeated, options));
    }
}
