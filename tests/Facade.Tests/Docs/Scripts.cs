using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using FlexMissing.Cli;

namespace FlexMissing.Tests;

/// <summary>The samples of one page in one language, and the folder that they run in.</summary>
internal sealed record Script(string Folder, IReadOnlyList<Sample> Samples);

/// <summary>Runs all the scripts of a language, and prints a marker and a place before each sample.</summary>
internal static class Scripts
{
    public const string Marker = "@@sample ";

    private static readonly Regex Using = new(@"^using (static )?[\w.]+;\n", RegexOptions.Multiline);
    private static readonly Regex TrailingTypes = new(@"^(public|internal|sealed|record|class|enum) (.|\n)*", RegexOptions.Multiline);

    private static string[] Libraries => Directory.GetFiles(AppContext.BaseDirectory, "*.dll");

    public static Printed RunShell(IReadOnlyList<Script> scripts)
    {
        var printed = scripts.SelectMany(script => script.Samples, (script, sample) => $"{Marker}{sample.Place}\n{RunShell(script.Folder, sample.Code)}");
        return new(0, string.Concat(printed), "");
    }

    /// <summary>Calls the SDK's compiler itself, which takes a fraction of the time of a build.</summary>
    public static Printed RunCSharp(IReadOnlyList<Script> scripts, Tool scratch)
    {
        var calls = scripts.Select((script, index) => $"Directory.SetCurrentDirectory(@\"{script.Folder}\");\nawait Page{index}.Program.Run();\n");
        var main = scratch.Save("main.cs", $"global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading; global using System.Threading.Tasks;\n{string.Concat(calls)}");
        var pages = scripts.Select((script, index) => scratch.Save($"page{index}.cs", AsClass(script, $"Page{index}")));
        var framework = Directory.GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "System*.dll").Where(path => !path.Contains(".Native.")).Append(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "netstandard.dll"));
        var references = framework.Concat(Libraries.Where(path => Path.GetFileName(path).StartsWith("FlexMissing.", StringComparison.Ordinal) && !path.EndsWith("Tests.dll", StringComparison.Ordinal)));
        var options = scratch.Save("compile.rsp", string.Join('\n', references.Select(path => $"-r:\"{path}\"").Concat(["-nologo", "-nullable:enable", "-warnaserror:nullable", "-out:samples.dll", main, .. pages])));
        var sdk = Regex.Match(Processes.Run(scratch.Folder, "dotnet", "--list-sdks").Done().Output, @"(\S+) \[(.*)\]", RegexOptions.RightToLeft).Groups;
        Processes.Run(scratch.Folder, "dotnet", Path.Combine(sdk[2].Value, sdk[1].Value, "Roslyn", "bincore", "csc.dll"), $"@{options}").Done();

        // Beside the libraries, it finds them all without a list of its dependencies.
        foreach (var library in Libraries)
        {
            File.CreateSymbolicLink(scratch.Locate(Path.GetFileName(library)), library);
        }

        Directory.CreateSymbolicLink(scratch.Locate("runtimes"), Path.Combine(AppContext.BaseDirectory, "runtimes"));
        var host = Path.ChangeExtension(Tool.Assembly, null);
        return Processes.Run(scratch.Folder, "dotnet", "exec", "--runtimeconfig", $"{host}.runtimeconfig.json", "--depsfile", $"{host}.deps.json", "samples.dll");
    }

    public static Printed RunFSharp(IReadOnlyList<Script> scripts, Tool scratch)
    {
        static string Step(Sample sample) => $"printfn \"{Marker}{sample.Place}\"\n{Regex.Replace(sample.Code, "^#[riI] .*", "", RegexOptions.Multiline)}\n";
        var pages = scripts.Select((script, index) =>
            scratch.Save($"page{index}.fsx", $"System.IO.Directory.SetCurrentDirectory @\"{script.Folder}\"\n{string.Concat(script.Samples.Select(Step))}"));
        var references = Libraries.Where(path => Regex.IsMatch(Path.GetFileName(path), @"^(FlexMissing\.(?!.*Tests)|FsCheck\.)")).Select(path => $"#r @\"{path}\"\n");
        var main = scratch.Save("samples.fsx", string.Concat(references.Concat(pages.Select(page => $"#load \"{page}\"\n"))));
        return Processes.Run(scratch.Folder, "dotnet", "fsi", $"--lib:{AppContext.BaseDirectory}", main);
    }

    /// <summary>A sample that is one plain command runs in this process, which saves compiling the tool again. The shell still splits its words.</summary>
    private static string RunShell(string folder, string code)
    {
        var (bash, typed) = (Processes.Find("bash"), Regex.Replace(code, @"dotnet run [^\n]*?--project src/Cli\S*[^\n]*? -- ", "flexmissing "));
        var unquoted = Regex.Replace(typed, @"'[^']*'|""[^""]*""|\\\n", "").TrimEnd();
        if (!Regex.IsMatch(unquoted, @"\Aflexmissing [^\n|<>;&]*\z"))
        {
            var script = $"flexmissing() {{ dotnet '{Tool.Assembly}' \"$@\"; }}\n(\nset -e\n{typed}) 2>&1\necho \"exit code $?\"\n";
            return Processes.Run(folder, bash, "-c", script).Done().Output;
        }

        var words = Processes.Run(folder, bash, "-c", $"flexmissing() {{ printf '%s\\0' \"$@\"; }}\n{typed}").Done().Output.Split('\0')[..^1];
        var printed = new StringWriter();
        var exit = CommandLine.Run(words, new Terminal(() => Stream.Null, printed, printed) { Folder = folder });

        // The command names a file as it was typed, but here it was given the folder too.
        return $"{printed}exit code {exit}\n".Replace(folder + Path.DirectorySeparatorChar, "");
    }

    private static string AsClass(Script script, string name)
    {
        var usings = script.Samples.SelectMany(sample => Using.Matches(sample.Code)).Select(line => line.Value).Distinct();
        var steps = script.Samples.Select(sample => $"Console.WriteLine(\"{Marker}{sample.Place}\");\n{TrailingTypes.Replace(Using.Replace(sample.Code, ""), "")}");
        var types = script.Samples.Select(sample => TrailingTypes.Match(sample.Code).Value);
        return $"{string.Concat(usings)}namespace {name};\nstatic class Program {{ public static async Task Run() {{\n{string.Concat(steps)}}} }}\n{string.Concat(types)}";
    }
}
