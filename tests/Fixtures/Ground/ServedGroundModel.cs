using Wavemend.Waveforms.Models;

namespace Wavemend.Fixtures.Ground;

/// <summary>A <see cref="GroundModel"/> for a catalogue. It suits data on its own grid.</summary>
internal sealed class ServedGroundModel(string name, GroundModel model) : IWaveformModel
{
    public string Name => name;

    public string Version => "1";

    public IReadOnlyList<ModelParameter> Parameters { get; } = [.. GroundModel.Parameters.Select(one => one.Valid)];

    public string Observable => null;

    public IWaveformGenerator Prepare(WaveformSetup setup) => new FunctionGenerator(model.Waveform);
}
