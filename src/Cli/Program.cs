using System.Runtime.InteropServices;
using System.Text;

namespace FlexMissing.Cli;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        Rehearsal.StartFor(arguments);

        // Console.Out would set up the terminal first, which costs more than identifying a small graph.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var output = OperatingSystem.IsWindows() && !Console.IsOutputRedirected ? Console.Out : new StreamWriter(new StandardOutput(), encoding, 1 << 16);
        var error = new StreamWriter(Console.OpenStandardError(), encoding) { AutoFlush = true };
        var terminal = new Terminal(Console.OpenStandardInput, output, error) { ErrorIsScreen = () => !Console.IsErrorRedirected };

        // identify writes no files, so the default end on Ctrl+C is already clean.
        return arguments is ["identify", ..] ? CommandLine.Run(arguments, terminal) : RunUntilInterrupted(arguments, terminal);
    }

    private static int RunUntilInterrupted(string[] arguments, Terminal terminal)
    {
        var interrupted = new CancellationTokenSource();
        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = !interrupted.IsCancellationRequested;
            interrupted.Cancel();

            // Work that is blocked on input never sees the token.
            Task.Delay(TimeSpan.FromSeconds(1)).ContinueWith(_ => Environment.Exit(ExitCode.Cancelled), TaskScheduler.Default);
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);
        using var onQuit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Interrupt);
        return CommandLine.Run(arguments, terminal with { Cancellation = interrupted.Token });
    }
}
