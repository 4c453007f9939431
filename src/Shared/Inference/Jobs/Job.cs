using System.Text.Json;
using Wavemend.Inference.Priors;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Inference.Jobs;

/// <summary>The work on one candidate, as the science sees it. Everything in it has been validated.</summary>
/// <param name="Data">Whitened.</param>
/// <param name="Start">Where the fit starts: the approximate model's best fit, as far as the user knows it.</param>
internal sealed record Job(TemplateFamily Templates, double[] Data, double[] Start, JobSettings Settings)
{
    /// <summary>Further points, inside the prior, at which the user expects a peak.</summary>
    public IReadOnlyList<double[]> OtherStarts { get; init; } = [];

    public UpstreamSamples? Upstream { get; init; }
}

/// <summary>The approximate waveforms of a job, and the whitening that measures distances between them.</summary>
/// <param name="Parameters">The inferred parameters. Every point of the job lists its values in this order.</param>
/// <param name="Approximate">The approximate model as a function of those parameters alone.</param>
internal sealed record TemplateFamily(
    IReadOnlyList<FreeParameter> Parameters, IWaveformGenerator Approximate, FrequencyGrid Grid, IWhitening Whitening);

/// <summary>An inferred parameter.</summary>
/// <param name="Valid">Its name, and the range in which both models may be called. The prior lies inside it.</param>
internal sealed record FreeParameter(ModelParameter Valid, Prior Prior)
{
    public string Name => Valid.Name;
}

/// <summary>The choices that a candidate makes about its analysis.</summary>
internal sealed record JobSettings
{
    public string Recipe { get; init; } = Recipes.Default;

    /// <summary>Settings that belong to the recipe, which checks them.</summary>
    public IReadOnlyDictionary<string, JsonElement> RecipeOptions { get; init; } = new Dictionary<string, JsonElement>();

    /// <summary>The only source of randomness.</summary>
    public long Seed { get; init; }

    /// <summary>The call budget; null takes the recipe's default. It decides where a job stops, never which calls it makes.</summary>
    public int? MaxAccurateCalls { get; init; }

    /// <summary>How many posterior samples to deliver.</summary>
    public int Samples { get; init; } = 10_000;
}

/// <summary>The job ends <c>failed</c>, with this message as its reason.</summary>
internal sealed class JobFailedException(string reason, Exception? cause = null) : Exception(reason, cause);
