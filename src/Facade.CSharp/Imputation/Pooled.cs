using Microsoft.FSharp.Core;

namespace FlexMissing;

/// <summary>Estimates from several completed data sets, combined by Rubin's rules with Barnard and Rubin's degrees of freedom.</summary>
/// <example><code>Pooled.Of("slope", imputations.Datasets.Select(data => MySlopeAndError(data)))</code></example>
public sealed class Pooled
{
    private readonly Core.PooledEstimates inner;

    private Pooled(FSharpResult<Core.PooledEstimates, Core.Problem> found) => inner = found.OrThrow();

    /// <summary>The combined estimates.</summary>
    public IReadOnlyList<Estimate> Estimates => field ??= inner.Estimates.Terms.Map(Estimate.Of);

    /// <summary>The covariance of <see cref="Estimates"/>, in their order.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance => field ??= inner.Estimates.Covariance.Map(row => row.Frozen());

    /// <summary>What imputing did to each, in the same order.</summary>
    public IReadOnlyList<PooledTerm> Terms => field ??= inner.Terms.Map(term => new PooledTerm(term));

    /// <summary>The estimate of this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none; the message lists the names.</exception>
    public Estimate this[string term] => Estimate.Of(inner.Estimates[term]);

    /// <summary>Pools one estimate.</summary>
    /// <param name="term">What to call it.</param>
    /// <param name="results">From each completed data set, its value and its standard error.</param>
    /// <param name="degreesOfFreedom">Those that it would have with no gaps, such as rows less coefficients; null for a large sample.</param>
    /// <param name="level">The confidence level.</param>
    /// <exception cref="BadInputException">There are fewer than two results, or one is not finite.</exception>
    public static Pooled Of(string term, IEnumerable<(double Value, double StandardError)> results, double? degreesOfFreedom = null, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(term);
        ArgumentNullException.ThrowIfNull(results);
        return new(Core.Pooling.one(level, degreesOfFreedom.ToOption(), term, results.Select(result => result.ToTuple()).ToFSharp()));
    }

    /// <summary>Pools several estimates.</summary>
    /// <param name="terms">Their names.</param>
    /// <param name="results">From each completed data set, a value for each term, and their covariance matrix.</param>
    /// <param name="degreesOfFreedom">Those that they would have with no gaps, such as rows less coefficients; null for a large sample.</param>
    /// <param name="level">The confidence level.</param>
    /// <exception cref="BadInputException">There are fewer than two results, or one has the wrong size or is not finite.</exception>
    public static Pooled Of(IEnumerable<string> terms, IEnumerable<(double[] Values, double[][] Covariance)> results, double? degreesOfFreedom = null, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(terms);
        ArgumentNullException.ThrowIfNull(results);
        return new(Core.Pooling.values(level, degreesOfFreedom.ToOption(), terms.ToFSharp(), results.Select(result => result.ToTuple()).ToFSharp()));
    }

    /// <summary>Pools FlexMissing's own answers to one question, one from each completed data set.</summary>
    /// <exception cref="FlexMissingException">There are fewer than two, or their terms differ.</exception>
    public static Pooled Of(IEnumerable<Fit> fits)
    {
        ArgumentNullException.ThrowIfNull(fits);
        return new(Core.Pooling.estimates(fits.Select(fit => fit.CoreEstimates).ToFSharp()));
    }

    /// <inheritdoc cref="Fit.Contrast"/>
    public Estimate Contrast(string name, params IEnumerable<(string Term, double Coefficient)> coefficients) =>
        Inference.Contrast(inner.Estimates, name, coefficients);

    /// <inheritdoc cref="Fit.Transform(string, Func{IReadOnlyDictionary{string, double}, double})"/>
    public Estimate Transform(string name, Func<IReadOnlyDictionary<string, double>, double> function) => Inference.Transform(inner.Estimates, name, function);

    /// <summary>Tests that these terms are all zero, by the D1 test.</summary>
    /// <exception cref="BadInputException">A term is not among the estimates.</exception>
    public HypothesisTest Wald(params IEnumerable<string> terms) => Inference.Wald(inner.Estimates, terms);

    /// <summary>Each estimate on a line of its own.</summary>
    public override string ToString() => string.Join('\n', Estimates);
}

/// <summary>What imputing did to one estimate.</summary>
public sealed class PooledTerm
{
    private readonly Core.PooledTerm inner;

    internal PooledTerm(Core.PooledTerm inner) => this.inner = inner;

    /// <summary>The estimate's name.</summary>
    public string Term => inner.Term;

    /// <summary>The share of the information about it that the gaps have cost, from 0 to 1.</summary>
    public double MissingInformation => inner.MissingInformation;

    /// <summary>How much the estimate would vary from seed to seed, as a standard deviation. More imputations shrink it.</summary>
    public double MonteCarloError => inner.MonteCarloError;

    /// <summary>The term and its two figures.</summary>
    public override string ToString() => inner.ToString();
}
