using System.CommandLine;
using System.Net;
using Wavemend.Cli.Options;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka.Embedded;

namespace Wavemend.Cli.Pipeline;

/// <summary>The commands that run until they are stopped: the workers, the embedded broker, or both.</summary>
internal static class WorkerCommands
{
    public static IEnumerable<Command> Create() =>
    [
        Serve(),
        Broker(),
        Worker("ingest", "Join candidates with their data, and look after open jobs."),
        Worker("trainer", "Call the accurate model and train the error model.", "device"),
        Worker("evaluator", "Sample the corrected posterior and judge it.", "device"),
    ];

    private static Command Worker(string name, string description, params string[] flags)
    {
        var command = new Command(name, $"Run one worker. {description}");
        var settings = new SettingsOptions(command, ["brokers", "store", "listen", .. flags]);
        command.SetAction((line, stop) => LocalWorkers.RunAsync(settings.Read(line), [name], report: null, stop));
        return command;
    }

    private static Command Serve()
    {
        var command = new Command("serve", "Run all three workers, on the embedded broker unless brokers are set. Prints the address.");
        var port = PortOption(command);
        var options = new SettingsOptions(command, "brokers", "store", "listen", "device");
        command.SetAction(async (line, stop) =>
        {
            var settings = options.Read(line);
            if (settings.Store is null)
            {
                throw Settings.Missing("store");
            }

            if (settings.Brokers is not null && line.GetValue(port) is not null)
            {
                throw new InvalidInputException("--port", "brokers are set, so no broker is started", "Leave out one of the two.");
            }

            using var broker = settings.Brokers is null ? new EmbeddedBroker(settings, line.GetValue(port)) : null;
            settings = settings with { Brokers = broker?.Address ?? settings.Brokers };
            Console.WriteLine(settings.Brokers);
            await LocalWorkers.RunAsync(settings, LocalWorkers.All, report: null, stop);
        });
        return command;
    }

    private static Command Broker()
    {
        var command = new Command("broker", "Run the embedded broker, which keeps messages in memory. Prints its address.");
        var port = PortOption(command);
        var settings = new SettingsOptions(command);
        command.SetAction(async (line, stop) =>
        {
            using var broker = new EmbeddedBroker(settings.Read(line), line.GetValue(port));
            Console.WriteLine(broker.Address);
            await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        });
        return command;
    }

    private static Option<int?> PortOption(Command command)
    {
        var port = new Option<int?>("--port") { Description = "The embedded broker's port on 127.0.0.1. The default is any free one." };
        port.Validators.Add(result =>
        {
            if (int.TryParse(result.Tokens[0].Value, out var value) && value is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
            {
                result.AddError($"--port: {value} is not a port. Give one up to {IPEndPoint.MaxPort}.");
            }
        });
        command.Options.Add(port);
        return port;
    }
}
