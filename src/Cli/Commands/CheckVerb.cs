using FlexMissing.Reports;

namespace FlexMissing.Cli;

internal sealed class CheckVerb : Verb
{
    private readonly AnalysisFlags flags;

    public CheckVerb()
        : base("check", "Test the graph and the score models against the data.", "--data examples/survey.csv --graph examples/survey.dag") =>
        flags = new(Command);

    public override void Run(Call call)
    {
        var check = flags.Load(call, question: null, flags.Read(call)).Check(cancellationToken: call.Terminal.Cancellation);
        Print(call, () => TextReport.Of(check), () => JsonReport.Of(check), check.Warnings);
    }
}
