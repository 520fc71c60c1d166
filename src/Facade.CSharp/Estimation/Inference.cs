using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace FlexMissing;

/// <summary>Contrasts, functions and tests of estimates, whether they were fitted or pooled.</summary>
internal static class Inference
{
    public static Estimate Contrast(Core.Estimates estimates, string name, IEnumerable<(string Term, double Coefficient)> coefficients) =>
        Estimate.Of(Core.EstimatesModule.contrast(name, coefficients.Select(part => part.ToTuple()).ToFSharp(), estimates).OrThrow());

    public static Estimate Transform(Core.Estimates estimates, string name, Func<IReadOnlyDictionary<string, double>, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Estimate.Of(Core.EstimatesModule.transform(name, FuncConvert.FromFunc<FSharpMap<string, double>, double>(function), estimates).OrThrow());
    }

    public static HypothesisTest Wald(Core.Estimates estimates, IEnumerable<string> terms) =>
        HypothesisTest.Of(Core.EstimatesModule.wald(terms.ToFSharp(), estimates).OrThrow());
}
