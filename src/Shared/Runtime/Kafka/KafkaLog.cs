using Microsoft.Extensions.Logging;
using Wavemend.Runtime.Monitoring;

namespace Wavemend.Runtime.Kafka;

/// <summary>
/// librdkafka's complaints, which come by the thousand in an outage. Each kind is logged once a minute, and their end once.
/// Any thread may use it.
/// </summary>
internal sealed class KafkaLog(ILogger log, TimeProvider? clock, Func<string, string> withoutSecrets)
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMinutes(1), Calm = TimeSpan.FromSeconds(3);

    private readonly Dictionary<string, long> logged = [];
    private readonly Lock gate = new();
    private long lastComplaint;
    private int unlogged;
    private bool isTroubled;

    public void Inform(string text)
    {
        var safe = withoutSecrets(text);
        log.Librdkafka(LogLevel.Information, safe);
    }

    public void Warn(string kind, string text)
    {
        lock (gate)
        {
            lastComplaint = clock?.GetTimestamp() ?? 0;
            if (logged.TryGetValue(kind, out var last) && clock?.GetElapsedTime(last) < RepeatAfter)
            {
                unlogged++;
                return;
            }

            (logged[kind], isTroubled) = (lastComplaint, true);
        }

        log.Librdkafka(LogLevel.Warning, withoutSecrets(text));
    }

    /// <summary>The broker has answered all that a worker needs.</summary>
    public void Answered()
    {
        lock (gate)
        {
            if (isTroubled && clock?.GetElapsedTime(lastComplaint) > Calm)
            {
                log.BrokerIsBack(unlogged);
                (isTroubled, unlogged) = (false, 0);
            }
        }
    }
}
