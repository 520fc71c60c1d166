namespace FlexMissing.Files;

/// <summary>The text of one field.</summary>
internal static class Cell
{
    /// <summary>Cuts spaces and the invisible characters that exports leave around a value.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && IsPadding(cell[0]))
        {
            cell = cell[1..];
        }

        while (!cell.IsEmpty && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        return cell;
    }

    /// <summary>The content of a field as it stands in delimited text.</summary>
    public static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> field)
    {
        var trimmed = Trim(field);
        return trimmed is not ['"', .. var inner, '"'] ? trimmed
            : inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
            : inner;
    }

    /// <summary>A value as a message shows it: quoted, short and on one line.</summary>
    public static string Show(string cell) =>
        $"'{string.Concat(cell.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(cell.Length > 60 ? "..." : "")}'";

    private static bool IsPadding(char letter) =>
        letter <= ' ' || (letter >= 0x7F && (char.IsWhiteSpace(letter) || letter is '\uFEFF' or '\u200B' or '\u200E' or '\u200F'));
}
