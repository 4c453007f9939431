using System.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;
using Wavemend.Numerics;
using Wavemend.Observations;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Pipeline.Tests.Observations;

/// <summary>What data that declare TDI get when the candidate says nothing, and the passband of decimated data.</summary>
public class TdiDefaultsTests
{
    private static readonly TimeSampling Sampling = new(0, 50, 0);
    private static readonly FrequencyGrid Grid = Selection.GridOf(16_384, 50, null);

    [Theory]
    [InlineData("tdi2/fractional-frequency", "lisa-tdi2-confusion", true)]
    [InlineData("tdi2", "lisa-tdi2", false)]
    [InlineData("tdi1.5", "lisa-tdi1", true)]
    [InlineData("tdi/fractional-frequency", "sangria-confusion", false)]
    public void From_DeclaredTdi_GetsTheCurveThatAgrees_AndNoT(string observable, string curve, bool inTime)
    {
        var observation = Observation.From(Noise(curve, inTime) with { Observable = observable }, Candidate());

        Assert.Equal($"the noise curve '{curve}'", observation.NoiseSource);
        Assert.Equal(["A", "E"], observation.Data.Channels);
    }

    [Fact]
    public void From_TdiInHz_GetsAnEstimate() => Assert.Contains(
        "estimate", Observation.From(Noise("lisa-tdi2", inTime: true) with { Observable = "tdi2/hz" }, Candidate()).NoiseSource);

    [Theory]
    [InlineData("tdi2", """["A", "T"]""", "A T")]
    [InlineData(null, "null", "A E T")]
    public void Of_TAskedForOrNoWordOfTdi_KeepsT(string? observable, string channels, string expected)
    {
        var table = Noise("lisa-tdi2", inTime: false) with { Observable = observable };

        Assert.Equal(expected.Split(' '), Selection.Of(table, Candidate($$"""{"channels": {{channels}}}""")).Layout.Channels);
    }

    [Fact]
    public void Of_DecimatedDataThatCameAsSegments_KeepTheBandInsideTheirPassband()
    {
        var sent = Noise("lisa-tdi2", inTime: true) with { Passband = new(0, 0.005) };
        var pieces = new[] { sent.Slice(0, 100), sent.Slice(100, sent.Rows - 100) }
            .Select(piece => Segment.Read(Segment.Write(new("lisa", null, piece)).ToBytes()).Table);
        var table = DataTable.Concatenate([.. pieces]);

        var refusal = Assert.Throws<InvalidInputException>(() => Selection.Of(table, Candidate() with { Band = new(0.001, 0.006) }));

        Assert.Contains("whole only from 0 to 0.005 Hz", refusal.Message);
        Assert.Equal(0.005, Selection.Of(table, Candidate() with { Band = null }).Grid.HighHz, 2e-6);
    }

    private static Candidate Candidate(string patch = "{}") =>
        CandidateReader.Read(Encoding.UTF8.GetBytes(SmallCandidate.Json(patch))) with { Band = new(0.001, 0.008), Noise = null };

    private static DataTable Noise(string curve, bool inTime)
    {
        var densities = GridNoise.Of(new NamedNoise(curve), Grid, TdiChannels.Independent).Values;
        var bins = new StationaryWhitening(Grid, densities).Colour(new RandomStream(1, curve).Gaussians(2 * densities.Length));
        var spectrum = new Spectrum(Grid, TdiChannels.Independent, bins);
        return inTime ? SpectrumTables.InTime(spectrum, Sampling) : SpectrumTables.InFrequency(spectrum);
    }
}
