using System.CommandLine;
using FlexMissing.Files;
using FlexMissing.Reports;

namespace FlexMissing.Cli;

internal sealed class InspectVerb : Verb
{
    private readonly DataFlags data;
    private readonly Option<string[]> columns;
    private readonly Option<string> graphOutput;

    public InspectVerb()
        : base("inspect", "Show a file's types, gaps, patterns and suspicious codes, and a starter graph.", "--data examples/slovenia.csv --frequency count")
    {
        data = new(Command);
        columns = Command.Repeated("--columns", "COLUMNS", "Look at these columns alone.");
        graphOutput = Command.Valued("--graph-out", "FILE", "Write the starter graph here.");
    }

    public override void Run(Call call)
    {
        var frequency = call.Text(data.Frequency);
        call.Files.PlanOutputs([data.Path(call)], call.Text(graphOutput));
        var chosen = new ReadOptions
        {
            Columns = call.Has(columns) ? [.. call.Items(columns).Append(frequency).OfType<string>().Distinct()] : null,
            SkipFaultyColumns = true,
        };
        var inspection = data.Read(call, chosen).Inspect(frequency);
        if (call.Text(graphOutput) is { } path)
        {
            call.Files.Write(path, inspection.StarterGraph);
        }

        Print(call, () => TextReport.Of(inspection), () => JsonReport.Of(inspection), inspection.Warnings);
    }
}
