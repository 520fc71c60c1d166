using System.Text;

namespace FlexMissing.Reports;

/// <summary>Plain text built from lines, titled sections and aligned tables.</summary>
internal sealed class TextPage
{
    private const int WidestPadding = 48;
    private readonly StringBuilder text = new();
    private string indent = "";

    public TextPage Line(string line)
    {
        text.Append(line.Length > 0 ? indent : "").Append(Wording.Printable(line)).Append('\n');
        return this;
    }

    public TextPage Lines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Line(line);
        }

        return this;
    }

    /// <summary>Leaves a blank line, and goes back to the margin.</summary>
    public TextPage Break()
    {
        indent = "";
        text.Append(text.Length > 0 ? "\n" : "");
        return this;
    }

    public TextPage Section(string title)
    {
        Break().Line(title).indent = "  ";
        return this;
    }

    /// <summary>A section that is left out when it has no lines.</summary>
    public TextPage Section(string title, IReadOnlyList<string> lines) => lines.Count == 0 ? this : Section(title).Lines(lines);

    /// <summary>A section that is left out when its table has no rows.</summary>
    public TextPage Section(string title, Grid grid) => grid.Rows.Any() ? Section(title).Table(grid) : this;

    public TextPage Table(Grid grid)
    {
        List<IReadOnlyList<string>> rows = [grid.Header, .. grid.Rows];
        var widths = new int[grid.Header.Count];
        foreach (var row in rows)
        {
            for (var column = 0; column < row.Count; column++)
            {
                widths[column] = Math.Max(widths[column], Math.Min(row[column].Length, WidestPadding));
            }
        }

        string Pad(string cell, int column) => column < grid.WordColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        return Lines(rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()));
    }

    public override string ToString() => text.ToString();
}
