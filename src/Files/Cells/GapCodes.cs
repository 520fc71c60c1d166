using FlexMissing.Core;

namespace FlexMissing.Files;

/// <summary>What stands for a gap in one column, beside the usual words.</summary>
internal sealed class GapCodes
{
    private readonly List<string> words = [];
    private double[] numbers = [];

    public static bool IsUsual(ReadOnlySpan<char> cell) =>
        cell is "NA" or "na" or "NaN" or "nan" or "NAN" or "N/A" or "n/a" or "N/a" or "." or "NULL" or "null" or "Null" or "#N/A" or "<NA>";

    /// <summary>Splits "-99,999" and "income=-99,age=0" into codes, each with its column or null for all.</summary>
    public static List<Tuple<string?, string>> Parse(IReadOnlyList<string> declarations)
    {
        var codes = new List<Tuple<string?, string>>();
        foreach (var declaration in declarations)
        {
            string? column = null;
            foreach (var part in declaration.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            {
                var equals = part.LastIndexOf('=');
                var namesColumn = equals > 0 && part[equals - 1] is not ('<' or '>');
                column = namesColumn ? part[..equals] : column;
                var code = namesColumn ? part[(equals + 1)..].Trim() : part;
                codes.Add(code != "" ? new(column, code) : throw new BadInputException($"--na \"{declaration}\" gives no code. Write it as \"{column}=-99,999\"."));
            }
        }

        return codes;
    }

    public void Add(string code)
    {
        if (Numbers.Read(code, out var value) == Spelling.NotANumber)
        {
            words.Add(Words.canonical(code));
        }
        else
        {
            numbers = [.. numbers, value];
        }
    }

    public bool Has(double value)
    {
        foreach (var number in numbers)
        {
            if (number == value)
            {
                return true;
            }
        }

        return false;
    }

    public bool Has(string cell) => Numbers.Read(cell, out var value) == Spelling.NotANumber
        ? words.Count > 0 && words.Contains(Words.canonical(cell), StringComparer.OrdinalIgnoreCase)
        : Has(value);
}
