namespace FlexMissing.Boosting;

/// <summary>Moves a feature to where single precision keeps its differences, be it timestamps or concentrations.</summary>
internal sealed record Scale(double Centre, double Unit)
{
    public static Scale Of(double[] values) => new(values[0], values.Max() - values.Min() is > 0 and var range ? range : 1);

    public float[] Apply(IReadOnlyList<double> values) => [.. values.Select(value => (float)((value - Centre) / Unit))];
}
