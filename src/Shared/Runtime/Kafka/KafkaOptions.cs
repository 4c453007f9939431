using System.Text.RegularExpressions;
using Wavemend.Faults;
using Wavemend.Runtime.Configuration;

namespace Wavemend.Runtime.Kafka;

/// <summary>librdkafka's configuration: Wavemend's defaults, then the operator's settings and secrets.</summary>
internal sealed partial class KafkaOptions
{
    /// <summary>Offsets are stored by hand when the work is done, and committed in the background.</summary>
    private static readonly Dictionary<string, string> Promised = new()
    {
        ["enable.auto.offset.store"] = "false",
        ["enable.auto.commit"] = "true",
        ["auto.offset.reset"] = "earliest",
    };

    private static readonly string[] Reserved = [.. Promised.Keys, "group.id", "transactional.id"];

    private static readonly string[] OfMembers =
        ["group.remote.assignor", "group.instance.id", "max.poll.interval.ms", "session.timeout.ms"];

    private readonly Dictionary<string, string> given;
    private readonly List<string> secrets;

    /// <param name="process">The name by which the broker knows this process's clients.</param>
    public KafkaOptions(Settings settings, string process = "wavemend")
    {
        var fromFiles = settings.KafkaSecretFiles.ToDictionary(
            file => Dotted(file.Key), file => ReadSecret(settings, file.Key, file.Value));
        given = new()
        {
            ["client.id"] = process,
            ["bootstrap.servers"] = string.IsNullOrEmpty(settings.Brokers) ? throw Settings.Missing("brokers") : settings.Brokers,
        };
        foreach (var (name, value) in settings.Kafka.Concat(fromFiles))
        {
            given[Dotted(name)] = value;
        }

        InvalidInputException.ThrowIfAny([.. given.Keys.Intersect(Reserved).Select(name =>
            new InputFault($"kafka.{name}", "delivery depends on Wavemend's own value", "Remove it. topic_prefix names the groups."))]);
        secrets = [.. given.Where(entry => fromFiles.ContainsKey(entry.Key) || SecretName().IsMatch(entry.Key))
            .Select(entry => entry.Value).Where(value => value != "").OrderByDescending(value => value.Length)];
    }

    public Dictionary<string, string> ForProducer() => WithGiven(new()
    {
        ["enable.idempotence"] = "true",
        ["partitioner"] = "murmur2_random", // as Java's client
        ["allow.auto.create.topics"] = "false", // the broker would give a missing topic its own default, often one partition
        ["linger.ms"] = "0", // every message is awaited, so there is never a batch to wait for
        ["message.timeout.ms"] = "30000", // after this the failure is logged and counted, and the message is sent again
    });

    /// <param name="isMember">False for a consumer that takes partitions by itself, and uses its group only for offsets.</param>
    public Dictionary<string, string> ForConsumer(string group, bool embedded, bool isMember = true)
    {
        var options = new Dictionary<string, string>(Promised) { ["group.id"] = group, ["auto.commit.interval.ms"] = "1000" };
        if (embedded)
        {
            // The embedded broker waits out every empty fetch, and takes a whole session timeout over a classic rebalance.
            (options["fetch.wait.max.ms"], options["auto.commit.interval.ms"], options["group.protocol"]) = ("25", "50", "consumer");
        }

        // The end of a partition is where a worker learns of a transaction's marker, or of messages that were dropped.
        WithGiven(options)["enable.partition.eof"] = "true";
        if (!isMember)
        {
            // Every broker takes offsets from outside a group by the classic protocol.
            options["group.protocol"] = "classic";
            Array.ForEach(OfMembers, name => options.Remove(name));
        }

        // The newer protocol is always cooperative, and refuses to be told so.
        if (options.GetValueOrDefault("group.protocol") != "consumer")
        {
            options.TryAdd("partition.assignment.strategy", "cooperative-sticky");
        }

        return options;
    }

    /// <summary>librdkafka's messages may quote a setting's value.</summary>
    public string WithoutSecrets(string text) => secrets.Aggregate(text, (clean, secret) => clean.Replace(secret, "[secret]"));

    /// <summary>An environment variable's name has no dots. Only one of librdkafka's has an underscore.</summary>
    public static string Dotted(string name) => name == "log_level" ? name : name.Replace('_', '.');

    private static string ReadSecret(Settings settings, string name, string file)
    {
        try
        {
            return File.ReadAllText(Path.Combine(settings.Folder, file)).TrimEnd('\r', '\n');
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // The path is not quoted: a secret that was put here by mistake would reach the log.
            throw new InvalidInputException(
                $"kafka_secret_files.{name}", "the file cannot be read", "Give the path of a file with the value.");
        }
    }

    [GeneratedRegex(@"password|passphrase|secret|key\.pem|jaas|oauthbearer\.config")]
    private static partial Regex SecretName();

    private Dictionary<string, string> WithGiven(Dictionary<string, string> options)
    {
        foreach (var (name, value) in given)
        {
            options[name] = value;
        }

        return options;
    }
}
