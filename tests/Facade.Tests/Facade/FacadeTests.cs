using FlexMissing.Files;

namespace FlexMissing.Tests;

public static class FacadeTests
{
    private static readonly MissingnessGraph Graph = MissingnessGraph.Parse("group -> R_y");

    /// <summary>Weighting by group gives (4 * 2 + 2 * 11) / 6 = 5, where the values seen give 6.5.</summary>
    private static readonly Dataset Small = Dataset.Empty.WithColumn("group", ["a", "a", "a", "a", "b", "b"]).WithColumn("y", [1.0, 3.0, null, null, 10.0, 12.0]);

    private static Analysis Survey => new(
        MissingnessGraph.Parse(File.ReadAllText(Paths.InRepository("examples/survey.dag"))), DataFile.Read(Paths.InRepository("examples/survey.csv")));

    [Test]
    public static void AMeanIsWhatArithmeticGives()
    {
        var fit = new Analysis(Graph, Small).Estimate(Question.Mean("y"));
        Assert.Close(5, fit["y"].Value, 1e-9);
        Assert.Close(6.5, fit.CompleteCases.Single().Value, 1e-9);
        Assert.Same([2, 2, 0, 0, 1, 1], fit.Weights.Select(weight => Math.Round(weight, 9)));
        Assert.Equal((6.0, 4.0, Verdict.Identified), (fit.Rows, fit.Diagnostics.Rows, fit.Identification.Verdict));
        Assert.Contains(Assert.Throws<KeyNotFoundException>(() => _ = fit["x"]).Message, "The terms are y");
    }

    [Test]
    public static void AFitInspectsOnlyItsOwnVariables()
    {
        var wider = Small.WithColumn("unused", [null, 1.0, 2.0, 3.0, 4.0, 5.0]);
        Assert.Equal(4, new Analysis(Graph, wider).Estimate(Question.Mean("y")).Inspect().CompleteRows);
    }

    [Test]
    public static void EachRefusalHasItsTypeAndItsTryForm()
    {
        static void Refuses<T>(Analysis analysis, string variable)
            where T : FlexMissingException
        {
            var thrown = Assert.Throws<T>(() => analysis.Estimate(Question.Mean(variable)));
            Assert.True(!analysis.TryEstimate(Question.Mean(variable), out var fit, out var refusal) && fit is null && refusal is T, $"TryEstimate returns {typeof(T).Name}");
            Assert.Equal(thrown.Message, refusal.Message);
        }

        Refuses<BadInputException>(new(Graph, Small), "z");
        Refuses<NotIdentifiedException>(new(MissingnessGraph.Parse("y -> R_y"), Small), "y");
        Refuses<InsufficientDataException>(new(Graph, Dataset.Empty.WithColumn("group", ["a", "a", "b", "b"]).WithColumn("y", [1.0, 2.0, null, null])), "y");
        Assert.True(!MissingnessGraph.TryParse("a -> b -> a", out _, out var cycle) && cycle is BadInputException, "a cycle is bad input");
        Assert.True(!Query.TryParse("a | b | c", out _, out _) && !SimulationModel.TryParse("X ~", out _, out _), "bad text is refused");
        Assert.Throws<ArgumentNullException>(() => _ = new Analysis(Graph, null!));
    }

    [Test]
    public static void AMomentOfYourOwnMatchesTheBuiltInMean()
    {
        var survey = Survey;
        var own = survey.Estimate(Question.Moment(["income"], [("mean", 0)], (values, theta) => [values[0] - theta[0]]))["mean"];
        var builtIn = survey.Estimate(Question.Mean("income"))["income"];
        Assert.Close(builtIn.Value, own.Value, 1e-7);
        Assert.Close(builtIn.StandardError, own.StandardError, 1e-7);
    }

    [Test]
    public static void AFaultInYourOwnCodeArrivesAsItself() =>
        Assert.Throws<DivideByZeroException>(() => Survey.Estimate(Question.Moment(["income"], [("mean", 0)], (_, _) => throw new DivideByZeroException())));

    [Test]
    public static void ContrastsTransformsAndTestsAgree()
    {
        var fit = Survey.Estimate(Question.Regression("stress ~ income + age"));
        var contrast = fit.Contrast("gap", ("income", 1), ("age", -1));
        Assert.Close(Math.Sqrt(fit.Covariance[1][1] + fit.Covariance[2][2] - (2 * fit.Covariance[1][2])), contrast.StandardError, 1e-12);
        Assert.Close(contrast.StandardError, fit.Transform("gap", theta => theta["income"] - theta["age"]).StandardError, 1e-8);
        Assert.Close(contrast.StandardError, fit.Transform("income - age").StandardError, 1e-8);
        Assert.Close(fit["age"].P, fit.Wald("age").P, 1e-9);
        Assert.Equal((1, 0), (fit.WithContrasts(contrast).Contrasts.Count, fit.Contrasts.Count));
    }

    [Test]
    public static void ProgressIsReportedAndCanCancel()
    {
        var analysis = new Analysis(Survey.Graph, Survey.Data, new() { Bootstrap = 100_000 });
        using var cancellation = new CancellationTokenSource();
        WorkProgress? last = null;
        var progress = new Listener(step =>
        {
            last = step;
            cancellation.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() => analysis.Estimate(Question.Mean("income"), progress, cancellation.Token));
        Assert.True(last is { Completed: < 100_000, Total: 100_000 }, $"it stopped early, at {last}");
    }

    [Test]
    public static void ALearnerOfYourOwnGivesTheScores()
    {
        var analysis = new Analysis(Survey.Graph, Survey.Data, new() { Learner = new CoinToss(), Bootstrap = 5 });
        var fit = analysis.Estimate(Question.Mean("income"));
        Assert.Same([0, 4], fit.Weights.Select(weight => Math.Round(weight, 9)).Distinct().Order());
    }

    [Test]
    public static void OptionsAreValuesThatCopyTheirLists()
    {
        List<string> scores = ["R_y ~ group"];
        var options = new AnalysisOptions { Scores = scores };
        scores.Clear();
        Assert.Equal(new AnalysisOptions { Scores = ["R_y ~ group"] }, options);
        Assert.Contains(options.ToString(), "Scores = [R_y ~ group]");
    }

    [Test]
    public static void AGraphRoundTripsAndTakesAdvice()
    {
        var graph = MissingnessGraph.Parse("X -> R_Y; Y -> R_X -> R_Y; Z <-> X; R_Y -> R_W [forces]");
        Assert.Same(graph.Edges, MissingnessGraph.Parse(graph.ToString()).Edges);
        Assert.Same(graph.Edges, MissingnessGraph.Create(graph.Nodes, graph.Edges).Edges);
        var crissCross = MissingnessGraph.Parse("X -> R_Y; Y -> R_X -> R_Y");
        Assert.Equal(Verdict.NotIdentified, crissCross.Decide());
        Assert.Same([Verdict.Identified], crissCross.Identify().Advice!.HelpfulEdges.Select(edge => crissCross.Without(edge).Decide()).Distinct());
    }

    private sealed class Listener(Action<WorkProgress> hear) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => hear(value);
    }

    private sealed class CoinToss : IScoreLearner, IScoreModel
    {
        public IScoreModel Fit(TrainingSet training) => this;

        public double[] Predict(IReadOnlyList<IReadOnlyList<double>> features) => [.. features[0].Select(_ => 0.5)];
    }
}
