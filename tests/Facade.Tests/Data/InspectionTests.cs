using static FlexMissing.Tests.Files.Samples;

namespace FlexMissing.Tests.Data;

public static class InspectionTests
{
    private const string Waves = "sex,w1,w2,bp2,w3,n\nf,1,2,3,4,50\nm,2,3,4,NA,20\nf,3,NA,NA,NA,10\nm,4,2,2,2,20\nm,NA,1,1,1,0\n";

    [Test]
    public static void TypesGapsAndPatternsUseTheFrequencies()
    {
        var found = Read(Waves).Inspect("n");
        Assert.Equal((100, 70, 3), (found.Rows, found.CompleteRows, found.PatternCount));
        Assert.Same([0, 0, 10, 10, 30], found.Columns.Select(column => column.Missing));
        Assert.Same(["f", "m"], found.Columns[0].Levels);
        Assert.Equal((1, 2, 4), (found.Columns[1].Minimum, found.Columns[1].Mean, found.Columns[1].Maximum));
        Assert.Same(["70 rows complete", "20 rows without w3", "10 rows without w2, bp2, w3"], found.Patterns.Select(pattern => pattern.ToString()));
    }

    [Test]
    public static void SharedGapsAndDropoutAreFound()
    {
        var found = Read(Waves).Inspect("n");
        Assert.Same(["w2", "bp2"], found.MissingTogether.Single());
        Assert.Same(["w2", "bp2", "w3"], found.DropoutOrder);
        Assert.Same([("w2", "w3")], found.Forcing);
        Assert.Contains(found.StarterGraph, "R_w2 [indicator=\"w2,bp2\"]", "{ sex w1 } -> { R_w2 R_w3 }", "R_w2 -> R_w3 [forces]");
    }

    [Test]
    public static void ScatteredGapsAreNoDropout()
    {
        var found = Read("x,y\n1,NA\nNA,2\n3,4\n").Inspect();
        Assert.Equal(0, found.DropoutOrder.Count + found.Forcing.Count + found.MissingTogether.Count);
    }

    [Test]
    public static void TheStarterGraphLeavesOutWhatCannotBeACause()
    {
        var rows = Enumerable.Range(1, 40).Select(row => $"{row},7,NA,{row % 3},{(row % 4 == 0 ? "NA,0" : "1.5,1")}\n");
        var graph = Read("id,year,unasked,x,y,answered\n" + string.Concat(rows)).Inspect().StarterGraph;
        Assert.Contains(graph, "identifier: id.", "constant: year.", "always missing: unasked.", "gaps: answered.", "\nx -> R_y\n");
    }

    [Test]
    public static void TheStarterGraphCanBeUsedWhateverTheNames()
    {
        string[] names = ["body mass", "R_rate", "R2", "a-b", "say \"no\"", "x,y", "#1", "âge", "dag", "1st", "a\\b", "a->b", "{"];
        var random = new Random(1);
        double?[] Draw(double gaps) => [.. Enumerable.Range(0, 200).Select(_ => random.NextDouble() < gaps ? (double?)null : random.NextDouble())];
        foreach (var name in names)
        {
            foreach (var (first, second) in new[] { (name, "other"), ("other", name) })
            {
                var data = Dataset.Empty.WithColumn(first, Draw(0)).WithColumn(second, Draw(0.3));
                var graph = MissingnessGraph.Parse(data.Inspect().StarterGraph);
                Assert.Same(data.ColumnNames.Order(), graph.Variables.Order());
                Assert.Close(0.5, new Analysis(graph, data).Estimate(Question.Mean($"`{second.Replace(@"\", @"\\")}`")).Estimates[0].Value, 0.1);
            }
        }
    }

    [Test]
    public static void AFrequencyMustBeACount()
    {
        Refused(() => Read(Waves).Inspect("sex"), "holds text");
        Refused(() => Read(Waves).Inspect("w3"), "line 3 of data.csv");
    }
}
