namespace FlexMissing.Reports;

/// <summary>A table of formatted cells, which the text and HTML reports each lay out.</summary>
/// <param name="Header">The columns' titles.</param>
/// <param name="Rows">The cells.</param>
/// <param name="WordColumns">How many columns hold words and align left; the rest hold numbers.</param>
internal sealed record Grid(IReadOnlyList<string> Header, IEnumerable<IReadOnlyList<string>> Rows, int WordColumns = 1);
