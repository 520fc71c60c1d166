using System.CommandLine;

namespace FlexMissing.Cli;

/// <summary>Declares a command's options. Values stay text until <see cref="Call"/> reads them, whatever the locale.</summary>
internal static class Flags
{
    public static Argument<string> Positional(this Command command, string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        command.Arguments.Add(argument);
        return argument;
    }

    public static Option<bool> Switch(this Command command, string name, string description) =>
        command.Declare(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Option<string> Valued(this Command command, string name, string value, string description, bool required = false) =>
        command.Declare(new Option<string>(name) { HelpName = value, Description = description, Required = required });

    /// <summary>An option that may be given several times.</summary>
    public static Option<string[]> Repeated(this Command command, string name, string value, string description) =>
        command.Declare(new Option<string[]>(name) { HelpName = value, Description = description });

    private static T Declare<T>(this Command command, T option)
        where T : Option
    {
        command.Options.Add(option);
        return option;
    }
}
