namespace FlexMissing;

/// <summary>What is known of one score: the probability that an indicator is 1, given its parents.</summary>
public sealed class ScoreStatus
{
    private readonly Core.ScoreStatus inner;
    private readonly Plan forest;

    internal ScoreStatus(Core.ScoreStatus inner, Plan forest) => (this.inner, this.forest) = (inner, forest);

    /// <summary>The indicator's name.</summary>
    public string Indicator => inner.Indicator.Name;

    /// <summary>The variables that it covers.</summary>
    public IReadOnlyList<string> Covers => field ??= inner.Indicator.Covers.Frozen();

    /// <summary>The variables, then the indicators, that the score depends on.</summary>
    public IReadOnlyList<string> Parents => field ??= [.. inner.Indicator.VariableParents, .. inner.Indicator.IndicatorParents];

    /// <summary>Whether a tree or the block rule gives the score.</summary>
    public bool IsIdentified => inner.Score is not null;

    /// <summary>The equation of <see cref="Identification.Equations"/> that solves the score where its parent indicators are 1; null if none does.</summary>
    public Equation? Equation => inner.Score is { } score ? forest.Equations[Core.PlanModule.sources(score.Value.Source).Head] : null;

    /// <summary>Its intervention tree, as in <c>R_a(R_b,R_c(R_b))</c>; null if it has none, and past 2,000 nodes.</summary>
    public string? Tree => Equation?.Tree;

    /// <summary>The indicators that must be 1 on a row before the score can be evaluated there.</summary>
    public IReadOnlyList<string> Selection => field ??= inner.Score is { } score ? Core.PlanModule.selection(score.Value, forest.Inner).Frozen() : [];

    /// <summary>Why it has no tree; null if it has one.</summary>
    public string? Failure => inner.Failure?.Value;

    /// <summary>The indicator with its tree, or with why it has none.</summary>
    public override string ToString() => $"{Indicator}: {Tree ?? Equation?.ToString() ?? Failure}";
}
