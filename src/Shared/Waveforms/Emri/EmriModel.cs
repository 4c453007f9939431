using Wavemend.Waveforms.Models;

namespace Wavemend.Waveforms.Emri;

/// <summary>The augmented analytic kludge on a 5PN inspiral, as LISA's two long-wavelength channels see it.</summary>
/// <remarks>
/// It gives the numbers of <c>Pn5AAKWaveform</c> in FastEMRIWaveforms 2.1.0 (Katz et al. 2021; Chapman-Bird et al. 2025).
/// docs/models.md has its options, its edges and the papers behind it.
/// </remarks>
internal sealed class EmriModel : IWaveformModel
{
    public const string ModelName = "aak-5pn";

    public string Name => ModelName;

    public string Version => "1";

    public string? Observable => "strain";

    public IReadOnlyList<ModelParameter> Parameters => EmriSource.Parameters;

    public IWaveformGenerator Prepare(WaveformSetup setup) => EmriGenerator.For(new(setup, StrainDetector.Read));
}
