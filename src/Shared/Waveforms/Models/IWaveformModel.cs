using System.Numerics;
using System.Text.Json;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Models;

/// <summary>A family of waveforms: parameters in, channels on a frequency grid out.</summary>
internal interface IWaveformModel
{
    /// <summary>The name by which a candidate asks for it.</summary>
    string Name { get; }

    /// <summary>Changes whenever the model's numbers do. A job pins it.</summary>
    string Version { get; }

    IReadOnlyList<ModelParameter> Parameters { get; }

    /// <summary>What the channels measure, such as <c>strain</c>, or null if the model does not say.</summary>
    string? Observable { get; }

    /// <summary>The same for a job with these options, which may say more, such as the generation of TDI.</summary>
    string? ObservableWith(IReadOnlyDictionary<string, JsonElement> options) => Observable;

    /// <summary>Fixes everything but the parameters. This is cheap: it generates no waveform.</summary>
    /// <exception cref="InvalidInputException">An option, a channel, the grid or the reference point does not suit the model.</exception>
    IWaveformGenerator Prepare(WaveformSetup setup);
}

/// <summary>A model made ready for one job. Several threads may call it at once.</summary>
internal interface IWaveformGenerator
{
    /// <summary>How many calls are worth running side by side.</summary>
    int Concurrency => Environment.ProcessorCount;

    /// <summary>Overwrites <paramref name="spectrum"/>, laid out as <see cref="Spectrum.Values"/>.</summary>
    /// <param name="parameters">Values in the order of <see cref="IWaveformModel.Parameters"/>.</param>
    /// <exception cref="WaveformException">The model has no waveform for these parameters.</exception>
    void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum);
}

/// <summary>A parameter and its valid range: where the model may be called. Either end may be infinite.</summary>
/// <param name="Period">The step after which the waveform repeats, if it does.</param>
internal sealed record ModelParameter(string Name, double Low, double High, double? Period = null);

/// <summary>What stays fixed while a job calls a model.</summary>
/// <param name="Options">The candidate's options for this model.</param>
/// <param name="Reference">The candidate's values of all the model's parameters. Discrete choices are made there, once.</param>
/// <param name="Sampling">Null if the data came as a spectrum.</param>
internal sealed record WaveformSetup(
    FrequencyGrid Grid,
    IReadOnlyList<string> Channels,
    IReadOnlyDictionary<string, JsonElement> Options,
    IReadOnlyList<double> Reference,
    TimeSampling? Sampling = null);

/// <summary>A model could not make a waveform. The message names the model, the parameters and the cause.</summary>
internal sealed class WaveformException(string message, Exception? cause = null) : Exception(message, cause);
