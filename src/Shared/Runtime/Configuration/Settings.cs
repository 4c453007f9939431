using System.ComponentModel;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Models.Outside;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Input;

namespace Wavemend.Runtime.Configuration;

/// <summary>
/// Everything that an operator can set. A property <c>SweepS</c> is <c>sweep_s</c> in the file, <c>WAVEMEND_SWEEP_S</c> in the
/// environment and <c>--set sweep_s=…</c> on the command line. <see cref="SettingsReader"/> enforces the validation attributes.
/// </summary>
internal sealed record Settings
{
    [Description("Kafka's bootstrap servers, as host:port,host:port.")]
    public string? Brokers { get; init; }

    [Description("The store that all workers share: a folder, or s3://bucket/prefix.")]
    public string? Store { get; init; }

    public S3Settings S3 { get; init; } = new();

    /// <summary>The outside models that candidates may name.</summary>
    public Dictionary<string, OutsideModelSettings> Models { get; init; } = [];

    [Description("Where the heavy linear algebra runs: auto (a GPU if there is one), cpu, cuda or opencl.")]
    public DeviceChoice Device { get; init; }

    /// <summary>The folder of the settings file, from which its relative paths count. Without a file, the current folder.</summary>
    internal string Folder { get; init; } = ".";

    /// <summary>The fault of a setting that has no default and that a command needs.</summary>
    public static InvalidInputException Missing(string name) => new(
        name, "it is not set", $"Give --{name}, set {SettingsReader.Prefix}{name.ToUpperInvariant()}, or add it to the --config file.");
}
