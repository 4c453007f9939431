using Wavemend.Waveforms.Models;

namespace Wavemend.Contracts.Records;

/// <summary>What a waveform model says of itself.</summary>
/// <param name="Observable">With the job's options.</param>
internal sealed record ModelDescription(IReadOnlyList<ModelParameter> Parameters, string? Observable);
