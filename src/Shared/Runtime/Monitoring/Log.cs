using Microsoft.Extensions.Logging;

namespace Wavemend.Runtime.Monitoring;

/// <summary>Every event that a worker logs. The numbers never change.</summary>
internal static partial class Log
{
    [LoggerMessage(100, LogLevel.Information, "{Worker} is running")]
    public static partial void Running(this ILogger log, string worker);

    [LoggerMessage(101, LogLevel.Information, "Metrics and probes are at http://{Address}")]
    public static partial void Listening(this ILogger log, System.Net.IPEndPoint address);

    [LoggerMessage(102, LogLevel.Warning, "{Worker} stops with work in flight, which another worker will repeat")]
    public static partial void LeftWorkInFlight(this ILogger log, string worker);

    [LoggerMessage(103, LogLevel.Warning, "{Cause} Trying again")]
    public static partial void Retrying(this ILogger log, string cause);

    [LoggerMessage(104, LogLevel.Error, "Wavemend has a fault. Please report it")]
    public static partial void Fault(this ILogger log, Exception fault);

    [LoggerMessage(EventId = 105, Message = "librdkafka: {Text}")]
    public static partial void Librdkafka(this ILogger log, LogLevel level, string text);

    [LoggerMessage(106, LogLevel.Warning, "{Text}")]
    public static partial void Warning(this ILogger log, string text);

    [LoggerMessage(200, LogLevel.Warning, "Dead letter from {Topic}, partition {Partition}, offset {Offset}: {Reason}")]
    public static partial void DeadLetter(this ILogger log, string topic, int partition, long offset, string reason);

    [LoggerMessage(201, LogLevel.Error, "The broker dropped {Count} unread messages of {Topic}, partition {Partition}. "
        + "Accepted jobs recover by themselves; segments and candidates must be sent again")]
    public static partial void Skipped(this ILogger log, long count, string topic, int partition);

    [LoggerMessage(300, LogLevel.Information, "Job {Job}: accepted candidate {Candidate}")]
    public static partial void Accepted(this ILogger log, string job, string candidate);

    [LoggerMessage(301, LogLevel.Information, "Job {Job}: {Stage} took {Seconds:F1} s")]
    public static partial void Stepped(this ILogger log, string job, string stage, double seconds);

    [LoggerMessage(302, LogLevel.Information, "Job {Job}: {Verdict}. {Reason}")]
    public static partial void Ended(this ILogger log, string job, Verdict verdict, string reason);

    [LoggerMessage(303, LogLevel.Information, "Job {Job}: already finished, so its result is sent again")]
    public static partial void AlreadyFinished(this ILogger log, string job);

    [LoggerMessage(304, LogLevel.Information, "Job {Job}: idle, so its next step is announced again")]
    public static partial void AnnouncedAgain(this ILogger log, string job);
}
