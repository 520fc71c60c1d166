using System.Diagnostics.CodeAnalysis;

namespace FlexMissing;

/// <summary>Turns a method that throws a refusal into its Try form.</summary>
internal static class Attempts
{
    public static bool Try<T>(Func<T> work, [NotNullWhen(true)] out T? result, [NotNullWhen(false)] out FlexMissingException? refusal)
        where T : class
    {
        try
        {
            (result, refusal) = (work(), null);
            return true;
        }
        catch (FlexMissingException caught)
        {
            (result, refusal) = (null, caught);
            return false;
        }
    }
}
