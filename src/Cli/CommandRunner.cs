using System.CommandLine;
using System.Runtime.InteropServices;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Arrow;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Models;

namespace Wavemend.Cli;

/// <summary>Runs one command line, and turns every way in which it can end into a message and an exit status.</summary>
internal static class CommandRunner
{
    public static async Task<int> RunAsync(IEnumerable<Command> commands, string[] arguments)
    {
        var root = new RootCommand("Corrects a gravitational-wave posterior for the error of a fast waveform model.");
        foreach (var subcommand in commands)
        {
            root.Subcommands.Add(subcommand);
        }

        // A file name may begin with @, so there are no response files.
        var line = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (line.Errors.Count > 0)
        {
            var command = CommandPath(line.CommandResult.Command);
            return Say(
                ExitStatus.BadInput, $"{string.Join('\n', line.Errors.Select(error => error.Message))}\nRun '{command} --help' for usage.");
        }

        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        try
        {
            return await line.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, stop.Token);
        }
        catch (Exception fault)
        {
            return fault switch
            {
                InvalidInputException => Say(ExitStatus.BadInput, fault.Message),
                _ when stop.IsCancellationRequested => Say(ExitStatus.Failed, line.CommandResult.Command.Name is "infer" or "calibrate"
                    ? "Interrupted. Its finished accurate calls are kept: run the same command again to go on."
                    : "Interrupted."),
                JobFailedException or WaveformException or NewerFormatException or StoreUnavailableException or CorruptObjectException
                    or IOException or UnauthorizedAccessException => Say(ExitStatus.Failed, fault.Message),
                OutOfMemoryException =>
                    Say(ExitStatus.Failed, "There is not enough memory. Give the process more, or narrow the band or window."),
                _ => Say(ExitStatus.Failed, $"Wavemend has a fault. Please report it with these lines.\n{fault}"),
            };
        }

        // The first signal asks the command to stop. A second one ends the process at once.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            _ = stop.CancelAsync();
        }
    }

    private static string CommandPath(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{CommandPath(parent)} {command.Name}" : "wavemend";

    /// <summary>Messages quote users' files, whose control characters must not reach the terminal.</summary>
    private static int Say(int status, string message)
    {
        Console.Error.WriteLine(PlainText.Lines(message));
        return status;
    }
}
