using System.Numerics;
using Wavemend.Numerics;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Science.Tests.Waveforms;

public sealed class TaperedBinsTests
{
    [Theory]
    [InlineData(64, 1, 31, 1, 31)]
    [InlineData(200, 3, 40, 10, 12)]
    [InlineData(75, 20, 9, 2, 35)]
    public void Bins_MatchThePlainSumsThroughTheSamples(int samples, int firstGiven, int given, int firstWanted, int wanted)
    {
        var (sampling, random) = (new TimeSampling(0, 1, TaperFraction: 0.4), new RandomStream(samples, "bins"));
        Complex[] bins = [.. random.Gaussians(given).Zip(random.Gaussians(given), (re, im) => new Complex(re, im))];
        Complex Turn(int bin, int j) => Complex.FromPolarCoordinates(1, Math.Tau * bin * j / samples);
        var series = Enumerable.Range(0, samples)
            .Select(j => sampling.Taper(j, samples - 1) * 2 / samples * bins.Select((x, m) => (x * Turn(firstGiven + m, j)).Real).Sum())
            .ToList();
        var found = new Complex[wanted];

        new TaperedBins(sampling, new(samples, firstGiven, given), new(samples, firstWanted, wanted)).Apply(bins, found);

        Assert.All(found, (bin, k) => Assert.InRange(
            (bin - series.Select((value, j) => value * Turn(-firstWanted - k, j)).Aggregate(Complex.Add)).Magnitude, 0, 1e-11));
    }
}
