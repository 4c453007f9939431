using System.Numerics;
using Wavemend.Contracts.Observations;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Observations;
using Wavemend.Pipeline.Tests.Candidates;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Pipeline.Tests.Observations;

/// <summary>White noise of unit variance, 10 s apart, whose density is 20.</summary>
public class NoiseEstimateTests
{
    private const double Step = 10, Density = 2 * Step, ToneHz = 0.00503;
    private const int Samples = 1 << 16;

    [Theory]
    [InlineData(Samples)]
    [InlineData(Samples / 4)]
    public void Estimate_UnderALongToneThatGoesOnOutsideTheWindow_LeavesItOut(int window)
    {
        var tone = ArrayAlgebra.Tabulate(Samples, j => 0.5 * Math.Cos(Math.Tau * ToneHz * Step * j));

        var seen = From(Noise() + tone, window, tone);

        var bin = (int)(ToneHz * window * Step) - seen.Data.Grid.FirstBin;
        Assert.Equal(1, seen.NoiseDensities[bin] / Density, 0.2);
        Assert.InRange(seen.DensityError.Value, 0.005, 0.1);
    }

    [Fact]
    public void Estimate_OfAShortWindow_UsesTheDataRoundItOrSaysThatItIsRough()
    {
        var tone = ArrayAlgebra.Tabulate(512, j => Math.Cos(Math.Tau * 0.015 * Step * j));
        var samples = Noise() + (double[])[.. tone, .. new double[Samples - tone.Length]];
        const string Band = """, "band_hz": [0.013, 0.04]""";

        var (alone, amid) = (From(samples[..512], 512, tone, Band), From(samples, 512, tone, Band));

        Assert.InRange(alone.DensityError.Value, 0.1, 1);
        Assert.InRange(amid.DensityError.Value, 0, 0.04);
        Assert.Equal(1, amid.NoiseDensities.Average() / Density, 0.03);
    }

    [Fact]
    public void Estimate_OfNoiseThatGrowsAndHasGapsAndALine_FollowsIt()
    {
        static double Gain(double j) => 1 + j / Samples;
        var samples = Noise() * ArrayAlgebra.Tabulate(Samples, j => j % 5000 < 50 ? double.NaN : Gain(j))
            + ArrayAlgebra.Tabulate(Samples, j => Math.Cos(Math.Tau * ToneHz * Step * j));

        var density = From(samples, Samples, []).Series.Noise.Channels[0].Density;

        Assert.All([0.15, 0.5, 0.85], share =>
            Assert.Equal(1, density.At(share * Samples * Step)(0.007) / (Density * Math.Pow(Gain(share * Samples), 2)), 0.2));
        Assert.InRange(density.At(0)(ToneHz) / Density, 20, 1000);
    }

    [Fact]
    public void Estimate_OfSteadyNoise_IsSteady() =>
        Assert.True(From(Noise(), Samples, []).Series.Noise.Channels[0].Density.IsSteady);

    private static double[] Noise() => new RandomStream(1, "noise").Gaussians(Samples);

    private static Observation From(double[] samples, int window, double[] signal, string fields = "")
    {
        var table = new DataTable([new("time_s", ArrayAlgebra.Tabulate(samples.Length, j => j * Step)), new("A", samples)]);
        var candidate = Small.Candidate($$"""{"window": {"start_s": 0, "duration_s": {{window * Step}} }{{fields}} }""");
        return Observation.From(table, candidate, layout =>
        {
            var bins = new Complex[layout.Grid.Bins];
            TimeSeriesTransform.ToSpectrum(signal.Length > 0 ? signal[..window] : new double[window], layout.Sampling, layout.Grid, bins);
            return bins;
        });
    }
}
