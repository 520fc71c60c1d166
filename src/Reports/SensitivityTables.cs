using static FlexMissing.Reports.Wording;
using Row = System.Collections.Generic.IReadOnlyList<string>;

namespace FlexMissing.Reports;

/// <summary>The table and sentences of a sensitivity analysis.</summary>
internal static class SensitivityTables
{
    public static string Title(Sensitivity sensitivity) => $"Sensitivity to the self-censoring of {sensitivity.Range.Variable}";

    public static IReadOnlyList<string> Terms(Sensitivity sensitivity) =>
        [.. sensitivity.Points.SelectMany(point => point.Estimates).Select(estimate => estimate.Term).Distinct()];

    /// <summary>A few evenly spaced points of each curve; JSON has them all.</summary>
    public static Grid Curves(Sensitivity sensitivity, double level)
    {
        var terms = Terms(sensitivity);
        var (steps, last) = (terms.Count == 1 ? 10 : 4, sensitivity.Points.Count - 1);
        var shown = Enumerable.Range(0, steps + 1).Select(step => sensitivity.Points[step * last / steps]).Distinct();
        return new(
            ["term", "delta", "estimate", "std. error", $"{Percent(level)} lower", "upper"],
            terms.SelectMany(_ => shown, Row (term, point) =>
                [term, Brief(point.Delta), .. point.Estimates.FirstOrDefault(estimate => estimate.Term == term) is { } found ? FitTables.Figures(found) : ["no fit"]]));
    }

    public static IReadOnlyList<string> Findings(Sensitivity sensitivity) =>
    [
        $"Delta is the change in the log odds that {sensitivity.Range.Variable} is recorded, for each unit of it. The data cannot tell which delta is right.",
        .. sensitivity.Tipping.Select(point => $"{point.Term}: {Conclusion(sensitivity, point)}."),
    ];

    private static string Conclusion(Sensitivity sensitivity, TippingPoint tipping)
    {
        var threshold = sensitivity.Range.Threshold;
        var fitted = sensitivity.Points.SelectMany(point => point.Estimates).Where(estimate => estimate.Term == tipping.Term).ToList();
        var holding = fitted.Count(estimate => estimate.Lower <= threshold && threshold <= estimate.Upper);
        return tipping.Delta is { } delta
            ? $"the conclusion flips at delta = {Brief(delta)}, where an end of the interval crosses {Brief(threshold)}"
            : $"the interval {(holding > 0 ? "holds" : "excludes")} {Brief(threshold)} {(fitted.Count == sensitivity.Points.Count ? "across the range" : "wherever there is a fit")}";
    }
}
