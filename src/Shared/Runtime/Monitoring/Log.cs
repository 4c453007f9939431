using Microsoft.Extensions.Logging;
using Wavemend.Runtime.Sharing;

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

    [LoggerMessage(107, LogLevel.Information, "Kafka answers again. {Count} further warnings about it were not logged")]
    public static partial void BrokerIsBack(this ILogger log, int count);

    [LoggerMessage(108, LogLevel.Information, "{Worker} {Change} {Count} partitions")]
    public static partial void Rebalanced(this ILogger log, string worker, string change, int count);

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

    [LoggerMessage(304, LogLevel.Information, "Job {Job}: its message was lost, so its work is announced again")]
    public static partial void AnnouncedAgain(this ILogger log, string job);

    [LoggerMessage(305, LogLevel.Information, "Job {Job}: {Stage} begins")]
    public static partial void Began(this ILogger log, string job, string stage);

    [LoggerMessage(306, LogLevel.Information, "Job {Job}: its step makes way for another, and goes on when its calls are made")]
    public static partial void SetAside(this ILogger log, string job);

    [LoggerMessage(307, LogLevel.Warning, "Job {Job}: {Item} is taken over from another worker, after {Crashes} that died on it")]
    public static partial void TookOver(this ILogger log, string job, WorkItem item, int crashes);

    [LoggerMessage(308, LogLevel.Warning, "Job {Job}: {Item} is abandoned, and handed back for another worker")]
    public static partial void HandedBack(this ILogger log, string job, WorkItem item);
}
