using System.Diagnostics;

namespace FlexMissing.Tests;

/// <summary>Other programs, for the tests that cannot stay in this process.</summary>
internal static class Processes
{
    /// <summary>The first of these programs on the PATH. Without any, the test is skipped.</summary>
    public static string Find(params string[] names) =>
        names.SelectMany(name => Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator), (name, folder) => Path.Combine(folder, name)).FirstOrDefault(File.Exists)
        ?? throw new SkipException($"{names[0]} is not on the PATH");

    public static Process Start(string folder, string program, params IEnumerable<string> arguments) => Process.Start(
        new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;

    public static Printed Run(string folder, string program, params IEnumerable<string> arguments)
    {
        using var process = Start(folder, program, arguments);
        return process.Finish();
    }

    public static Printed Finish(this Process process)
    {
        process.StandardInput.Close();
        static Task<string> Drain(StreamReader reader) => Task.Factory.StartNew(reader.ReadToEnd, TaskCreationOptions.LongRunning);
        var (output, error) = (Drain(process.StandardOutput), Drain(process.StandardError));
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{process.StartInfo.FileName} did not end");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }
}
