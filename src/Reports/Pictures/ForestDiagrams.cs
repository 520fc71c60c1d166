namespace FlexMissing.Reports;

/// <summary>The trees of an identification as diagrams: written out while they are small, and with each equation once when they are not.</summary>
internal sealed class ForestDiagrams
{
    private const int WrittenOutNodes = 150;
    private readonly IReadOnlyList<Equation> equations;
    private readonly Dictionary<string, Equation?> standAlone;
    private readonly Dictionary<int, int> drawn = [];
    private readonly List<DiagramNode> nodes = [];
    private readonly List<DiagramEdge> edges = [];
    private readonly bool share;

    private ForestDiagrams(Identification identification, bool share)
    {
        equations = identification.Equations;
        standAlone = identification.Scores.ToDictionary(score => score.Indicator, score => score.Equation);
        this.share = share;
    }

    public static IReadOnlyList<Diagram> Of(Identification identification)
    {
        var sizes = new List<double>();
        foreach (var equation in identification.Equations)
        {
            sizes.Add(1 + Uses(equation).Sum(number => sizes[number - 1]));
        }

        var roots = identification.Scores.DistinctBy(score => score.Equation ?? (object)score).ToList();
        var branching = roots.Sum(score => score.Equation is { } root ? sizes[root.Number - 1] - 1 : 0);
        return branching <= WrittenOutNodes
            ? [.. roots.Select(root => new ForestDiagrams(identification, share: false).Draw([root]))]
            : [new ForestDiagrams(identification, share: true).Draw(roots)];
    }

    private static IEnumerable<int> Uses(Equation equation) =>
        equation.Weights.Concat(equation.Forward).Concat(equation.Lifted).SelectMany(score => score.Equations).Distinct();

    private Diagram Draw(IEnumerable<ScoreStatus> scores)
    {
        foreach (var score in scores)
        {
            _ = score.Equation is { } root ? Draw(root) : Add(score.Indicator, NodeLook.Unsolved);
        }

        return new(nodes, edges);
    }

    private int Draw(Equation equation)
    {
        if (share && drawn.TryGetValue(equation.Number, out var existing))
        {
            return existing;
        }

        var look = equation.Kind == EquationKind.Block ? NodeLook.Block : equation.IsPruned ? NodeLook.Pruned : NodeLook.Indicator;
        var node = drawn[equation.Number] = Add($"{Svg.Shorten(string.Join(", ", equation.Solves), 60)} ({equation.Number})", look);
        foreach (var number in Uses(equation))
        {
            edges.Add(new(node, Draw(equations[number - 1]), EdgeLook.Plain));
        }

        if (equation.IsPruned && !share && standAlone[equation.Solves[0]] is { } whole)
        {
            foreach (var lost in whole.Weights.Select(child => child.Indicator).Except(equation.Weights.Select(child => child.Indicator)))
            {
                edges.Add(new(node, Add(lost, NodeLook.Cut), EdgeLook.Cut));
            }
        }

        return node;
    }

    private int Add(string label, NodeLook look)
    {
        nodes.Add(new(label, look));
        return nodes.Count - 1;
    }
}
