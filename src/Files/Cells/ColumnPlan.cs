using FlexMissing.Core;
using Microsoft.FSharp.Collections;

namespace FlexMissing.Files;

internal enum Role
{
    Measurement,
    Categorical,
    Label,
}

/// <summary>How one column of a file is to be read.</summary>
internal sealed class ColumnPlan(string name, int field)
{
    public string Name => name;

    /// <summary>Its position in a row.</summary>
    public int Field { get; } = field;

    /// <summary>Whether it was asked for by name.</summary>
    public bool IsNamed { get; private set; }

    public Role Role { get; private set; }

    public GapCodes Gaps { get; } = new();

    /// <summary>The decimal mark, once it is known.</summary>
    public char? Mark { get; set; }

    /// <summary>Whether numbers are to keep their spelling, as levels.</summary>
    public bool AsText { get; set; }

    public int MostLevels => Role == Role.Label ? Limits.Labels : Limits.Levels;

    /// <summary>The columns to read, in the file's order. A field with no name is never read.</summary>
    public static List<ColumnPlan> Choose(string[] header, ReadOptions options, string source)
    {
        if (header.Length > Limits.Columns)
        {
            throw new BadInputException(FormattableString.Invariant($"{source} has more than {Limits.Columns:N0} columns. Keep those that you need."));
        }

        var all = new List<ColumnPlan>();
        for (var field = 0; field < header.Length; field++)
        {
            if (header[field] != "")
            {
                all.Add(new(Words.canonical(header[field]), field) { Mark = options.DecimalMark });
            }
        }

        var names = ListModule.OfSeq(all.ConvertAll(plan => plan.Name));
        ColumnPlan Find(string wanted) => TableModule.matchName(wanted, names) is var match && match.IsOk
            ? all[match.ResultValue]
            : throw new BadInputException($"{source}: {match.ErrorValue.Message}");

        foreach (var wanted in (options.Columns ?? []).Concat(options.OptionalColumns.Where(optional => Has(header, optional))))
        {
            Find(wanted).IsNamed = true;
        }

        foreach (var wanted in options.Categorical)
        {
            Find(wanted).Role = Role.Categorical;
        }

        foreach (var plan in options.Labels.Select(Find))
        {
            (plan.Role, plan.IsNamed) = (plan.Role == Role.Categorical ? plan.Role : Role.Label, true);
        }

        foreach (var declared in GapCodes.Parse(options.MissingCodes))
        {
            (declared.Item1 is { } column ? [Find(column)] : all).ForEach(plan => plan.Gaps.Add(declared.Item2));
        }

        return options.Columns is null ? all : all.FindAll(plan => plan.IsNamed);
    }

    /// <summary>How many of the columns asked for are among these names.</summary>
    public static int CountWanted(string[] header, ReadOptions options) =>
        (options.Columns ?? []).Concat(options.OptionalColumns).Count(wanted => Has(header, wanted));

    private static bool Has(string[] header, string wanted)
    {
        var canonical = Words.canonical(wanted);
        return Array.Exists(header, name => Words.canonical(name).Equals(canonical, StringComparison.OrdinalIgnoreCase));
    }
}
