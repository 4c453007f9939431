using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using Wavemend.Runtime.Configuration;

namespace Wavemend.Runtime.Monitoring;

/// <summary>Logs go to standard error, one line an event: flat JSON for a collector, or plain text for a person.</summary>
internal static class Logs
{
    private const string FormatterName = "wavemend";

    /// <summary>Disposing it writes out what is still queued.</summary>
    public static ILoggerFactory OnStandardError(Settings settings, LogLevel least, TimeProvider clock) => LoggerFactory.Create(logging =>
    {
        var format = settings.LogFormat ?? (Console.IsErrorRedirected ? LogFormat.Json : LogFormat.Text);
        logging.Services.AddSingleton<ConsoleFormatter>(new Formatter(format, clock));
        logging.SetMinimumLevel(least).AddConsole(console =>
            (console.FormatterName, console.LogToStandardErrorThreshold) = (FormatterName, LogLevel.Trace));
    });

    /// <summary>Adds the job's id to every event until it is disposed.</summary>
    public static IDisposable? ForJob(this ILogger log, string job) => log.BeginScope(KeyValuePair.Create("job", job));

    private sealed class Formatter(LogFormat format, TimeProvider clock) : ConsoleFormatter(FormatterName)
    {
        public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
        {
            var (time, message) = (clock.GetUtcNow(), logEntry.Formatter(logEntry.State, logEntry.Exception));
            var level = logEntry.LogLevel.ToString().ToLowerInvariant();
            if (format == LogFormat.Text)
            {
                // Reasons quote users' input, which must not steer a terminal or forge a line.
                var line = $"{time:HH:mm:ss} {level,-11} {message} {logEntry.Exception}";
                textWriter.WriteLine(string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter)).TrimEnd());
                return;
            }

            var entry = new JsonObject { ["time"] = time, ["level"] = level, ["event"] = logEntry.EventId.Id, ["message"] = message };
            scopeProvider?.ForEachScope(AddScope, entry);
            foreach (var (name, value) in logEntry.State as IEnumerable<KeyValuePair<string, object?>> ?? [])
            {
                if (name != "{OriginalFormat}")
                {
                    entry[JsonNamingPolicy.SnakeCaseLower.ConvertName(name)] = value is Enum ? $"{value}".ToLowerInvariant() : $"{value}";
                }
            }

            if (logEntry.Exception is { } fault)
            {
                entry["exception"] = fault.ToString();
            }

            textWriter.WriteLine(entry.ToJsonString());
        }

        private static void AddScope(object? scope, JsonObject entry)
        {
            if (scope is KeyValuePair<string, string>(var name, var value))
            {
                entry[name] = value;
            }
        }
    }
}
