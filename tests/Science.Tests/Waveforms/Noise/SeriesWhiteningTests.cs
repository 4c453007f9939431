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
    /// A shift of 0.1σ is a Jensen–Shannon divergence of 0.001, and 0.13σ one of 0.002. The filter takes the noise as steady over its own
    /// length, which shows where ten decades of red noise double within 375 samples.
    /// </summary>
    [Theory, MemberData(nameof(Cases))]
    public void Posterior_IsThatOfTheDenseLikelihood(string noise, string gaps, string band, int seed)
    {
        var agreement = new GappyCase(noise, gaps, band, seed).Compare();

        Assert.InRange(agreement.ShiftSigma, 0, noise == "changing red" ? 0.13 : 0.1);
        Assert.InRange(agreement.WidthError, 0, noise == "changing red" ? 0.015 : 0.01);
        Assert.InRange(agreement.Variance, 0.6, 1.6);
    }

    /// <summary>Whatever weighs templates otherwise than data gives a shift that grows with the signal.</summary>
    [Theory]
    [InlineData("tdi 2", "none", "full")]
    [InlineData("tdi 2", "ends", "low")]
    [InlineData("red", "most", "narrow")]
    public void Posterior_OfALoudSignal_IsThatOfTheDenseLikelihood(string noise, string gaps, string band)
    {
        var agreement = new GappyCase(noise, gaps, band, Seed: 4) { Snr = 1000 }.Compare();

        Assert.InRange(agreement.ShiftSigma, 0, 0.1);
        Assert.InRange(agreement.Variance, 0.6, 1.6);
    }

    /// <summary>The dense form resolves the null better and so fits the noise a little otherwise, but the signal adds no shift.</summary>
    [Fact]
    public void Posterior_OfASignalThatCrossesANull_ShiftsNoMoreWhenItIsLoud()
    {
        var gappy = new GappyCase(GappyCase.Crossed, "single", "narrow", Seed: 1);

        Assert.Equal(gappy.Compare().ShiftSigma, (gappy with { Snr = 3000 }).Compare().ShiftSigma, 0.05);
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
