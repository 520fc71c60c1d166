namespace FlexMissing;

/// <summary>A score that earlier equations have solved.</summary>
public sealed class ScoreReference
{
    private readonly Core.ScoreRef inner;

    private ScoreReference(Core.ScoreRef inner) => this.inner = inner;

    /// <summary>The indicator whose score it is.</summary>
    public string Indicator => inner.Indicator;

    /// <summary>The numbers of the equations, counted from 1. There are several when they serve different values of a parent indicator.</summary>
    public IReadOnlyList<int> Equations => field ??= inner.Source is Core.Source.Equation only
        ? [only.index + 1]
        : Core.PlanModule.sources(inner.Source).Map(index => index + 1);

    /// <summary>The score as formulas write it, such as <c>pi2[R_a]</c>.</summary>
    public override string ToString() => $"pi{string.Join(',', Equations)}[{Indicator}]";

    internal static IReadOnlyList<ScoreReference> All(IEnumerable<Core.ScoreRef> scores) => scores.Map(score => new ScoreReference(score));
}
