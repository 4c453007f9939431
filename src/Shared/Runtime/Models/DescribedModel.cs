using Wavemend.Contracts.Records;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Models;

/// <summary>A model that is known by its stored description. The model itself is looked for only if it is to be called.</summary>
internal sealed class DescribedModel(string name, string version, ModelDescription description, Func<IWaveformModel> find) : IWaveformModel
{
    public string Name => name;

    public string Version => version;

    public IReadOnlyList<ModelParameter> Parameters => description.Parameters;

    public string? Observable => description.Observable;

    public IWaveformGenerator Prepare(WaveformSetup setup) => find().Prepare(setup);
}
