using System.Numerics;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;

namespace Wavemend.Fixtures.WholePrior;

/// <summary>Random signals at SNR 8 to 15 that nearly match themselves when they are moved by one fringe.</summary>
internal static class SideLobes
{
    public static Feature Make(RandomStream random)
    {
        var snr = random.Between(8, 15);
        var bins = 100 + random.Index(51);

        // A spectrum of rms width w, moved in time by 1/s, loses about (2π·SNR·w/s)²/2 nats.
        var drop = random.LogBetween(0.7, 7);
        var narrowness = Math.Sqrt(2 * drop) / (Math.Tau * snr);
        var feature = random.Index(3) switch
        {
            0 => InTime(random, snr, bins, [0.5 * bins], bins / 9.0, bins / 9.0 / narrowness),
            1 => InTime(random, snr, bins, [0.15 * bins, 0.85 * bins], 0.7 * bins * narrowness, 0.7 * bins),
            _ => InFrequency(random, snr, bins, drop),
        };
        return feature with { Detail = $"{feature.Detail}, the first lobe about {drop:F1} nat down" };
    }

    /// <summary>One band with no free phase has fringes at its own frequency. Two bands have them at their separation.</summary>
    private static Feature InTime(RandomStream random, double snr, int bins, double[] centres, double width, double fringeBins)
    {
        var ratio = random.Between(0.6, 1);
        double[] offsets = [.. Enumerable.Range(0, bins).Select(k => (k - centres.MinBy(centre => Math.Abs(k - centre))) / width)];
        var band = new Band(
            snr,
            [.. offsets.Select((offset, k) => (Complex)Math.Exp(-offset * offset / 4) * (centres.Length == 2 && 2 * k > bins ? ratio : 1))],
            [.. offsets.Select(offset => Math.Tanh(offset / 3))]);
        var firstFrequency = centres.Length == 1 ? fringeBins - centres[0] : -random.Between(0.2, 0.8) * bins;
        double[] delay = [.. new double[bins], .. offsets.Select((_, k) => -Math.Tau * (firstFrequency + k) / fringeBins)];
        return Fringes(random, band, mostFringes: 12, centres.Length == 1 ? "one narrow band in time" : "two bands in time") with
        {
            AllowsPhase = centres.Length == 2,
            Signal = (x, _) => band.Apply(band.Sum((x, delay)), [.. band.Signal]),
        };
    }

    /// <summary>A line that is seen in two short stretches of time, with a gap between them.</summary>
    private static Feature InFrequency(RandomStream random, double snr, int bins, double drop)
    {
        var width = bins / 10.0;
        var fringeBins = Math.Max(2.5, 2 * width * Math.Sqrt(2 * drop) / snr);
        var ratio = random.Between(0.6, 1);
        Complex[] gap = [.. Enumerable.Range(0, bins).Select(k => Complex.FromPolarCoordinates(ratio, -Math.Tau * k / fringeBins))];
        Complex[] Line(double x, double scale)
        {
            var turn = Complex.FromPolarCoordinates(1, Math.Tau * x);
            var line = new Complex[bins];
            for (var k = 0; k < bins; k++)
            {
                var offset = (k - bins / 2.0 - x * fringeBins) / width;
                line[k] = scale * Math.Exp(-offset * offset / 4) * (1 + turn * gap[k]);
            }

            return line;
        }

        var band = new Band(snr, Line(0, 1), [.. Enumerable.Range(0, bins).Select(k => Math.Tanh((k - bins / 2.0) / width / 3))]);
        var norm = snr / Math.Sqrt(SmallModel.Power(Line(0, 1)));
        return Fringes(random, band, 0.3 * bins / fringeBins, "a line with a gap, in frequency") with { Signal = (x, _) => Line(x, norm) };
    }

    /// <summary>The parameter counts fringes from the truth.</summary>
    private static Feature Fringes(RandomStream random, Band band, double mostFringes, string detail)
    {
        var prior = new UniformPrior(-random.Between(1.5, mostFringes), random.Between(2.5, mostFringes));
        double[] lobes = [0, 1, -1, 2, -2, 3, -3];
        return new Feature(
            band,
            SmallModel.Bounded("x", prior, prior.Low - 1, prior.High + 1),
            [.. lobes.Where(lobe => lobe > prior.Low && lobe < prior.High)],
            detail);
    }
}
