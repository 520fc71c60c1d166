using System.CommandLine;

namespace FlexMissing.Cli;

/// <summary>The options that complete a question. Each estimating command declares those of its own kind, and <c>study</c> all of them.</summary>
internal sealed class QuestionFlags
{
    private readonly Option<string[]>? by, probabilities;
    private readonly Option<string>? family, treatment, treatmentModel, estimator;

    public QuestionFlags(Command command, params QuestionKind[] kinds)
    {
        bool Serves(params QuestionKind[] wanted) => kinds.Intersect(wanted).Any();
        if (Serves(QuestionKind.Mean, QuestionKind.Quantile))
        {
            by = command.Repeated("--by", "COLUMNS", "Estimate within each group of these columns.");
        }

        if (Serves(QuestionKind.Quantile))
        {
            probabilities = command.Repeated("--p", "PROBABILITIES", "The quantiles wanted, such as 0.25,0.5 (default 0.5).");
        }

        if (Serves(QuestionKind.Effect))
        {
            treatment = command.Valued("--treatment", "COLUMN", "The binary treatment.", required: kinds.Length == 1);
            treatmentModel = command.Valued("--treatment-model", "FORMULA", "As in \"A ~ Z\" (default: the outcome model's other terms).");
            estimator = command.Valued("--estimator", "gformula|ipw|aipw", "The g-formula, treatment weighting, or the doubly robust one (default).");
        }

        if (Serves(QuestionKind.Regression, QuestionKind.Effect))
        {
            family = command.Valued("--family", "gaussian|binomial|poisson", "Linear, logistic or Poisson regression of the outcome.");
        }
    }

    public Question Read(Call call, QuestionKind kind, string text)
    {
        Option?[] own = kind switch
        {
            QuestionKind.Mean => [by],
            QuestionKind.Quantile => [by, probabilities],
            QuestionKind.Regression => [family],
            _ => [family, treatment, treatmentModel, estimator],
        };
        Option?[] all = [by, probabilities, family, treatment, treatmentModel, estimator];
        call.Forbid("does not apply to this kind of question. Leave it out", [.. all.Except(own).OfType<Option>()]);
        return kind switch
        {
            QuestionKind.Mean => Question.Mean(text, call.Items(by!)),
            QuestionKind.Quantile => Question.Quantile(
                text, call.Has(probabilities!) ? call.Items(probabilities!).Select(item => Call.ToNumber(probabilities!, item)) : null, call.Items(by!)),
            QuestionKind.Regression => Question.Regression(text, call.Choice<Family>(family!) ?? Family.Gaussian),
            _ => Question.Effect(
                text,
                call.Text(treatment!) ?? throw new BadInputException("An effect needs its treatment. Name the column with --treatment."),
                call.Text(treatmentModel!),
                call.Choice<Estimator>(estimator!) ?? Estimator.Aipw,
                call.Choice<Family>(family!)),
        };
    }
}
