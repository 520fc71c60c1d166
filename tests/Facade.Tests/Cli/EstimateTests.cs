using System.Globalization;
using FlexMissing.Files;

namespace FlexMissing.Tests;

/// <summary>The Slovenian and NHANES values come from a separate implementation of the method.</summary>
public static class EstimateTests
{
    private const string NhanesGraph = "{Age Gender} -> {R_Poverty R_Depressed}; Depressed -> R_Poverty -> R_Depressed; Poverty";

    [Test]
    public static void ThePlebisciteMatchesItsReference()
    {
        using var tool = new Tool();
        tool.Json(["mean", "independence", .. Tool.Slovenia]).Term("independence=Yes").Is(0.905168, 0.007403);
        tool.Json(["mean", "attendance:independence", .. Tool.Slovenia]).Term("attendance=Yes:independence=Yes").Is(0.895214, 0.007729);
        Assert.Contains(tool.Run(["mean", "independence", .. Tool.Slovenia]).Done().Output, "0.905168", "0.007403", "complete cases", "of 2,074", "Score of R_independence");
    }

    [Test]
    public static void NhanesMatchesItsReference()
    {
        string[] nhanes = ["--data", Paths.Shared("data/nhanes_2011_adults.csv"), "--graph", "-"];
        using var tool = new Tool { Input = NhanesGraph };
        var mean = tool.Json(["mean", "Poverty", .. nhanes]);
        mean.Term("Poverty").Is(2.450202, 0.025343);
        Assert.Close(2.416194, mean.Term("Poverty", "completeCases").Number("estimate"), 1e-6);
        tool.Json(["mean", "Poverty", "--weight", "WTMEC2YR", "--cluster", "SDMVPSU", "--strata", "SDMVSTRA", .. nhanes]).Term("Poverty").Is(2.915309, 0.105525);
        tool.Json(["mean", "Depressed", .. nhanes]).Term("Depressed=None").Is(0.761150, 0.006256);
        tool.Json(["regress", "Poverty ~ Depressed + Age + Gender", .. nhanes]).Term("DepressedNone").Is(1.142593, 0.071797);
        tool.Json(["regress", "I(Depressed != \"None\") ~ Poverty + Age", "--family", "binomial", .. nhanes]).Term("Poverty").Is(-0.281199, 0.024014);
    }

    [Test]
    public static void AGraphThatDoesNotFitIsWarnedOfAndRejected()
    {
        using var tool = new Tool { Input = "independence -> R_attendance; attendance -> R_independence" };
        string[] data = ["--data", "examples/slovenia.csv", "--graph", "-", "--frequency", "count"];
        var fit = tool.Run(["mean", "attendance:independence", "--json", .. data]).Exits(0, "warning (misfit)").Json;
        Assert.True(fit.Items("warnings").Any(warning => warning.Text("code") == "misfit"), "the warning is in the JSON too");
        Assert.True(tool.Json(["check", .. data]).Items("tests").Single(test => test.Text("name") == "overall").Number("p") < 0.001, "the check rejects");
    }

    [Test]
    public static void AnUnidentifiedQuestionGetsAdviceAndNoNumber()
    {
        using var tool = new Tool { Input = "income -> R_income" };
        string[] command = ["mean", "income", "--data", "examples/survey.csv", "--graph", "-"];
        Assert.Equal("", tool.Run(command).Exits(3, "income -> R_income", "--sensitivity").Output);
        var refusal = tool.Run([.. command, "--json"]).Exits(3).Json;
        Assert.Equal("not-identified", refusal.Text("verdict"));
        Assert.Equal(null, refusal["estimates"]);

        var explored = tool.Json([.. command, "--sensitivity", "income=-0.05:0.05", "--report", "report.html"]);
        var means = explored["sensitivity"]!.Items("points").Select(point => point.Term("income").Number("estimate")).ToList();
        Assert.True(means.Count > 2 && means.Zip(means.Skip(1)).All(pair => pair.First > pair.Second), "the more the rich answer, the lower the mean");
        Assert.Equal(0, explored.Items("estimates").Count);
        Assert.Contains(tool.Read("report.html"), "There is no single estimate", "Sensitivity of income");
        tool.Run([.. command, "--sensitivity", "income=-0.05:0.05", "--save-weights", "weights.csv"]).Exits(3, "leave out --save-weights");
    }

    [Test]
    public static void DataWithoutOverlapExitFour()
    {
        using var tool = new Tool { Input = "X,Y\n" + string.Concat(Enumerable.Range(0, 200).Select(row => $"{row},{(row > 100 ? "NA" : $"{row % 7}")}\n")) };
        Assert.Equal("", tool.Run("mean", "Y", "--data", "-", "--graph", tool.Save("graph.dag", "X -> R_Y")).Exits(4, "R_Y").Output);
    }

    [Test]
    public static void SavedWeightsFollowTheRowsAndGiveTheEstimate()
    {
        using var tool = new Tool();
        var estimate = tool.Json(["mean", "income", "--save-weights", "weights.csv", .. Tool.Survey]).Term("income").Number("estimate");
        var weights = DataFile.Read(tool.Locate("weights.csv")).GetNumbers("weight");
        var incomes = DataFile.Read(tool.Locate("examples/survey.csv")).GetNumbers("income");
        Assert.Equal(incomes.Count, weights.Count);
        Assert.True(weights.Zip(incomes).All(row => row.Second is not null || row.First == 0), "a row with a gap has no weight");
        Assert.Close(estimate, weights.Zip(incomes).Sum(row => row.First * row.Second)!.Value / weights.Sum()!.Value, 1e-9);
    }

    [Test]
    public static void EachOptionReachesTheEstimate()
    {
        using var tool = new Tool();
        double Lower(string[] command) => tool.Json([.. command, .. Tool.Survey]).Items("estimates")[0].Number("lower");
        string[] mean = ["mean", "income"], effect = ["effect", "stress ~ exercise + age + income", "--treatment", "exercise"];
        string[][] commands =
        [
            mean,
            [.. mean, "--level", "0.9"],
            [.. mean, "--link", "probit"],
            [.. mean, "--score", "R_income ~ stress + I(stress^2)"],
            [.. mean, "--trim", "0.9"],
            [.. mean, "--augment"],
            [.. mean, "--bootstrap", "20"],
            [.. mean, "--bootstrap", "20", "--seed", "2"],
            [.. mean, "--jackknife"],
            [.. mean, "--by", "exercise"],
            [.. mean, "--cluster", "age"],
            ["quantile", "income"],
            ["quantile", "income", "--p", "0.25,0.75"],
            effect,
            [.. effect, "--estimator", "ipw"],
            [.. effect, "--estimator", "gformula"],
            [.. effect, "--treatment-model", "exercise ~ age"],
        ];
        Assert.Same([], commands.GroupBy(Lower).Where(alike => alike.Count() > 1).SelectMany(alike => alike).Select(command => string.Join(' ', command)));
    }

    [Test]
    public static void ContrastsAndTestsJoinTheResult()
    {
        using var tool = new Tool();
        var fit = tool.Json(["regress", "stress ~ income + age", "--contrast", "income - age", "--test", "(Intercept),age", .. Tool.Survey]);
        Assert.Close(fit.Term("income").Number("estimate") - fit.Term("age").Number("estimate"), fit.Items("contrasts").Single().Number("estimate"), 1e-12);
        Assert.Equal(2, fit.Items("tests")[^1].Number("df"));
        Assert.Close(Math.Pow(fit.Term("income").Number("se"), 2), (double)fit["covariance"]![1]![1]!, 1e-15);
    }

    [Test]
    public static void OutputIgnoresTheLocale()
    {
        using var tool = new Tool();
        string[] command = ["regress", "stress ~ income", "--level", "0.9", "--sensitivity", "stress=-0.1:0.1", "--report", "report.html", .. Tool.Survey];
        string Everything() => tool.Run(command).Done().Output + tool.Json(command) + tool.Read("report.html");
        var (usual, plain, foreign) = (CultureInfo.CurrentCulture, Everything(), (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (foreign.NumberFormat.NumberDecimalSeparator, foreign.NumberFormat.NumberGroupSeparator, foreign.NumberFormat.NegativeSign) = (",", ".", "\u2212");
        try
        {
            CultureInfo.CurrentCulture = foreign;
            Assert.Equal(plain, Everything());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }
}
