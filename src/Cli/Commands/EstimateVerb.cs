using System.CommandLine;
using FlexMissing.Reports;

namespace FlexMissing.Cli;

/// <summary>What <c>mean</c>, <c>quantile</c>, <c>regress</c> and <c>effect</c> share: all but their question.</summary>
internal sealed class EstimateVerb : Verb
{
    private const string Slovenia = "--data examples/slovenia.csv --graph examples/slovenia.dag --frequency count";
    private const string Survey = "--data examples/survey.csv --graph examples/survey.dag";
    private readonly QuestionKind kind;
    private readonly Argument<string> subject;
    private readonly QuestionFlags questionFlags;
    private readonly AnalysisFlags analysisFlags;
    private readonly InferenceFlags inferenceFlags;
    private readonly SelfCensoringFlags selfCensoringFlags;
    private readonly Option<string> saveWeights;
    private readonly OutputFlags outputFlags;
    private readonly Option<string>? saveCombined;
    private readonly Option<string[]> contrasts, tests;

    private EstimateVerb(QuestionKind kind, string name, string description, string subjectName, string subjectHelp, string example)
        : base(name, description, example)
    {
        (this.kind, subject) = (kind, Command.Positional(subjectName, subjectHelp));
        (questionFlags, analysisFlags, inferenceFlags) = (new(Command, kind), new(Command), new(Command));
        contrasts = Command.Repeated("--contrast", "EXPRESSION", "A function of the estimates, as in '`sex=F` - `sex=M`'.");
        tests = Command.Repeated("--test", "TERMS", "Test that these terms, separated by commas, are all zero.");
        selfCensoringFlags = new(Command, hasBounds: kind == QuestionKind.Mean);
        saveWeights = Command.Valued("--save-weights", "FILE", "Write a CSV with each row's weight for missing values, times any sampling weight.");
        saveCombined = kind == QuestionKind.Effect ? Command.Valued("--save-combined-weights", "FILE", "Write those weights times the treatment weights.") : null;
        outputFlags = new(Command);
    }

    public static EstimateVerb Mean() => new(
        QuestionKind.Mean, "mean", "Estimate a mean, shares or a joint table.",
        "VARIABLE", "Give a column, an expression, or A:B for a joint table.", $"independence {Slovenia}");

    public static EstimateVerb Total() => new(
        QuestionKind.Total, "total", "Estimate a population's total, or its counts.",
        "VARIABLE", "Give a column, an expression, or A:B for a joint table.", $"independence {Slovenia}");

    public static EstimateVerb Quantile() => new(
        QuestionKind.Quantile, "quantile", "Estimate a median or other quantiles.",
        "VARIABLE", "Give a numeric column or an expression.", $"income --p 0.25,0.5 {Survey}");

    public static EstimateVerb Regress() => new(
        QuestionKind.Regression, "regress", "Fit a linear, logistic, Poisson, ordinal, multinomial or Cox regression.",
        "FORMULA", "Give the model, as in \"Y ~ X + I(X^2)\".", $"\"stress ~ income + age\" {Survey}");

    public static EstimateVerb Effect() => new(
        QuestionKind.Effect, "effect", "Estimate the average effect of a treatment.",
        "FORMULA", "Give the outcome model, as in \"Y ~ A * Z\".", $"\"stress ~ exercise + age + income\" --treatment exercise {Survey}");

    public static EstimateVerb Survival() => new(
        QuestionKind.Survival, "survival", "Estimate Kaplan-Meier survival curves.",
        "FOLLOW-UP", "Give the time and the status, as in \"Surv(time, status)\".", "\"Surv(years, died)\" --by smoker --at 2,5 --data examples/cohort.csv --graph examples/cohort.dag");

    public override void Run(Call call)
    {
        var question = questionFlags.Read(call, kind, call.Text(subject));
        var options = inferenceFlags.Apply(call, analysisFlags.Read(call)) with { Contrasts = call.Each(contrasts) };
        options = selfCensoringFlags.Apply(call, options);
        var combined = saveCombined is null ? null : call.Text(saveCombined);
        if (combined is not null && questionFlags.IsGFormula(call))
        {
            throw new BadInputException("The g-formula has no treatment weights. Use --estimator ipw or aipw, or leave out --save-combined-weights.");
        }

        var presentation = outputFlags.Read(call, WantsJson(call));
        call.Files.PlanOutputs(analysisFlags.Inputs(call), [combined, call.Text(saveWeights), .. outputFlags.Paths(call)]);
        var fit = Estimate(call, analysisFlags.Load(call, question, options), question);
        if (fit.Estimates.Count == 0)
        {
            call.Forbid("has nothing to test, since the graph gives no single estimate. Leave it out", tests);
        }

        fit = fit.WithTests(call.Each(tests).Select(terms => fit.Wald(ListText.Split(tests, terms))));
        if (fit.Estimates.Count == 0 && call.Has(saveWeights))
        {
            throw new NotIdentifiedException($"{fit.Identification.Reason} So no one set of weights is right: leave out --save-weights.");
        }

        if (!fit.HasWeights || fit.Imputation is not null)
        {
            call.Forbid("has nothing to write, since this answer was not reached by weighting. Leave it out", saveWeights);
        }

        if (fit.HasWeights && fit.Plan.Factors.Count > 1 && fit.Question.Kind != QuestionKind.Effect)
        {
            call.Forbid("has nothing to write, since each factor of this answer has weights of its own. Leave it out", saveWeights);
        }

        if (combined is not null)
        {
            var treatment = fit.Treatment ?? throw new BadInputException("This answer has no one set of treatment weights. Leave out --save-combined-weights.");
            call.Files.Write(combined, Dataset.Empty.WithColumn("weight", treatment.CombinedWeights));
        }

        fit = outputFlags.Write(call, fit, presentation, analysisFlags.Inputs(call)[^1]);
        if (call.Text(saveWeights) is { } path)
        {
            call.Files.Write(path, Dataset.Empty.WithColumn("weight", fit.Weights));
        }

        Print(call, () => TextReport.Of(fit, presentation), () => JsonReport.Of(fit), fit.Warnings);
        if (call.Has(saveWeights) && combined is null && fit.Treatment is not null)
        {
            Warn(call, [new("saved-weights", "The saved weights correct for missing values, and not for confounding. --save-combined-weights writes weights that do both.")]);
        }
    }

    private Fit Estimate(Call call, Analysis analysis, Question question)
    {
        try
        {
            using var progress = new ProgressLine(call.Terminal);
            return analysis.Estimate(question, progress, call.Terminal.Cancellation);
        }
        catch (FlexMissingException refusal)
        {
            // A doubt about the file or the graph is often the cause.
            Warn(call, [.. analysis.Data.Warnings, .. analysis.Graph.Warnings]);
            throw refusal is NotIdentifiedException && analysis.Options.Impute is null && WantsJson(call) ? new UnansweredException(refusal.Message, analysis.Identify(question)) : refusal;
        }
    }
}
