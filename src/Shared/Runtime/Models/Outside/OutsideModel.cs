using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>A waveform model that runs in child processes, so that nothing it does can harm this one.</summary>
/// <remarks>The first use of anything but its name starts a process, or throws <see cref="InvalidInputException"/>.</remarks>
internal sealed class OutsideModel(string name, OutsideModelSettings settings) : IWaveformModel, IDisposable
{
    private const string StartFix = "Check its command, which runs in the folder of the --config file and must serve the model.";

    private readonly ModelPool pool = new(settings);

    public string Name => name;

    public string Version => Description.Version;

    public IReadOnlyList<ModelParameter> Parameters => Description.Parameters;

    public string? Observable => Description.Observable;

    private ModelDescription Description
    {
        get
        {
            try
            {
                return pool.Description;
            }
            catch (ModelProcessException fault)
            {
                var cause = fault.Message.Split('\n')[0];
                throw new InvalidInputException($"models.{name}", $"while starting, it {cause}", StartFix + fault.Message[cause.Length..]);
            }
        }
    }

    public IWaveformGenerator Prepare(WaveformSetup setup) => new OutsideGenerator(name, pool, new ModelCall(name, Description, setup));

    /// <summary>Ends the processes. Calls in flight throw <see cref="OperationCanceledException"/>.</summary>
    public void Dispose() => pool.Dispose();
}
