using System.Security.Cryptography;
using System.Text;
using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka.Embedded;

namespace Wavemend.Runtime.Kafka;

/// <summary>The broker is out of reach, or refuses for now. Trying again may succeed, so this never becomes a verdict.</summary>
internal sealed class BrokerUnavailableException(string message) : IOException(message)
{
    /// <summary>For a probe. A refusal needs an operator, and says what it is.</summary>
    public string Trouble { get; init; } = "the broker is unavailable";
}

/// <summary>One process's connection to a deployment's topics. Any thread may use it.</summary>
internal sealed class Cluster : IDisposable
{
    /// <summary>How long one question to the broker may take.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Settings settings;
    private readonly KafkaOptions options;
    private readonly IProducer<string, byte[]> producer;
    private readonly IAdminClient admin;
    private volatile string? lastError, fatalError;

    /// <summary>Checks the settings, and does not wait for the broker.</summary>
    /// <param name="clock">Without one, every complaint is logged.</param>
    public Cluster(Settings settings, ILogger log, TimeProvider? clock = null)
    {
        (this.settings, options) = (settings, new KafkaOptions(settings, $"wavemend-{Process}"));
        Log = new(log, clock, options.WithoutSecrets);
        producer = Build(new ProducerBuilder<string, byte[]>(options.ForProducer()).SetLogHandler(OnLog).SetErrorHandler(OnError).Build);
        admin = new DependentAdminClientBuilder(producer.Handle).Build();
    }

    /// <summary>Known once the topics are ensured.</summary>
    public bool IsEmbedded { get; private set; }

    /// <summary>This process's name in leases and at the broker: its host, which in Kubernetes is its pod, and a random part.</summary>
    public string Process { get; } = $"{Environment.MachineName}-{RandomNumberGenerator.GetHexString(6, lowercase: true)}";

    public KafkaLog Log { get; }

    /// <summary>Whether the broker is there and will go on saying no until someone changes a right, a limit or a setting.</summary>
    public static bool IsRefusal(Error error) => error.Code is ErrorCode.TopicAuthorizationFailed or ErrorCode.GroupAuthorizationFailed
        or ErrorCode.ClusterAuthorizationFailed or ErrorCode.SaslAuthenticationFailed or ErrorCode.Local_Authentication
        or ErrorCode.MsgSizeTooLarge or ErrorCode.RecordListTooLarge or ErrorCode.InvalidRecord or ErrorCode.InvalidTimestamp
        or ErrorCode.PolicyViolation or ErrorCode.UnsupportedVersion or ErrorCode.InvalidSessionTimeout
        or ErrorCode.InconsistentGroupProtocol or ErrorCode.GroupMaxSizeReached;

    /// <exception cref="BrokerUnavailableException">librdkafka has given up on a client for good. Only a new process helps.</exception>
    public void RequireSound()
    {
        if (fatalError is { } error)
        {
            throw new BrokerUnavailableException($"librdkafka cannot go on: {error}");
        }
    }

    public string NameOf(Topic topic) => $"{settings.TopicPrefix}.{topic.Name}";

    /// <inheritdoc cref="EnsureTopics(IEnumerable{Topic})"/>
    public void EnsureTopics() => EnsureTopics(Topic.All);

    /// <summary>Waits for the broker's answer, and creates the topics that it lacks.</summary>
    /// <exception cref="InvalidInputException">Names the topics that are missing and cannot be created.</exception>
    public void EnsureTopics(IEnumerable<Topic> needed)
    {
        var present = Ask(() => admin.GetMetadata(Patience)).Topics.Select(topic => topic.Topic).ToList();
        lastError = null;
        IsEmbedded = present.Contains(EmbeddedBroker.MarkerTopic);
        var missing = needed.Where(topic => !present.Contains(NameOf(topic))).ToList();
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
    /// <param name="version">That of the value's format.</param>
    public void Send(
        Topic topic,
        string key,
        byte[] value,
        CancellationToken cancellation,
        IReadOnlyDictionary<string, string>? moreHeaders = null,
        int version = 1)
    {
        (string Name, string Value)[] attributes =
        [
            ("ce_specversion", "1.0"),
            ("ce_id", Convert.ToHexStringLower(SHA256.HashData(value))), // a message that is sent again has the same id
            ("ce_source", $"/{settings.TopicPrefix}"),
            ("ce_type", $"wavemend.{topic.Format.Kind}.v{version}"),
            ("ce_subject", key),
            ("content-type", "application/vnd.apache.arrow.stream"),
            .. moreHeaders?.Select(header => (header.Key, header.Value)) ?? [],
        ];
        Headers headers = [.. attributes.Select(attribute => new Header(attribute.Name, Encoding.UTF8.GetBytes(attribute.Value)))];
        var message = new Message<string, byte[]> { Key = key, Value = value, Headers = headers };
        Ask(
            () => producer.ProduceAsync(NameOf(topic), message, cancellation).GetAwaiter().GetResult(),
            $"a message of {value.Length} bytes to {NameOf(topic)}");
    }

    /// <param name="group">Without the prefix.</param>
    /// <param name="isMember">Whether it will join that group.</param>
    public IConsumer<Ignore, byte[]> NewConsumer(
        string group, bool isMember = false, Action<ConsumerBuilder<Ignore, byte[]>>? prepare = null)
    {
        var builder = new ConsumerBuilder<Ignore, byte[]>(options.ForConsumer(GroupOf(group), IsEmbedded, isMember));
        prepare?.Invoke(builder);
        return Build(builder.SetLogHandler(OnLog).SetErrorHandler(OnError).Build);
    }

    public string GroupOf(string worker) => $"{settings.TopicPrefix}.{worker}";

    /// <summary>Runs a request, and turns librdkafka's failures into <see cref="BrokerUnavailableException"/>.</summary>
    /// <param name="what">The request, in words for a refusal.</param>
    public T Ask<T>(Func<T> request, string what = "a request")
    {
        try
        {
            return request();
        }
        catch (KafkaException fault) when (IsRefusal(fault.Error))
        {
            var refusal = options.WithoutSecrets($"Kafka refuses {what}: {fault.Error.Reason}");
            throw new BrokerUnavailableException($"{refusal}.") { Trouble = refusal };
        }
        catch (KafkaException fault)
        {
            var cause = fault.Error.IsLocalError && lastError is { } error ? $" Last connection error: {error}" : "";
            throw new BrokerUnavailableException(
                options.WithoutSecrets($"Kafka at {settings.Brokers} cannot be used: {fault.Error.Reason}.{cause}"));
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
            Configs = settings.TopicConfig.ToDictionary(setting => KafkaOptions.Dotted(setting.Key), setting => setting.Value),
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
        if (message.Facility is "CONFWARN" or "FAIL")
        {
            return;
        }

        if (message.Level <= SyslogLevel.Warning)
        {
            Log.Warn(message.Facility, message.Message);
        }
        else
        {
            Log.Inform(message.Message);
        }
    }

    private void OnError(IClient client, Error error)
    {
        var reason = options.WithoutSecrets(error.Reason);
        fatalError ??= error.IsFatal ? reason : null;
        if (error.Code != ErrorCode.Local_AllBrokersDown)
        {
            lastError = reason;
            Log.Warn($"{error.Code}", reason);
        }
    }
}
