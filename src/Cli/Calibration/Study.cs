using System.Text.Json;
using Wavemend.Cli.Simulation;
using Wavemend.Contracts.Candidates;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;

namespace Wavemend.Cli.Calibration;

/// <summary>An option of the approximate model that each source draws anew, uniformly in its log.</summary>
internal sealed record VariedOption(string Name, double Low, double High);

/// <summary>What a calibration simulates. A source depends on this and its number alone, so a study can be stopped and extended.</summary>
/// <param name="Template">Its priors give the sources, and everything but its estimate is used as it stands.</param>
internal sealed record Study(Candidate Template, IReadOnlyList<FreeParameter> Parameters, Recording Recording, VariedOption? Varied)
{
    /// <summary>A candidate whose estimate is the truth of this source, with a seed of its own.</summary>
    public Candidate Source(int number)
    {
        var random = new RandomStream(Template.Seed, $"calibration source {number}");
        var source = Template with
        {
            Id = $"source-{number}",
            Seed = random.Index(int.MaxValue),
            Estimate = Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Prior.Quantile(random.Uniform())),
        };
        return Varied is null ? source : With(source, Varied.Name, Varied.Low * Math.Pow(Varied.High / Varied.Low, random.Uniform()));
    }

    private static Candidate With(Candidate source, string option, double value)
    {
        var options = new Dictionary<string, JsonElement>(source.Approximate.Options)
        {
            [option] = JsonSerializer.SerializeToElement(value),
        };
        return source with { Approximate = source.Approximate with { Options = options } };
    }
}
