using System.Xml.Linq;
using FlexMissing.Reports;

namespace FlexMissing.Tests;

public static class DrawingTests
{
    private const string G3 = "X4 -> R1; X5 -> R2; X1 -> R4; X2 -> R5; X3; R5 -> { R4 R3 }; R4 -> R3 -> R2 -> R1";
    private const string Awkward = "<script>alert(1)</script> & \"x\"";

    [Test]
    public static void EveryNodeIsDrawnAndNoneOverlap()
    {
        var graph = MissingnessGraph.Parse(G3);
        var picture = XDocument.Parse(Drawing.ToSvg(graph.Identify()));
        Assert.Same([], graph.Nodes.Select(node => node.Name).Except(Labels(picture)));
        var boxes = Named(picture, "rect").Where(box => box.Attribute("x") is not null).ToList();
        static bool Apart(XElement first, XElement second, string start, string size) => At(first, start) + At(first, size) <= At(second, start) || At(second, start) + At(second, size) <= At(first, start);
        Assert.True(boxes.All(first => boxes.All(second => first == second || Apart(first, second, "x", "width") || Apart(first, second, "y", "height"))), "no boxes overlap");
    }

    [Test]
    public static void PrunedBranchesAndOffendingEdgesAreMarked()
    {
        var pruned = MissingnessGraph.Parse(G3).Identify(options: new() { Trees = TreeKind.Full });
        Assert.Contains(Drawing.ToSvg(pruned), "pruned tree", "branch pruned away");
        Assert.True(!Drawing.ToSvg(pruned, withTrees: false).Contains("pruned"), "the graph alone has no trees");
        var crissCross = MissingnessGraph.Parse("X -> R_Y; Y -> R_X -> R_Y; Z -> R_X").Identify();
        Assert.Contains(Drawing.ToSvg(crissCross), "offending edge");
        Assert.Equal(3, Drawing.ToDot(crissCross).Split('\n').Count(line => line.Contains("offending edge")));
    }

    [Test]
    public static void TheUsersPositionsAreKept()
    {
        var graph = MissingnessGraph.Parse("age [pos=\"2,1\"]; R_Y [pos=\"0,0\"]; Y [pos=\"0,1\"]; age -> R_Y");
        var places = Named(XDocument.Parse(Drawing.ToSvg(graph.Identify(), withTrees: false)), "text").ToDictionary(text => text.Value, text => (X: At(text, "x"), Y: At(text, "y")));
        Assert.Equal((places["R_Y"].X, places["age"].Y), places["Y"]);
        Assert.Close(2 * (places["Y"].Y - places["R_Y"].Y), places["age"].X - places["Y"].X, 0.3);
    }

    [Test]
    public static void NamesStayTextInSvg() => Assert.True(Labels(XDocument.Parse(Drawing.ToSvg(WithAwkwardName()))).Contains(Awkward), "the name is a label");

    [Test]
    public static void GraphvizReadsTheDotAndKeepsTheNames()
    {
        using var tool = new Tool();
        var drawn = Processes.Run(tool.Folder, Processes.Find("dot"), "-Tsvg", tool.Save("graph.dot", Drawing.ToDot(WithAwkwardName()))).Done().Output;
        Assert.True(Labels(XDocument.Parse(drawn[drawn.IndexOf("<svg", StringComparison.Ordinal)..])).Contains(Awkward), "the name is a label");
    }

    [Test]
    public static void ThePictureInTheReadmeIsWhatDrawWrites()
    {
        using var tool = new Tool();
        tool.Run("draw", "examples/survey.dag", "--out", "graph.svg").Done();
        Assert.Same(Labels(XDocument.Load(Paths.InRepository("docs/images/graph.svg"))).Order(), Labels(XDocument.Parse(tool.Read("graph.svg"))).Order());
    }

    private static Identification WithAwkwardName() =>
        MissingnessGraph.Create([GraphNode.Variable(Awkward), GraphNode.Variable("Y"), GraphNode.Indicator("R_Y", "Y")], [new(Awkward, "R_Y")]).Identify();

    private static IEnumerable<XElement> Named(XDocument picture, string tag) => picture.Descendants().Where(element => element.Name.LocalName == tag);

    private static IEnumerable<string> Labels(XDocument picture) => Named(picture, "text").Select(text => text.Value);

    private static double At(XElement element, string attribute) => (double)element.Attribute(attribute)!;
}
