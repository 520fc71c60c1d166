using static FlexMissing.Reports.Wording;
using Row = System.Collections.Generic.IReadOnlyList<string>;

namespace FlexMissing.Reports;

/// <summary>The sections of the text and HTML reports on shadow variables, bounds and sensitivity.</summary>
internal static class SelfCensoringSections
{
    private const int MostCurves = 12;
    private const string BoundsTitle = "Bounds, whatever the missing values are";

    public static void Add(TextPage page, Fit fit)
    {
        if (fit.Shadow is { } shadow)
        {
            page.Section(Title(shadow)).Lines(Findings(shadow)).Line("").Table(Slopes(shadow, fit.Level));
        }

        if (fit.Bounds is { } bounds)
        {
            page.Section(BoundsTitle).Table(Table(bounds, fit.Level)).Line("").Lines(Findings(bounds));
        }

        if (fit.Sensitivity is { } sensitivity)
        {
            page.Section(SensitivityTables.Title(sensitivity)).Lines(SensitivityTables.Findings(fit));
            page.Line("").Table(SensitivityTables.Meaning(sensitivity)).Line("").Table(SensitivityTables.Curves(fit));
            foreach (var term in SensitivityTables.Mapped(fit))
            {
                page.Line("").Line(SensitivityTables.MapKey(sensitivity, term)).Table(SensitivityTables.Map(sensitivity, term));
            }
        }
    }

    public static void AddBounds(HtmlPage page, Fit fit)
    {
        if (fit.Bounds is { } bounds)
        {
            page.Heading(BoundsTitle).Table(Table(bounds, fit.Level)).List(Findings(bounds));
        }
    }

    public static void Add(HtmlPage page, Fit fit)
    {
        if (fit.Shadow is { } shadow)
        {
            page.Heading(Title(shadow)).Table(Slopes(shadow, fit.Level)).List(Findings(shadow));
        }

        if (fit.Sensitivity is { } sensitivity)
        {
            page.Heading(SensitivityTables.Title(sensitivity)).List(SensitivityTables.Findings(fit));
            page.Table(SensitivityTables.Meaning(sensitivity), "What each delta implies for the missing values");
            foreach (var term in SensitivityTables.Mapped(fit))
            {
                page.Figure(SensitivityCharts.Map(sensitivity, term), $"The estimate at each pair of deltas, coloured by its {Percent(fit.Level)} interval. The conclusion tips where the colour changes.");
            }

            foreach (var term in SensitivityTables.Terms(fit).Take(MostCurves))
            {
                page.Figure(SensitivityCharts.Curve(sensitivity, term, SensitivityTables.Allowed(fit)), $"The estimate and its {Percent(fit.Level)} interval at each delta.");
            }

            page.Table(SensitivityTables.Curves(fit));
        }
    }

    private static string Title(ShadowFit shadow) => $"Self-censoring of {shadow.Variable}, estimated from the shadow {Listed(shadow.Shadows)}";

    private static Grid Slopes(ShadowFit shadow, double level) => new(
        ["slope", "delta", $"{Percent(level)} lower", "upper", "mean recorded", "mean missing"],
        shadow.Slopes.Select(Row (slope) => [slope.Label, Brief(slope.Delta), Brief(slope.Lower), Brief(slope.Upper), Brief(slope.RecordedMean), Brief(slope.MissingMean)]));

    private static IReadOnlyList<string> Findings(ShadowFit shadow) =>
    [
        "The graph alone is not what gives this answer. It rests on two more assumptions:",
        .. shadow.Assumptions,
        shadow.IsBounded
            ? "The data bound delta, the change in the log odds of being recorded. Each interval holds every delta that they allow, so it need not be symmetric."
            : "The data do not bound delta, the change in the log odds of being recorded. The intervals stop only where the search stopped.",
        shadow.Test is { } test
            ? $"There are more shadow terms than slopes, which tests the assumptions: p {(test.P < 1e-4 ? "" : "= ")}{PValue(test.P)}, on {test.Df} df."
            : "The shadow has no term to spare, so the data cannot test these assumptions.",
    ];

    private static Grid Table(Bounds bounds, double level) => new(
        ["term", "from", "to", $"{Percent(level)} lower", "upper"],
        bounds.Terms.Select(Row (bound) => [bound.Term, Precise(bound.From), Precise(bound.To), Precise(bound.Lower), Precise(bound.Upper)]));

    private static IReadOnlyList<string> Findings(Bounds bounds) =>
    [
        $"Each missing value is taken to lie between {Brief(bounds.Range.Least)} and {Brief(bounds.Range.Greatest)}. The interval adds sampling error to the bounds.",
        bounds.Weighted.Count == 0
            ? "Nothing is assumed about why values are missing."
            : $"The bounds are tightened by the weights of {Listed(bounds.Weighted)}, so they assume that part of the graph and those score models.",
    ];
}
