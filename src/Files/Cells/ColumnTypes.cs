using FlexMissing.Core;

namespace FlexMissing.Files;

/// <summary>Decides whether a column's cells are numbers or categories, and refuses a doubtful mixture.</summary>
internal static class ColumnTypes
{
    private const int FewNumbers = 10;

    /// <summary>Returns false if the column must be read again, under a plan that this call has changed.</summary>
    public static bool Settle(ColumnCells cells, Grid grid, DecimalMarks marks, List<Warning> warnings)
    {
        var plan = cells.Plan;
        if (cells.HasTooManyWords)
        {
            throw new BadInputException(FormattableString.Invariant(
                $"Column '{plan.Name}' of {grid.Source} has more than {plan.MostLevels:N0} different texts, like an identifier. Leave it out, or use it only as a cluster."));
        }

        if (plan.AsText)
        {
            return true;
        }

        var isMixed = cells.Words.Count > 0 && Array.Exists(cells.Values, value => !double.IsNaN(value));
        if (isMixed && plan.Role == Role.Measurement)
        {
            warnings.Add(Mixture(cells, grid));
        }

        plan.AsText = isMixed || cells.LosesIdentity;
        return !plan.AsText && marks.Settle(cells, warnings);
    }

    /// <summary>The finished column, of the rows that are kept.</summary>
    public static Column Finish(ColumnCells cells, Grid grid, List<Warning> warnings)
    {
        var (plan, values) = (cells.Plan, grid.KeptRows(cells.Values));
        cells.Values = [];
        if (cells.Words.Count == 0)
        {
            return plan.Role == Role.Categorical ? ColumnModule.toCategorical(Column.NewNumeric(values)) : Column.NewNumeric(values);
        }

        // Threads learn words in any order; numbering them by first row makes the result the same every time.
        var (codes, renamed, levels) = (new int[values.Length], new int[cells.Words.Count], new List<string>());
        for (var row = 0; row < codes.Length; row++)
        {
            var word = ColumnCells.WordIn(values[row]);
            if (word >= 0 && renamed[word] == 0)
            {
                levels.Add(cells.Words[word]);
                renamed[word] = levels.Count;
            }

            codes[row] = word < 0 ? -1 : renamed[word] - 1;
        }

        if (plan.Role == Role.Measurement)
        {
            CheckLevels(plan.Name, levels, warnings);
        }

        return plan.Role == Role.Label && levels.Count > Limits.Levels
            ? Column.NewCategorical(codes, [.. levels])
            : Levels.Tidy(plan.Name, codes, [.. levels], mergeCases: plan.Role == Role.Measurement, warnings);
    }

    /// <summary>Words with a few numbers among them are categories, with a warning. Numbers with words among them are refused.</summary>
    private static Warning Mixture(ColumnCells cells, Grid grid)
    {
        var (words, numbers, distinct) = (0, 0, new HashSet<double>());
        foreach (var value in cells.Values)
        {
            words += ColumnCells.WordIn(value) >= 0 ? 1 : 0;
            numbers += double.IsNaN(value) ? 0 : 1;
            if (!double.IsNaN(value) && distinct.Count <= Limits.Levels)
            {
                distinct.Add(value);
            }
        }

        var name = cells.Plan.Name;
        if (words > numbers && cells.Words.Count > 1 && distinct.Count <= Math.Max(FewNumbers, cells.Words.Count / 2))
        {
            var place = grid.Locate(Array.FindIndex(cells.Values, value => !double.IsNaN(value)));
            return new("mixed-column", $"Column '{name}' is mostly text and was read as categories, but has a number on {place}. If that is intended, name it in --categorical.");
        }

        var slot = Array.FindIndex(cells.Values, value => ColumnCells.WordIn(value) >= 0);
        var word = cells.Words[ColumnCells.WordIn(cells.Values[slot])];
        var cause = word.TrimStart('-', '+').ToLowerInvariant() is "inf" or "infinity" or "∞" ? "is infinite"
            : word == name ? "repeats the header" : "is not a number";
        var others = words > 1 ? $" ({words} such cells in all)" : "";
        throw new BadInputException(
            $"Column '{name}' holds numbers, but {Cell.Show(word)} on {grid.Locate(slot)} {cause}{others}. "
            + $"Correct it, declare it a gap with --na {Cell.Show($"{name}={word}")}, or name the column in --categorical.");
    }

    private static void CheckLevels(string name, List<string> levels, List<Warning> warnings)
    {
        if (levels.TrueForAll(level => Numbers.IsNumber(level.Trim('%', '$', '€', '£', '¥', ' ', '\u00A0'))))
        {
            warnings.Add(new("numbers-as-text", $"Column '{name}' was read as categories, because values such as {Cell.Show(levels[0])} carry a unit. Remove the unit to use them as numbers."));
        }

        if (levels.Contains(name))
        {
            warnings.Add(new("repeated-header", $"Column '{name}' has its own name as a level. If the header is repeated among the rows, remove it."));
        }
    }
}
