namespace FlexMissing.Reports;

/// <summary>What a text or JSON report includes, and how it is laid out.</summary>
public sealed record ReportOptions
{
    /// <summary>Write formulas in LaTeX: in place of plain text in a text report, and beside it in JSON.</summary>
    public bool Latex { get; init; }

    /// <summary>Write out the two laws that prove a query is not identified.</summary>
    public bool Witness { get; init; }

    /// <summary>Write JSON on one line.</summary>
    public bool SingleLine { get; init; }
}
