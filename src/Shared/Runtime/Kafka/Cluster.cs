using System.Security.Cryptography;
using System.Text;
using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka.Embedded;
using Wavemend.Runtime.Monitoring;

namespace Wavemend.Runtime.Kafka;

/// <summary>The broker is out of reach, or refuses for now. Trying again may succeed, so this never becomes a verdict.</summary>
internal sealed class BrokerUnavailableException(string message) : IOException(message);

/// <summary>One process's connection to a deployment's topics. Any thread may use it.</summary>
internal sealed class Cluster : IDisposable
{
    /// <summary>How long one question to the broker may take.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Settings settings;
    private readonly ILogger log;
    private readonly KafkaOptions options;
    private readonly IProducer<string, byte[]> producer;
    private readonly IAdminClient admin;
    private volatile string lastError = "none";

    /// <summary>Checks the settings, and does not wait for the broker.</summary>
    public Cluster(Settings settings, ILogger log)
    {
        (this.settings, this.log, options) = (settings, log, new KafkaOptions(settings));
        producer = Build(new ProducerBuilder<string, byte[]>(options.ForProducer()).SetLogHandler(OnLog).SetErrorHandler(OnError).Build);
        admin = new DependentAdminClientBuilder(producer.Handle).Build();
    }

    /// <summary>Known after <see cref="EnsureTopics"/>.</summary>
    public bool IsEmbedded { get; private set; }

    /// <summary>Set when librdkafka gives up on a client for good. Only a new process helps then.</summary>
    public string? FatalError { get; private set; }

    public string NameOf(Topic topic) => $"{settings.TopicPrefix}.{topic.Name}";

    /// <summary>Waits for the broker's answer, and creates the topics that it lacks.</summary>
    /// <exception cref="InvalidInputException">Names the topics that are missing and cannot be created.</exception>
    public void EnsureTopics()
    {
        var present = Ask(() => admin.GetMetadata(Patience)).Topics.Select(topic => topic.Topic).ToList();
        IsEmbedded = present.Contains(EmbeddedBroker.MarkerTopic);
        var missing = Topic.All.Where(topic => !present.Contains(NameOf(topic))).ToList();
        if (missing.Count > 0 && TryCreate(missing) is { } refusal && missing.FindAll(Lacks) is [_, ..] absent)
        {
            throw new InvalidInputException(
                "topics",
                $"{string.Join(", ", absent.Select(NameOf))} cannot be found or created ({refusal})",
                "Create them, or allow it.");
        }

        bool Lacks(Topic topic) => Ask(() => admin.GetMetadata(NameOf(topic), Patience)).Topics[0].Error.IsError;
    }

    public List<TopicPartition> PartitionsOf(Topic topic) => Ask(() =>
        admin.GetMetadata(NameOf(topic), Patience).Topics[0] is var found && found.Error.IsError
            ? throw new KafkaException(new Error(found.Error.Code, $"{NameOf(topic)}: {found.Error.Reason}"))
            : found.Partitions.ConvertAll(partition => new TopicPartition(found.Topic, partition.PartitionId)));

    /// <summary>Sends a message with CloudEvents headers, and waits for the broker's acknowledgement.</summary>
    /// <param name="key">Chooses the partition: the job's id, if there is one.</param>
    public void Send(Topic topic, string key, byte[] value, CancellationToken cancellation)
    {
        (string Name, string Value)[] attributes =
        [
            ("ce_specversion", "1.0"),
            ("ce_id", Convert.ToHexStringLower(SHA256.HashData(value))), // a message that is sent again has the same id
            ("ce_source", $"/{settings.TopicPrefix}"),
            ("ce_type", $"wavemend.{topic.Format.Kind}.v{topic.Format.Version}"),
            ("ce_subject", key),
            ("content-type", "application/vnd.apache.arrow.stream"),
        ];
        Headers headers = [.. attributes.Select(attribute => new Header(attribute.Name, Encoding.UTF8.GetBytes(attribute.Value)))];
        Ask(() => producer.ProduceAsync(NameOf(topic), new() { Key = key, Value = value, Headers = headers }, cancellation)
            .GetAwaiter().GetResult());
    }

    /// <param name="group">Without the prefix.</param>
    public IConsumer<Ignore, byte[]> NewConsumer(string group, Action<ConsumerBuilder<Ignore, byte[]>>? prepare = null)
    {
        var builder = new ConsumerBuilder<Ignore, byte[]>(options.ForConsumer($"{settings.TopicPrefix}.{group}", IsEmbedded));
        prepare?.Invoke(builder);
        return Build(builder.SetLogHandler(OnLog).SetErrorHandler(OnError).Build);
    }

    /// <summary>Runs a request, and turns librdkafka's failures into <see cref="BrokerUnavailableException"/>.</summary>
    public T Ask<T>(Func<T> request)
    {
        try
        {
            return request();
        }
        catch (KafkaException fault)
        {
            throw new BrokerUnavailableException(
                options.WithoutSecrets(
                    $"Kafka at {settings.Brokers} cannot be used: {fault.Error.Reason}. Last connection error: {lastError}"));
        }
    }

    public void Dispose()
    {
        admin.Dispose();
        producer.Dispose();
    }

    /// <summary>Null on success, or else the broker's reason.</summary>
    private string? TryCreate(List<Topic> topics)
    {
        if (IsEmbedded)
        {
            return "the embedded broker was started with another topic_prefix";
        }

        var wanted = topics.Select(topic => new TopicSpecification
        {
            Name = NameOf(topic),
            NumPartitions = settings.Partitions,
            ReplicationFactor = (short)settings.ReplicationFactor,
        });
        try
        {
            admin.CreateTopicsAsync(wanted, new() { RequestTimeout = Patience }).GetAwaiter().GetResult();
            return null;
        }
        catch (CreateTopicsException fault)
        {
            // Workers that start together race to create them.
            return fault.Results.Find(topic => topic.Error.Code is not (ErrorCode.NoError or ErrorCode.TopicAlreadyExists))?.Error.Reason;
        }
        catch (KafkaException fault)
        {
            return fault.Error.Reason;
        }
    }

    private T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            throw new InvalidInputException(
                "kafka", options.WithoutSecrets(fault.Message).TrimEnd('.'), "See librdkafka's CONFIGURATION.md.");
        }
    }

    private void OnLog(IClient client, LogMessage message)
    {
        // All clients get all settings, so each would warn of those that are meant for another. Failures also reach OnError.
        if (message.Facility is not ("CONFWARN" or "FAIL"))
        {
            var text = options.WithoutSecrets(message.Message);
            log.Librdkafka(message.Level <= SyslogLevel.Warning ? LogLevel.Warning : LogLevel.Information, text);
        }
    }

    private void OnError(IClient client, Error error)
    {
        var reason = options.WithoutSecrets(error.Reason);
        FatalError ??= error.IsFatal ? reason : null;
        if (error.Code != ErrorCode.Local_AllBrokersDown)
        {
            lastError = reason;
            log.Librdkafka(LogLevel.Warning, reason);
        }
    }
}
