using System.Text.Json;
using Wavemend.Waveforms.Emri.Tdi;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Emri;

/// <summary>The inspiral of <see cref="EmriModel"/> in LISA's time-delay interferometry (TDI), as fractional frequency.</summary>
/// <remarks>docs/tdi.md has its options, its conventions and its accuracy.</remarks>
internal sealed class TdiModel : IWaveformModel
{
    public const string ModelName = "aak-5pn-tdi";

    public string Name => ModelName;

    public string Version => "1";

    public string? Observable => TdiChannels.Observable(generation: null);

    public IReadOnlyList<ModelParameter> Parameters => EmriSource.Parameters;

    public string? ObservableWith(IReadOnlyDictionary<string, JsonElement> options) =>
        TdiChannels.Observable(TdiDetector.GenerationOf(options));

    public IWaveformGenerator Prepare(WaveformSetup setup) => EmriGenerator.For(new(setup, TdiDetector.Read));
}
