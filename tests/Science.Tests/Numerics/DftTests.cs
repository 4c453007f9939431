using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Wavemend.Numerics;
using Wavemend.Numerics.Fourier;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Science.Tests.Numerics;

public class DftTests
{
    [Fact]
    public void Forward_EveryShortLengthOnEitherWidth_EqualsTheDefinition() => Assert.All(Enumerable.Range(0, 130), length =>
    {
        var values = Noise(length);
        var expected = values
            .Select((_, k) =>
                values.Select((x, j) => x * Complex.FromPolarCoordinates(1, -Math.Tau * j * k / length)).Aggregate(Complex.Add))
            .ToArray();
        var wide = values.ToArray();

        Dft.Forward<PortableLanes>(values);
        Dft.Forward<EightLanes>(wide);

        AssertClose(expected, values);
        AssertClose(expected, wide);
    });

    [Theory]
    [InlineData(1 << 14)]
    [InlineData(1 << 15)]
    [InlineData(8 * 27 * 25)]
    [InlineData(8 * 3125)]
    [InlineData(10_007)]
    [InlineData(50_001)]
    public void Forward_LongSeries_EqualsMathNet(int length)
    {
        var (expected, values) = (Noise(length), Noise(length));
        Fourier.Forward(expected, FourierOptions.NoScaling);

        Dft.Forward(values);

        AssertClose(expected, values, 1e-9);
    }

    [Fact]
    public void Inverse_OnManyThreadsAndMoreLengthsThanAreCached_UndoesForward() => Threads.For(200, i =>
    {
        var values = Noise(i % 50 * 12);

        Dft.Forward(values);
        Dft.Inverse(values);

        AssertClose(Noise(values.Length), [.. values.Select(value => value / values.Length)]);
    });

    [Fact]
    public void Fft_BandPastItsLength_WrapsAroundAndScales()
    {
        var (whole, band) = (Noise(360), new Complex[300]);
        using var series = new LaneSeries<PortableLanes>(whole.Length);
        for (var j = 0; j < whole.Length; j++)
        {
            series[j] = whole[j];
        }

        Fft<PortableLanes>.Of(whole.Length).Forward(series, 1000, band, 3);

        Dft.Forward(whole);
        AssertClose([.. band.Select((_, i) => 3 * whole[(1000 + i) % whole.Length])], band);
    }

    [Fact]
    public void AtLeast_AnyLength_IsSupportedAndAtMostAFifthLonger() => Assert.All([.. Enumerable.Range(200, 3000), 1 << 30], least =>
    {
        Assert.True(FftLength.IsSupported(FftLength.AtLeast(least)));
        Assert.InRange(FftLength.AtLeast(least), least, 1.2 * least);
    });

    [Fact]
    public void PlanCache_PastEitherBound_ForgetsTheLeastRecentlyUsed()
    {
        List<int> made = [];
        var cache = new PlanCache<string>(
            length =>
            {
                made.Add(length);
                return $"{length}";
            },
            mostPlans: 2,
            mostSamples: 100);

        Assert.All([1, 2, 1, 3, 1, 2, 101, 101, 2, 99, 2], length => Assert.Equal($"{length}", cache.For(length)));

        Assert.Equal([1, 2, 3, 2, 101, 101, 99, 2], made);
    }

    private static Complex[] Noise(int length) =>
        [.. new RandomStream(length, "dft").Gaussians(2 * length).Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];

    private static void AssertClose(Complex[] expected, Complex[] actual, double tolerance = 1e-12) =>
        Assert.Equal(expected, actual, (a, b) => (a - b).Magnitude <= tolerance * Math.Sqrt(expected.Length));
}
