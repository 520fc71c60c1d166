using System.CommandLine;

namespace FlexMissing.Cli;

/// <summary>The options that say how the scores are found and modelled.</summary>
internal sealed class ScoreFlags(Command command)
{
    private readonly Option<string[]> scores = command.Repeated("--score", "FORMULA", "A score's model, as in \"R_Y ~ X + I(X^2)\". Others have main effects.");
    private readonly Option<string> link = command.Valued("--link", "logit|probit", "The link of the score models (default logit).");
    private readonly RuleFlags rules = new(command);
    private readonly Option<string> threads = command.Valued("--threads", "N", "The most threads to use. Results do not depend on it.");

    public AnalysisOptions Read(Call call) => new()
    {
        Identification = rules.Read(call),
        Scores = call.Each(scores),
        Link = call.Choice<Link>(link) ?? Link.Logit,
        Threads = call.Integer(threads),
    };
}
