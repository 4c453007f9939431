using System.Numerics;
using Wavemend.Fixtures;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Fourier;
using Wavemend.Waveforms.Noise.Series;

namespace Wavemend.Science.Tests.Waveforms.Noise;

public sealed class SeriesWhiteningTests
{
    /// <summary>Each noise with each pattern of gaps, in a band and at a length that go round.</summary>
    public static TheoryData<string, string, string, int> Cases => [..
        from noise in GappyCase.Noises.Index()
        from gaps in GappyCase.Patterns.Index()
        select (noise.Item, gaps.Item, GappyCase.Bands[(noise.Index + gaps.Index) % 3], 10 * noise.Index + gaps.Index)];

    /// <summary>
    /// A shift of 0.1σ is a Jensen–Shannon divergence of 0.001. The nulls outlast a run of 150 samples, whose amplitude is then
    /// off by 0.3%.
    /// </summary>
    [Theory, MemberData(nameof(Cases))]
    public void Posterior_IsThatOfTheDenseLikelihood(string noise, string gaps, string band, int seed)
    {
        var agreement = new GappyCase(noise, gaps, band, seed).Compare();

        Assert.InRange(agreement.ShiftSigma, 0, (noise, gaps) is ("nulls", "most") ? 0.35 : 0.1);
        Assert.InRange(agreement.WidthError, 0, 0.01);
        Assert.InRange(agreement.Variance, 0.6, 1.6);
    }

    /// <summary>Short of the full band, the dense form also has what the cut spreads outside it: up to 1.5% of the information.</summary>
    [Theory]
    [InlineData("red", "full", 0.05)]
    [InlineData("red", "narrow", 0.3)]
    [InlineData("changing", "low", 0.3)]
    public void Posterior_OfASignalThatTheWindowCuts_IsThatOfTheDenseLikelihood(string noise, string band, double shift)
    {
        var agreement = new GappyCase(noise, "single", band, Seed: 3) { IsCutOff = true }.Compare();

        Assert.InRange(agreement.ShiftSigma, 0, shift);
        Assert.InRange(agreement.WidthError, 0, 0.01);
    }

    [Theory]
    [InlineData("red", "full")]
    [InlineData("changing", "narrow")]
    public void Colour_GivesASpectrumThatWhitensToTheSameVector(string noise, string band)
    {
        var gappy = new GappyCase(noise, "mixed", band, Seed: 1);
        var whitening = SeriesWhitening.Of(gappy.SeriesNoise, gappy.Layout);
        var vector = whitening.Whiten(gappy.Bins(gappy.Templates()[0]));

        Assert.InRange(whitening.Whiten(whitening.Colour(vector)).DistanceTo(vector) / vector.Norm, 0, 3e-3);
    }

    [Theory]
    [InlineData(64)]
    [InlineData(50)]
    [InlineData(37)]
    public void RealDft_IsTheSumOverSamplesAndKeepsLengths(int length)
    {
        var transform = new RealDft(length);
        double[] samples = [.. new RandomStream(1, "samples").Gaussians(length), .. new double[length % 2]];
        double[] values = [.. samples];

        transform.Forward(values);

        var bin = samples.Select((sample, j) => Math.Sqrt(2.0 / length) * sample * Dft.Root(5 * j, length)).Aggregate(Complex.Add);
        Assert.Equal(0, (bin - new Complex(values[10], values[11])).Magnitude, 1e-12);
        Assert.Equal(samples.Norm, values.Norm, 1e-12);
        transform.Inverse(values);
        Assert.Equal(0, values.DistanceTo(samples), 1e-12);
    }
}
