using System.Data;
using static FlexMissing.Tests.Files.Samples;

namespace FlexMissing.Tests.Data;

public static class DatasetTests
{
    [Test]
    public static void ArraysBecomeColumnsAndAreCopied()
    {
        double[] income = [2.5, double.NaN, -0.75, 1200.25, 3];
        var data = Dataset.Empty.WithColumn("age", [31, 58, 44, 27, 63]).WithColumn("income", income).WithColumn("group", ["a", "b", " ", "a", "b"]);
        income[0] = 0;
        IsClean(data);
        Assert.Equal("5 rows of age, income, group", data.ToString());
    }

    [Test]
    public static void RecordsBecomeColumns() => IsClean(Dataset.FromRecords<Person>(
        [new(31, 2.5m, "a"), new(58, null, "b"), new(44, -0.75m, null), new(27, 1200.25m, "a"), new(63, 3, "b")]));

    [Test]
    public static void FlagsEnumerationsAndLongIdentifiersAreLevels()
    {
        var data = Dataset.FromRecords([new { Smokes = true, Day = DayOfWeek.Monday, Dose = 0.1f, Id = long.MaxValue }]);
        Assert.Same(["TRUE", "Monday", "0.1", "9223372036854775807"], data.ColumnNames.Select(name => data.GetTexts(name)[0]));
        Assert.Same([false, false, true, false], data.ColumnNames.Select(data.IsNumeric));
    }

    [Test]
    public static void ADatabaseReaderBecomesColumns()
    {
        var table = new DataTable { Columns = { { "age", typeof(short) }, { "income", typeof(object) }, { "photo", typeof(byte[]) }, "group" } };
        foreach (var (age, income, group) in new (int, double?, string?)[] { (31, 2.5, "a"), (58, null, "b"), (44, -0.75, null), (27, 1200.25, "a"), (63, 3, "b") })
        {
            table.Rows.Add(age, income, null, group);
        }

        IsClean(Dataset.FromDataReader(table.CreateDataReader()));
        table.Rows.Add(70, "unknown", null, "a");
        Refused(() => Dataset.FromDataReader(table.CreateDataReader()), "'income'", "row 6");
    }

    [Test]
    public static void BadColumnsAreRefused()
    {
        var data = Dataset.Empty.WithColumn("age", [1, 2]);
        Refused(() => data.WithColumn("x", [1.0]), "same length");
        Refused(() => data.WithColumn("age", [1, 2]), "Two columns");
        Refused(() => data.WithColumn("x", [1, double.PositiveInfinity]), "infinite", "row 2");
        Refused(() => data.GetNumbers("agee"), "Did you mean 'age'");
        Refused(() => Dataset.FromRecords([1.0, 2.0]), "not a record");
        Refused(() => Dataset.FromRecords<Person?>([null]), "Record 1");
    }

    [Test]
    public static void DoubtfulValuesDrawWarnings()
    {
        Warns(Dataset.Empty.WithColumn("vote", ["Yes", "yes"]), "similar-levels");
        Warns(Dataset.Empty.WithColumn("vote", ["Yes", "NA"]), "suspicious-code");
        Warns(Dataset.Empty.WithColumn("age", [31, -99, 40]), "suspicious-code");
    }

    [Test]
    public static void NumbersCanBeCategories() =>
        Assert.Same(["2", "10"], Dataset.Empty.WithColumn("site", [10, 2, null]).WithCategorical("SITE").GetLevels("site"));

    private sealed record Person(int Age, decimal? Income, string? Group);
}
