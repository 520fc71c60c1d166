namespace FlexMissing.Reports;

/// <summary>A diagram with a centre for each node and a chain of cubic curves for each edge, ending on the nodes' borders.</summary>
internal sealed class Layout
{
    /// <summary>Past these sizes Msagl takes many seconds, and no layout is easy to read.</summary>
    private const int LayeredEdges = 150, LayeredNodes = 200;

    public Layout(Diagram diagram, IReadOnlyList<Spot> centres, IReadOnlyList<Spot[]> curves)
    {
        var halves = diagram.Nodes.Select(node => 0.5 * new Spot(node.Width, DiagramNode.Height)).ToList();
        List<Spot> extent = [.. centres.Zip(halves).SelectMany(node => new[] { node.First - node.Second, node.First + node.Second }), .. curves.SelectMany(curve => curve)];
        var corner = new Spot(extent.Min(spot => spot.X), extent.Min(spot => spot.Y));
        Diagram = diagram;
        Centres = [.. centres.Select(centre => centre - corner)];
        Curves = [.. curves.Select(curve => curve.Select(spot => spot - corner).ToArray())];
        Size = new Spot(extent.Max(spot => spot.X), extent.Max(spot => spot.Y)) - corner;
    }

    public Diagram Diagram { get; }

    public IReadOnlyList<Spot> Centres { get; }

    public IReadOnlyList<Spot[]> Curves { get; }

    public Spot Size { get; }

    public static Layout Of(Diagram diagram)
    {
        if (diagram.Nodes.Count(node => node.Position is not null) * 2 >= diagram.Nodes.Count)
        {
            return FixedLayout.AsDrawn(diagram);
        }

        var layered = diagram.Edges.Count is > 0 and <= LayeredEdges && diagram.Nodes.Count <= LayeredNodes;
        return layered ? LayeredLayout.Of(diagram) : FixedLayout.InRows(diagram);
    }
}
