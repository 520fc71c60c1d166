using System.Diagnostics.CodeAnalysis;

namespace FlexMissing.Tests;

/// <summary>Marks a public static method, with no parameters, that the Expecto run includes.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class TestAttribute : Attribute;

public sealed class SkipException(string reason) : Exception(reason);

public static class Paths
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string InRepository(string path) => Path.Combine(Root, path);

    /// <summary>Other people's files stay outside the repository; a test that needs one is skipped without it.</summary>
    public static string Shared(string path)
    {
        var file = Path.Combine(Root, "..", "shared", path);
        return File.Exists(file) ? file : throw new SkipException($"../shared/{path} is absent");
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "paket.dependencies")) ? folder.FullName : FindRoot(folder.Parent!);
}

public static class Assert
{
    public static void True([DoesNotReturnIf(false)] bool condition, string expectation)
    {
        if (!condition)
        {
            throw new InvalidOperationException(expectation);
        }
    }

    public static void Equal<T>(T expected, T actual) =>
        True(EqualityComparer<T>.Default.Equals(expected, actual), $"Expected {expected}, got {actual}");

    public static void Same<T>(IEnumerable<T> expected, IEnumerable<T> actual) =>
        True(expected.SequenceEqual(actual), $"Expected [{string.Join(", ", expected)}], got [{string.Join(", ", actual)}]");

    public static void Close(double expected, double actual, double tolerance) =>
        True(Math.Abs(expected - actual) <= tolerance, $"Expected {expected} within {tolerance}, got {actual}");

    public static void Contains(string text, params string[] parts) =>
        True(parts.All(text.Contains), $"Expected '{string.Join("', '", parts)}' in: {text}");

    public static T Throws<T>(Action action)
        where T : Exception
    {
        try
        {
            action();
        }
        catch (T expected)
        {
            return expected;
        }

        throw new InvalidOperationException($"Expected {typeof(T).Name}");
    }
}
