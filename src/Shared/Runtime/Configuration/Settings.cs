using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Models.Outside;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Configuration;

/// <summary>
/// Everything that an operator can set. A property <c>SweepS</c> is <c>sweep_s</c> in the file, <c>WAVEMEND_SWEEP_S</c> in the
/// environment and <c>--set sweep_s=…</c> on the command line. <see cref="SettingsReader"/> enforces the validation attributes.
/// </summary>
internal sealed record Settings
{
    [Description("Kafka's bootstrap servers, as host:port,host:port.")]
    public string? Brokers { get; init; }

    [Description($"The store that all workers share: {Stores.Locations}.")]
    public string? Store { get; init; }

    public S3Settings S3 { get; init; } = new();

    /// <summary>The outside models that candidates may name.</summary>
    public Dictionary<string, OutsideModelSettings> Models { get; init; } = [];

    [Description($"Where the heavy linear algebra runs: {ComputeDevices.Choices}.")]
    public DeviceChoice Device { get; init; }

    /// <summary>Begins the name of every topic and consumer group, so that several deployments can share a cluster.</summary>
    [Required, RegularExpression("[a-zA-Z0-9.-]{1,100}", ErrorMessage = "Give 1 to 100 letters, digits, dots and hyphens.")]
    public string TopicPrefix { get; init; } = "wavemend";

    /// <summary>The partitions of each topic that is created. No more replicas of Ingest than this can be busy.</summary>
    [Range(1, 1000)]
    public int Partitions { get; init; } = 12;

    /// <summary>The replicas of each topic that is created; −1 takes the broker's default.</summary>
    [Range(-1, 100)]
    public int ReplicationFactor { get; init; } = -1;

    /// <summary>Kafka's settings for each topic that is created, such as <c>retention.ms</c>.</summary>
    public IReadOnlyDictionary<string, string> TopicConfig { get; init; } = new Dictionary<string, string>();

    /// <summary>librdkafka's settings, by its own names.</summary>
    public IReadOnlyDictionary<string, string> Kafka { get; init; } = new Dictionary<string, string>();

    /// <summary>librdkafka's settings whose values are read from files, such as <c>sasl.password</c>.</summary>
    public IReadOnlyDictionary<string, string> KafkaSecretFiles { get; init; } = new Dictionary<string, string>();

    [Description("Serve /metrics, /healthz and /readyz on this address, such as 0.0.0.0:9464.")]
    public string? Listen { get; init; }

    /// <summary>Lets a Trainer or Evaluator tell Kubernetes when it is busy.</summary>
    public PodSettings Pod { get; init; } = new();

    /// <summary>Null takes text on a terminal and JSON elsewhere.</summary>
    public LogFormat? LogFormat { get; init; }

    /// <summary>How often Ingest looks over the open jobs.</summary>
    [Range(0.05, 3600)]
    public double SweepS { get; init; } = 30;

    /// <summary>Work that has lost its message is announced again after this long, if its topic is never without lag.</summary>
    [Range(0.05, 1e6)]
    public double IdleS { get; init; } = 1800;

    /// <summary>How long a candidate waits for its data: a day.</summary>
    [Range(0.05, 1e9)]
    public double DataTimeoutS { get; init; } = 86_400;

    /// <summary>How long a job may take once its data are there, time in the queue included: a week.</summary>
    [Range(0.05, 1e9)]
    public double JobTimeoutS { get; init; } = 604_800;

    /// <summary>A job fails when this many workers in a row have died on it without storing anything.</summary>
    [Range(1, 100)]
    public int MaxCrashes { get; init; } = 4;

    /// <summary>A step or call goes to another worker when its own has not renewed its lease for this long. Give all the same.</summary>
    [Range(0.5, 3600)]
    public double LeaseS { get; init; } = 30;

    /// <summary>How long calls in flight get to finish when work must stop. Kubernetes allows 30 s in all by default.</summary>
    [Range(0.0, 1e6)]
    public double StopGraceS { get; init; } = 20;

    /// <summary>The folder of the settings file, from which its relative paths count. Without a file, the current folder.</summary>
    internal string Folder { get; init; } = ".";

    /// <summary>The fault of a setting that has no default and that a command needs.</summary>
    public static InvalidInputException Missing(string name) => new(
        name, "it is not set", $"Give --{name}, set {SettingsReader.Prefix}{name.ToUpperInvariant()}, or add it to the --config file.");
}

internal enum LogFormat
{
    Json,
    Text,
}
