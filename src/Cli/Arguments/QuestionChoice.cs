using System.CommandLine;

namespace FlexMissing.Cli;

/// <summary>The flags that choose a question, for commands that take one of any kind.</summary>
internal sealed class QuestionChoice
{
    public const string Names = "--mean, --quantile, --regress, --effect or --survival";

    private readonly (QuestionKind Kind, Option<string> Option)[] kinds;
    private readonly QuestionFlags details;

    /// <summary><paramref name="verb"/> opens each flag's help.</summary>
    public QuestionChoice(Command command, string verb)
    {
        kinds =
        [
            (QuestionKind.Mean, command.Valued("--mean", "VARIABLE", $"{verb} this mean.")),
            (QuestionKind.Quantile, command.Valued("--quantile", "VARIABLE", $"{verb} these quantiles.")),
            (QuestionKind.Regression, command.Valued("--regress", "FORMULA", $"{verb} this regression.")),
            (QuestionKind.Effect, command.Valued("--effect", "FORMULA", $"{verb} the effect with this outcome model.")),
            (QuestionKind.Survival, command.Valued("--survival", "FOLLOW-UP", $"{verb} this Kaplan-Meier curve.")),
        ];
        var before = command.Options.Count;
        details = new(command, [.. kinds.Select(each => each.Kind)]);
        Details = [.. command.Options.Skip(before)];
    }

    /// <summary>The flags that only complete a question.</summary>
    public IReadOnlyList<Option> Details { get; }

    /// <summary>How many questions were asked.</summary>
    public int Count(Call call) => kinds.Count(each => call.Has(each.Option));

    /// <summary>The one question that was asked.</summary>
    public Question Read(Call call)
    {
        var (kind, option) = kinds.Single(each => call.Has(each.Option));
        return details.Read(call, kind, call.Text(option)!);
    }
}
