using System.Text.Json;
using Wavemend.Numerics.Regression;

namespace Wavemend.Inference.Paper;

internal enum DesignKind
{
    Maximin,
    LatinHypercube,
    Grid,
}

/// <summary>Which residual stands for the noise power 𝒩 (Sec. III F).</summary>
internal enum NoiseEstimate
{
    /// <summary>The accurate model's at the centre of the training set, from the second iteration on.</summary>
    Accurate,

    /// <summary>The approximate model's at its own best fit, in every iteration.</summary>
    Approximate,
}

/// <summary>
/// The candidate's <c>recipe_options</c>. Each has the same name there, in snake case; <see cref="Read"/> has the ranges.
/// </summary>
internal sealed record PaperOptions
{
    /// <summary>The paper's factors, which it found by hand for its own source (Sec. III A).</summary>
    public static IReadOnlyList<double> PublishedFactors { get; } = [8, 4, 2, 1, 0.5, 0.5];

    public DesignKind Design { get; init; }

    /// <summary>The size of the design before it is truncated. A grid takes the nearest whole number of points along each axis.</summary>
    public int Points { get; init; } = 4096;

    /// <summary>Of the ball that is kept from the design's cube of half-width 1.5. Null keeps about 40% of it in any dimension.</summary>
    public double? TruncationRadius { get; init; }

    /// <summary>The fᵢ that rescale the Fisher axes, stiffest first. Null derives them in each iteration.</summary>
    public IReadOnlyList<double>? Factors { get; init; }

    /// <summary>σₙ², for which the paper has 0.01. Null fits it.</summary>
    public double? Nugget { get; init; }

    public KernelMetric Metric { get; init; }

    public LinearSolver Solver { get; init; }

    public LikelihoodKind Likelihood { get; init; }

    public NoiseEstimate NoisePower { get; init; }

    /// <summary>How many training sets are made, each about the best fit of the one before.</summary>
    public int Iterations { get; init; } = 2;

    /// <summary>The sampler stops at this effective sample size. The default's noise is a third of the accuracy that is promised.</summary>
    public int EffectiveSamples { get; init; } = 5000;

    /// <summary>The sampler gives up after this many steps.</summary>
    public int MaxSteps { get; init; } = 20_000;

    /// <summary>What compression may lose of each waveform difference, in units of the noise: a fiftieth of the held-out limit.</summary>
    public double CompressionError { get; init; } = 0.005;

    /// <summary>The basis of the differences stops growing at this many vectors, whatever is then lost.</summary>
    public int MaxRank { get; init; } = 400;

    /// <exception cref="InvalidInputException">An option is unknown or has a value that is not allowed.</exception>
    public static PaperOptions Read(IReadOnlyDictionary<string, JsonElement> given)
    {
        var (reader, usual) = (new RecipeOptionReader(given), new PaperOptions());
        var options = new PaperOptions
        {
            Design = reader.Choice<DesignKind>("design"),
            Points = reader.Whole("points", 16, 32_768) ?? usual.Points,
            TruncationRadius = reader.Number("truncation_radius", 0.1, 1000),
            Factors = reader.Says("factors", "published") ? PublishedFactors : reader.Numbers("factors", 1e-9, 1e3, "derived", "published"),
            Nugget = reader.Number("nugget", 1e-10, 1, "fitted"),
            Metric = reader.Choice<KernelMetric>("metric"),
            Solver = reader.Choice<LinearSolver>("solver"),
            Likelihood = reader.Choice<LikelihoodKind>("likelihood"),
            NoisePower = reader.Choice<NoiseEstimate>("noise_power"),
            Iterations = reader.Whole("iterations", 1, 10) ?? usual.Iterations,
            EffectiveSamples = reader.Whole("effective_samples", 2000, 100_000) ?? usual.EffectiveSamples,
            MaxSteps = reader.Whole("max_steps", 100, 200_000) ?? usual.MaxSteps,
            CompressionError = reader.Number("compression_error", 1e-5, 0.1) ?? usual.CompressionError,
            MaxRank = reader.Whole("max_rank", 1, 32_768) ?? usual.MaxRank,
        };
        reader.Check();
        return options;
    }
}
