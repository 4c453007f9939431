using System.Numerics;
using System.Security.Cryptography;
using System.Text.Json;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Results;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Planning;

/// <summary>One side of a candidate: a model with its options and fixed values, as a function of the free parameters alone.</summary>
/// <param name="Side">Its field in the candidate.</param>
/// <param name="Reference">
/// A value for each of the model's parameters. The fixed ones keep theirs, and the model makes its discrete choices at this point.
/// </param>
/// <param name="FreePlaces">Where each free parameter goes among them, or −1 for one that this model lacks.</param>
internal sealed record BoundModel(
    string Side, IWaveformModel Model, IReadOnlyDictionary<string, JsonElement> Options, double[] Reference, int[] FreePlaces)
{
    public string Version => Model.Version;

    /// <summary>Where in the candidate its fixed values stand.</summary>
    public string FixedField { get; init; } = "fixed";

    /// <summary>The model's waveforms in a layout. It is prepared when it is first called.</summary>
    public IWaveformGenerator For(SignalLayout layout) => new Generator(this, new(() => Prepare(layout)));

    /// <summary>The same, prepared now.</summary>
    /// <exception cref="InvalidInputException">An option, the layout or the reference point does not suit the model.</exception>
    public IWaveformGenerator CheckedFor(SignalLayout layout) => new Generator(this, new(Prepare(layout)));

    /// <summary>A hash of all that a waveform depends on besides the free parameters' values, in lower-case hexadecimal.</summary>
    public string Sha256(SignalLayout layout)
    {
        var (duration, firstBin, bins) = layout.Grid;
        var question = JsonSerializer.SerializeToElement(new
        {
            model = Model.Name,
            version = Version,
            options = Options,
            reference = Reference,
            free = FreePlaces,
            grid = new[] { duration, firstBin, bins },
            channels = layout.Channels,
            sampling = layout.Sampling is var (epoch, step, taper) ? new[] { epoch, step, taper } : null,
        });
        return Convert.ToHexStringLower(SHA256.HashData(CanonicalJson.Write(question)));
    }

    public ModelProvenance Provenance(SignalLayout layout) => new(Model.Name, Version, Options) { Sha256 = Sha256(layout) };

    private IWaveformGenerator Prepare(SignalLayout layout)
    {
        try
        {
            return Model.Prepare(new(layout.Grid, layout.Channels, Options, Reference, layout.Sampling));
        }
        catch (InvalidInputException invalid)
        {
            throw new InvalidInputException([.. invalid.Faults.Select(fault => fault with { Field = InCandidate(fault.Field) })]);
        }
    }

    /// <summary>Where the user wrote the option or the parameter that the model names.</summary>
    private string InCandidate(string field)
    {
        var place = Model.Parameters.Select(parameter => parameter.Name).ToList().IndexOf(field);
        return field.StartsWith("options", StringComparison.Ordinal) ? $"{Side}.{field}"
            : place < 0 ? field
            : FreePlaces.Contains(place) ? $"estimate.{field}"
            : $"{FixedField}.{field}";
    }

    private sealed class Generator(BoundModel bound, Lazy<IWaveformGenerator> prepared) : IWaveformGenerator
    {
        public int Concurrency => prepared.Value.Concurrency;

        public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum)
        {
            double[] all = [.. bound.Reference];
            for (var i = 0; i < parameters.Length; i++)
            {
                if (bound.FreePlaces[i] is >= 0 and var place)
                {
                    all[place] = parameters[i];
                }
            }

            prepared.Value.Generate(all, spectrum);
        }
    }
}
