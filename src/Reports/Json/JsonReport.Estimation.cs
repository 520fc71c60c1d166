using System.Text.Json;

namespace FlexMissing.Reports;

public static partial class JsonReport
{
    /// <summary>The verdict, the estimates with their covariance, the diagnostics and the fitted scores.</summary>
    public static string Of(Fit fit, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return JsonWriting.Document(options, json =>
        {
            json.WriteString("question", fit.Question.ToString());
            WriteIdentification(json, fit.Identification, options, fit.Identification.Plan is null ? fit.Plan : null);
            WriteEstimates(json, "estimates", fit.Estimates);
            WriteEstimates(json, "completeCases", fit.CompleteCases);
            WriteEstimates(json, "ratios", fit.Ratios);
            WriteEstimates(json, "contrasts", fit.Contrasts);
            WriteTests(json, fit.Tests);
            json.Array("covariance", fit.Covariance, row => json.Array(row, value => json.Number(value)));
            json.WriteString("route", fit.Plan.Route.Name());
            json.Number("level", fit.Level);
            json.Number("degreesOfFreedom", fit.DegreesOfFreedom);
            if (fit.Replicates is var (succeeded, failed))
            {
                json.WriteStartObject(fit.Resampling());
                json.WriteNumber("succeeded", succeeded);
                json.WriteNumber("failed", failed);
                json.WriteEndObject();
            }

            json.Number("rows", fit.Rows);
            json.Number("rowsUsed", fit.Diagnostics.Rows);
            WriteWeights(json, "diagnostics", fit.Diagnostics);
            WriteFittedScores(json, fit.Scores);
            json.Object("sensitivity", fit.Sensitivity, sensitivity => WriteSensitivity(json, sensitivity));
            json.Warnings(fit.Warnings);
        });
    }

    /// <summary>The conclusion, the tests, the balance and the fitted scores.</summary>
    public static string Of(GraphCheck check, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(check);
        return JsonWriting.Document(options, json =>
        {
            WriteIdentification(json, check.Identification, options);
            json.WriteString("summary", check.Summary);
            WriteTests(json, check.Tests);
            json.Objects("balance", check.Balance, row =>
            {
                json.WriteString("indicator", row.Indicator);
                json.WriteString("term", row.Term);
                json.Number("target", row.Target);
                json.Number("before", row.Before);
                json.Number("after", row.After);
                json.Number("standardizedBefore", row.StandardizedBefore);
                json.Number("standardizedAfter", row.StandardizedAfter);
            });
            json.Number("rows", check.Rows);
            WriteFittedScores(json, check.Scores);
            json.Warnings(check.Warnings);
        });
    }

    private static void WriteEstimates(Utf8JsonWriter json, string name, IEnumerable<Estimate> estimates) =>
        json.Objects(name, estimates, estimate =>
        {
            json.WriteString("term", estimate.Term);
            json.Number("estimate", estimate.Value);
            json.Number("se", estimate.StandardError);
            json.Number("lower", estimate.Lower);
            json.Number("upper", estimate.Upper);
            json.Number("p", estimate.P);
        });

    private static void WriteTests(Utf8JsonWriter json, IEnumerable<HypothesisTest> tests) =>
        json.Objects("tests", tests, test =>
        {
            json.WriteString("name", test.Name);
            json.Number("statistic", test.Statistic);
            json.WriteNumber("df", test.Df);
            json.Number("denominatorDf", test.DenominatorDf);
            json.Number("p", test.P);
        });

    private static void WriteWeights(Utf8JsonWriter json, string name, WeightSummary summary) =>
        json.Object(name, summary, weights =>
        {
            json.Number("rows", weights.Rows);
            json.Number("effectiveRows", weights.EffectiveRows);
            json.Number("smallestScore", weights.SmallestScore);
            json.Array("largestWeights", weights.Largest, weight => json.Number(weight));
            json.Number("sum", weights.Sum);
            json.Number("expectedSum", weights.ExpectedSum);
        });

    private static void WriteFittedScores(Utf8JsonWriter json, IEnumerable<FittedScore> scores) =>
        json.Objects("fittedScores", scores, score =>
        {
            json.WriteString("indicator", score.Indicator);
            json.WriteNumber("equation", score.Equation);
            json.Number("rows", score.Rows);
            WriteEstimates(json, "coefficients", score.Coefficients);
            WriteEstimates(json, "probabilities", score.Probabilities);
            json.Strings("dropped", score.Dropped);
            WriteWeights(json, "diagnostics", score.Weights);
        });

    private static void WriteSensitivity(Utf8JsonWriter json, Sensitivity sensitivity)
    {
        json.WriteString("variable", sensitivity.Range.Variable);
        json.Number("from", sensitivity.Range.From);
        json.Number("to", sensitivity.Range.To);
        json.Number("threshold", sensitivity.Range.Threshold);
        json.Objects("points", sensitivity.Points, point =>
        {
            json.Number("delta", point.Delta);
            WriteEstimates(json, "estimates", point.Estimates);
        });
        json.Objects("tipping", sensitivity.Tipping, point =>
        {
            json.WriteString("term", point.Term);
            json.Number("delta", point.Delta);
        });
    }
}
