using FlexMissing.Files;
using Parquet.Serialization;
using static FlexMissing.Tests.Files.Samples;

namespace FlexMissing.Tests.Files;

/// <summary>Workbooks, Parquet and real files.</summary>
public static class FormatTests
{
    [Test]
    public static void AWorkbookGivesTheCleanTable()
    {
        IsClean(Read(Workbook(("Data", Clean))));
        IsClean(Read(Workbook(("Data", Clean.Replace("NA", "")))));
        IsClean(Read(Workbook(("Data", Clean.Replace("2.5", "'2.5")))));
        IsClean(Read(Workbook(("Data", Clean.Replace("NA", "#DIV/0!")))), "formula-errors");
        IsClean(Read(Workbook(("Data", "Survey\n\n," + Clean.Replace("\n", "\n,")))), "skipped-title");
    }

    [Test]
    public static void TheSheetWithTheColumnsIsChosen()
    {
        var book = Workbook(("Notes", "about,by\nthis,us"), ("Data", Clean));
        IsClean(Read(book, new() { Columns = ["age", "income", "group"] }));
        IsClean(Read(book), "other-sheets");
        IsClean(Read(book, new() { Sheet = "2" }));
        Refused(() => Read(book, new() { Sheet = "Results" }), "'Notes', 'Data'");
        Refused(() => Read(Workbook(("2023", Clean), ("2024", Clean)), new() { Columns = ["age"] }), "--sheet");
    }

    [Test]
    public static void CellsMergedDownAColumnAreNoGaps() =>
        Assert.Same(["north", "north", "south"], Read(Workbook("A2:A3", ("Data", "site,x\nnorth,1\n,2\nsouth,3"))).GetTexts("site"));

    [Test]
    public static void AWorkbookFaultNamesItsRow()
    {
        Refused(() => Read(Workbook(("Data", Clean.Replace("-0.75", "unknown")))), "'unknown'", "row 4");
        Refused(() => Read(Workbook(("Data", Clean))[..300]), "damaged");
    }

    [Test]
    public static void ParquetGivesTheCleanTableAcrossRowGroups()
    {
        var bytes = Parquet([new() { Age = 31, Income = 2.5, Group = "a" }, new() { Age = 58, Group = "b" }, new() { Age = 44, Income = -0.75 },
            new() { Age = 27, Income = 1200.25, Group = "a" }, new Person { Age = 63, Income = 3, Group = "b" }]);
        IsClean(Read(bytes));
        IsClean(Read(Gzip(bytes)));
        Refused(() => Read(bytes[..^20]), "Parquet", "cut short");
    }

    [Test]
    public static void ParquetTypesKeepTheirValues()
    {
        var bytes = Parquet([new Typed { Single = 0.1f, Price = 1.234m, Flag = true, Day = new(2020, 3, 1), Items = [1] }]);
        var data = Read(bytes);
        Assert.Same([0.1], data.GetNumbers("Single"));
        Assert.Same([1.234], data.GetNumbers("Price"));
        Assert.Same(["TRUE"], data.GetTexts("Flag"));
        Assert.Same(["2020-03-01"], data.GetTexts("Day"));
        Warns(data, "skipped-column");
        Refused(() => Read(bytes, new() { Columns = ["Items"] }), "Flatten");
    }

    [Test]
    public static void TypedNumbersAreNeverThousands()
    {
        var bytes = Parquet([new Typed { Single = 1.234f, Price = 2.125m }]);
        Assert.Same([1.234], Read(bytes, new() { DecimalMark = ',' }).GetNumbers("Single"));
    }

    [Test]
    public static void NhanesKeepsNoneAsALevel()
    {
        var data = DataFile.Read(Paths.Shared("data/nhanes_2011_adults.csv"));
        Assert.Equal(5319, data.RowCount);
        Assert.Same(["Most", "None", "Several"], data.GetLevels("Depressed"));
        Assert.Close(2.416194, data.Inspect().Columns.Single(column => column.Name == "Poverty").Mean!.Value, 1e-6);
        Warns(data);
    }

    [Test]
    public static void NhefsHasQuotedNumbers()
    {
        var data = DataFile.Read(Paths.Shared("data/nhefs.csv"));
        Assert.Equal((1629, 67), (data.RowCount, data.ColumnNames.Count));
        Assert.True(data.ColumnNames.All(data.IsNumeric), "Every column is numeric");
        Assert.Equal(63, data.GetNumbers("wt82_71").Count(value => value is null));
    }

    [Test]
    public static void Actg175IsSpaceSeparatedAndHasItsOwnIndicator()
    {
        var found = DataFile.Read(Paths.Shared("data/ACTG175.txt")).Inspect();
        Assert.Equal((2139, 1342), (found.Rows, found.CompleteRows));
        Assert.Equal("r marks the gaps of cd496", found.IndicatorColumns.Single().ToString());
    }

    private static byte[] Parquet<T>(T[] rows)
    {
        var bytes = new MemoryStream();
        ParquetSerializer.SerializeAsync(rows, bytes, new() { RowGroupSize = 2 }).GetAwaiter().GetResult();
        return bytes.ToArray();
    }

    public sealed class Person
    {
        public long Age { get; set; }

        public double? Income { get; set; }

        public string? Group { get; set; }
    }

    public sealed class Typed
    {
        public float Single { get; set; }

        public decimal Price { get; set; }

        public bool Flag { get; set; }

        public DateTime Day { get; set; }

        public List<int> Items { get; set; } = [];
    }
}
