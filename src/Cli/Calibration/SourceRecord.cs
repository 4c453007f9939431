using Wavemend.Inference.Calibration;

namespace Wavemend.Cli.Calibration;

/// <summary>What a calibration keeps of one source.</summary>
/// <param name="Snr">Of the injected signal; null if the models could not make it.</param>
internal sealed record SourceRecord(
    int Number, IReadOnlyDictionary<string, double> Truth, double? Snr, Verdict Verdict, string Reason, int AccurateCalls)
{
    public string? Sampler { get; init; }

    public TruthRanks? Corrected { get; init; }

    public TruthRanks? Approximate { get; init; }
}
