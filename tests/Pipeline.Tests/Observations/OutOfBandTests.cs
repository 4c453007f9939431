using System.Numerics;
using System.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Contracts.Results;
using Wavemend.Fixtures;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Pipeline.Tests.Observations;

/// <summary>Time series whose signals go on beyond the band. The answer is that of the same series with them cut to the band.</summary>
public sealed class OutOfBandTests : IDisposable
{
    private const int Samples = 5000;
    private const double Step = 20, Density = 1e-40;
    private const string Gaps = """[{"start_s": 45000, "duration_s": 600}, {"start_s": 89000, "duration_s": 100}]""";

    private static readonly FrequencyGrid Band = new(Samples * Step, 300, 501);

    /// <summary>From a quarter of the band's lowest frequency up. The model grows without bound towards 0 Hz.</summary>
    private static readonly FrequencyGrid Whole = new(Samples * Step, 75, Samples / 2 - 75);

    private static readonly string[] Names = ["chirp_mass", "eta", "time", "phase", "dist"];
    private static readonly double[] Source = [1e5, 0.16, 9e4, 2, 60], Neighbour = [1.3e5, 0.2, 6e4, 1, 40];

    private readonly ModelCatalogue catalogue = new();

    public void Dispose() => catalogue.Dispose();

    [Theory]
    [InlineData("[]", 1, 0.02)]
    [InlineData(Gaps, 1, 0.02)]
    [InlineData(Gaps, 0.99, 0.13)]
    public void OwnSignal_IsTrustedAndLeavesTheBestFit(string gaps, double tailWeight, double sigmas)
    {
        var candidate = Read($$"""{"gaps": {{gaps}}, "approximate": {"options": {"tail_weight": {{tailWeight}} } } }""");
        var expected = Run(candidate, (Source, Band));

        var result = Run(candidate with { Estimate = EstimateFrom(expected) }, (Source, Whole));

        AssertSame(expected, result, sigmas);
    }

    [Fact]
    public void SubtractedSource_LeavesNoTrace()
    {
        var candidate = Read($$"""{"gaps": {{Gaps}} }""");
        var known = new KnownSource("inspiral-spa", candidate.Accurate.Options, Names.Zip(Neighbour).ToDictionary());

        var result = Run(candidate with { Subtract = [known] }, (Source, Band), (Neighbour, Whole));

        AssertSame(Run(candidate, (Source, Band)), result, 0.05);
    }

    private static Dictionary<string, double> EstimateFrom(JobResult result) =>
        Names.ToDictionary(name => name, name => result.Peaks[0].ApproximateBestFit[name]);

    private static void AssertSame(JobResult expected, JobResult result, double sigmas)
    {
        Assert.True(result.Verdict == Verdict.Trusted, result.Reason);
        Assert.All(
            Names, name => Assert.Equal(expected.BestFit[name], result.BestFit[name], sigmas * expected.Parameters[name].Corrected.Sigma));
    }

    private static Candidate Read(string patch) => CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json(patch))) with
    {
        Estimate = Names.Zip(Source).ToDictionary(),
        Band = new(Band.LowHz, Band.HighHz),
        Noise = new TabulatedNoise(
            [1e-6, 0.03], new Dictionary<string, double[]> { [TabulatedNoise.EveryChannel] = [Density, Density] }, null),
    };

    private JobResult Run(Candidate candidate, params (double[] Point, FrequencyGrid Grid)[] signals)
    {
        var random = new RandomStream(1, "noise");
        var series = ArrayAlgebra.Tabulate(2, _ => Math.Sqrt(Density / 2 / Step) * random.Gaussians(Samples));
        var plan = JobPlan.Of(candidate, catalogue);
        foreach (var (point, grid) in signals)
        {
            var spectrum = new Complex[2 * grid.Bins];
            plan.Models.Accurate.For(new(grid, ["I", "II"], new(0, Step, 0))).Generate(point, spectrum);
            series = [.. spectrum.Chunk(grid.Bins).Zip(series, (bins, sum) => sum + TimeSeriesTransform.ToSamples(bins, grid, Samples))];
        }

        var times = ArrayAlgebra.Tabulate(Samples, j => j * Step);
        var table = new DataTable([new("time_s", times), new("I", series[0]), new("II", series[1])]);
        using var folder = new TemporaryFolder();
        using var state = new ResumeFolder(folder.Root);
        return new LocalJob(table, candidate, catalogue).Run(state, Trial.Bench()).Result;
    }
}
