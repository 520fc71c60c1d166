using System.Text;
using static FlexMissing.Reports.Svg;

namespace FlexMissing.Reports;

/// <summary>A self-contained page. All but the pictures is escaped, and the page's policy forbids scripts and requests.</summary>
internal sealed class HtmlPage(string title)
{
    private const int LongestWord = 36;

    private const string Style = """
        body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1f2933; background: #fff; max-width: 800px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
        h1 { font-size: 1.6rem; line-height: 1.25; }
        h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #dde2e7; }
        h3 { font-size: 1rem; margin: 1.4rem 0 0.3rem; }
        h2, h3 { break-after: avoid; }
        .lead { font-size: 1.12rem; }
        .table { overflow-x: auto; margin: 0.6rem 0; }
        table { border-collapse: collapse; font-size: 0.88rem; font-variant-numeric: tabular-nums; }
        th, td { padding: 0.15rem 0.9rem 0.15rem 0; text-align: left; vertical-align: top; }
        th { border-bottom: 1px solid #6b7580; vertical-align: bottom; }
        td { border-bottom: 1px solid #eef1f4; }
        td.long { overflow-wrap: anywhere; min-width: 12em; }
        .number { text-align: right; }
        td.number { white-space: nowrap; }
        figure { margin: 1rem 0; }
        figure, tr, li, .table:not(:has(tr:nth-child(13))) { break-inside: avoid; }
        figcaption { color: #59636e; font-size: 0.85rem; }
        svg { max-width: 100%; height: auto; }
        pre { background: #f5f7f9; padding: 0.7rem; font-size: 0.82rem; white-space: pre-wrap; overflow-wrap: anywhere; }
        .warning { border-left: 4px solid #b86e00; background: #fff4de; padding: 0.5rem 0.8rem; }
        .warning ul { margin: 0.2rem 0; }
        .narrow { display: none; }
        @media screen and (max-width: 600px) {
          h1 { font-size: 1.3rem; } table { font-size: 0.8rem; } th, td { padding-right: 0.5rem; }
          .picture { overflow-x: auto; } svg { max-width: 600px; }
          .wide { display: none; } .narrow { display: block; } .narrow svg { max-width: 100%; }
        }
        @page { margin: 18mm; }
        @media print { body { margin: 0; max-width: none; font-size: 10pt; } html { font-size: 10pt; } svg { max-height: 220mm; } .table { overflow: visible; } th, td { padding-right: 0.5rem; } }
        """;

    private readonly StringBuilder body = new();

    public HtmlPage Heading(string text) => Element("h2", text);

    public HtmlPage Subheading(string text) => Element("h3", text);

    public HtmlPage Paragraph(string text) => Element("p", text);

    /// <summary>The paragraph that a hurried reader stops at.</summary>
    public HtmlPage Lead(string text) => Add($"<p class=\"lead\">{Escape(text)}</p>");

    public HtmlPage Warnings(IReadOnlyList<string> messages) =>
        messages.Count == 0 ? this : Add("<div class=\"warning\"><strong>Before you trust these numbers</strong>").List(messages).Add("</div>");

    public HtmlPage List(IReadOnlyList<string> items) =>
        items.Count == 0 ? this : Add($"<ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>");

    public HtmlPage Code(IEnumerable<string> lines) => Add($"<pre>{string.Join('\n', lines.Select(Escape))}</pre>");

    public HtmlPage Figure(string svg, string caption) => Add($"<figure><div class=\"picture\">{svg}</div><figcaption>{Escape(caption)}</figcaption></figure>");

    /// <summary>A picture that has a second drawing for a phone, where any other scrolls sideways.</summary>
    public HtmlPage Figure(string wide, string narrow, string caption) =>
        Add($"<figure><div class=\"wide\">{wide}</div><div class=\"narrow\">{narrow}</div><figcaption>{Escape(caption)}</figcaption></figure>");

    /// <summary>A table, under a subheading if one is given; nothing when it has no rows.</summary>
    public HtmlPage Table(Grid grid, string? heading = null)
    {
        // Only a word too long for any page may be broken.
        string Kind(string cell, int column) => column >= grid.WordColumns ? "number" : cell.Split(' ').Any(word => word.Length > LongestWord) ? "words long" : "words";
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag} class=\"{Kind(cell, column)}\">{Escape(cell)}</{tag}>"))}</tr>\n";
        var rows = string.Concat(grid.Rows.Select(row => Row("td", row)));
        return rows.Length == 0
            ? this
            : (heading is null ? this : Subheading(heading)).Add($"<div class=\"table\"><table><thead>{Row("th", grid.Header)}</thead><tbody>\n{rows}</tbody></table></div>");
    }

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Escape(title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <h1>{Escape(title)}</h1>
        {body}</body>
        </html>

        """;

    private HtmlPage Element(string tag, string text) => Add($"<{tag}>{Escape(text)}</{tag}>");

    private HtmlPage Add(string markup)
    {
        body.Append(markup).Append('\n');
        return this;
    }
}
