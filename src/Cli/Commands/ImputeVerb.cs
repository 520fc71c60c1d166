using System.CommandLine;
using FlexMissing.Files;
using FlexMissing.Reports;

namespace FlexMissing.Cli;

internal sealed class ImputeVerb : Verb
{
    private const int UsualCount = 20;
    private readonly AnalysisFlags analysisFlags;
    private readonly ImputationFlags imputationFlags;
    private readonly Option<string> count, output, model, seed, sensitivity, report;

    public ImputeVerb()
        : base("impute", "Write completed data sets, imputed under the graph.", "--data examples/survey.csv --graph examples/survey.dag --m 5 --out completed.csv")
    {
        analysisFlags = new(Command);
        count = Command.Valued("--m", "M", $"The number of completed data sets (default {UsualCount}).");
        output = Command.Valued("--out", "FILE.csv", "Write them here, stacked as mice::as.mids reads them.", required: true);
        model = Command.Valued("--model", "FORMULA", "The model that you will fit, so that imputed values suit its products and powers.");
        imputationFlags = new(Command, isOptional: false);
        sensitivity = Command.Valued("--sensitivity", "VARIABLE=DELTA", "The same as --delta, for one variable.");
        seed = Command.Valued("--seed", "S", "The same seed gives the same file (default 1).");
        report = Command.Valued("--report", "FILE.html", "Write a page with the chains, and the imputed against the recorded values.");
    }

    public override void Run(Call call)
    {
        var question = call.Text(model) is { } formula ? Question.Regression(formula) : null;
        var options = imputationFlags.Apply(call, analysisFlags.Read(call)) with
        {
            Seed = call.Integer(seed) ?? 1,
            Sensitivity = call.Text(sensitivity) is { } range ? SensitivityRange.Parse(range) : null,
        };
        var (path, wanted) = (call.Text(output)!, call.Integer(count) ?? UsualCount);
        if (Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".parquet" or ".dta" or ".sav" or ".rds" or ".gz")
        {
            throw new BadInputException($"--out writes plain CSV, which {path} would not hold. End its name in .csv.");
        }

        call.Files.PlanOutputs(analysisFlags.Inputs(call), path, call.Text(report));
        var summary = Write(call, analysisFlags.Load(call, question, options, passThrough: true), question, wanted);
        if (call.Text(report) is { } page)
        {
            call.Files.Write(page, HtmlReport.OfImputation(summary, OutputFlags.Reproducible(call, new(), analysisFlags.Inputs(call)[^1])));
        }

        Print(call, () => $"Wrote {path}: the original rows and {TextReport.Of(summary)}", () => JsonReport.Of(summary), summary.Warnings);
    }

    private ImputationSummary Write(Call call, Analysis analysis, Question? question, int wanted)
    {
        ImputationSummary? summary = null;
        try
        {
            using var progress = new ProgressLine(call.Terminal);
            call.Files.Write(call.Text(output)!, writer =>
                summary = analysis.ImputeEach(wanted, (number, data) => StackedCsv.Write(number, data, writer), question, progress, call.Terminal.Cancellation));
            return summary!;
        }
        catch (FlexMissingException)
        {
            // A doubt about the file or the graph is often the cause.
            Warn(call, [.. analysis.Data.Warnings, .. analysis.Graph.Warnings]);
            throw;
        }
    }
}
