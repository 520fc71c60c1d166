namespace FlexMissing;

/// <summary>What a node stands for.</summary>
public enum NodeRole
{
    /// <summary>A measured variable, with or without gaps.</summary>
    Variable,

    /// <summary>A cause that is never measured.</summary>
    Hidden,

    /// <summary>1 when the variables it covers are seen, and 0 when they are missing.</summary>
    Indicator,
}

/// <summary>A node of a <see cref="MissingnessGraph"/>.</summary>
public sealed class GraphNode
{
    internal GraphNode(Core.Node inner) => Inner = inner;

    /// <summary>The node's name. A variable's is the name of its column.</summary>
    public string Name => Inner.Name;

    /// <summary>What the node stands for.</summary>
    public NodeRole Role => Inner.Role.IsIndicator ? NodeRole.Indicator : Inner.Role.IsHidden ? NodeRole.Hidden : NodeRole.Variable;

    /// <summary>The variables that an indicator covers; none for any other node.</summary>
    public IReadOnlyList<string> Covers => field ??= Inner.Role is Core.Role.Indicator indicator ? indicator.covers.Frozen() : [];

    /// <summary>Where the node was drawn, if the graph's text says.</summary>
    public (double X, double Y)? Position => Inner.Position?.Value.ToValueTuple();

    internal Core.Node Inner { get; }

    /// <summary>A measured variable.</summary>
    public static GraphNode Variable(string name) => Make(name, Core.Role.Variable);

    /// <summary>A cause that is never measured.</summary>
    public static GraphNode Hidden(string name) => Make(name, Core.Role.Hidden);

    /// <summary>The indicator of one variable, or of several that go missing together.</summary>
    public static GraphNode Indicator(string name, params IEnumerable<string> covers) => Make(name, Core.Role.NewIndicator(covers.ToFSharp()));

    /// <summary>The node's name.</summary>
    public override string ToString() => Name;

    private static GraphNode Make(string name, Core.Role role)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(new Core.Node(name, role, null));
    }
}
