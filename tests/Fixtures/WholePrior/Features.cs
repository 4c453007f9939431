using System.Numerics;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;
using static Wavemend.Fixtures.WholePrior.SmallModel;

namespace Wavemend.Fixtures.WholePrior;

/// <summary>Random features of a broad-band signal: mirror peaks, far peaks, level tails and broken symmetries.</summary>
internal static class Features
{
    public static Feature MirrorPeaks(RandomStream random, Band band)
    {
        var (mirror, odd) = Mirror(random, band, leastValley: 0.8);
        var mismatch = random.Happens(0.5) ? random.Between(0.5, 2.5) : 0;
        return mirror with
        {
            Mismatch = (x, _) => mismatch * (odd(x) - 1) / 2,
            Detail = $"{mirror.Detail}, images {mismatch:F1}σ apart",
        };
    }

    public static Feature FarPeaks(RandomStream random, Band band)
    {
        var places = UnrelatedPlaces(random, 2 + random.Index(3));
        double[] widths = [.. places.Select(_ => random.LogBetween(0.03, 0.2))];
        double[] mismatches = [0, .. places.Skip(1).Select(_ => random.Sign() * random.Between(0.3, 2.5))];
        var height = random.LogBetween(12, 1.5 * band.Snr);
        var step = random.Pick<Func<double, double>>(Math.Tanh, s => s / Math.Sqrt(1 + s * s));
        var low = random.LogBetween(0.1, 10);
        var prior = random.Pick<Prior>(new UniformPrior(low, low * random.Between(2, 9)), new LogUniformPrior(low, 30 * low));
        double Mismatch(double place)
        {
            double[] nearness = [.. places.Select(peak => Math.Exp(-Math.Pow((place - peak) / 0.1, 2)))];
            return nearness.Zip(mismatches, (near, size) => near * size).Sum() / nearness.Sum();
        }

        double Distance(double place) => places.Zip(widths, (peak, width) => step((place - peak) / width)).Aggregate((a, b) => a * b);
        return new Feature(
            band,
            Bounded("x", prior, 0.8 * prior.Low, 1.2 * prior.High),
            [.. places.Select(place => ValueAt(prior, place))],
            $"{places.Length} peaks between ridges of up to {height:F0}σ")
        {
            Distance = x => height * Distance(PlaceOf(prior, x)),
            Mismatch = (x, _) => Mismatch(PlaceOf(prior, x)),
            Bend = x => PlaceOf(prior, x) - places[0],
        };
    }

    /// <summary>The waveform depends on a power of x, which dies away over most of the prior.</summary>
    /// <param name="noise">The height of the tail allows for it, so that the tail holds about the share that is drawn for it.</param>
    public static Feature LevelTail(RandomStream random, Band band, Complex[] noise)
    {
        var truth = random.LogBetween(0.02, 5);
        var power = random.Pick(-2, -1, -1, 1, 2, 2);
        var steepEnd = truth * Math.Pow(random.Between(4, 8), 1.0 / power);
        var levelEnd = truth * Math.Pow(random.LogBetween(30, 3000), -Math.Sign(power));
        var (low, high) = (Math.Min(steepEnd, levelEnd), Math.Max(steepEnd, levelEnd));
        Prior prior = power < 0 && random.Happens(0.8) ? new UniformPrior(low, high) : new LogUniformPrior(low, high);

        // The tail's odds against the peak are its length in widths of the peak, times exp(−depth²/2).
        var odds = random.LogBetween(0.001, 9);
        var length = prior is LogUniformPrior ? Math.Abs(Math.Log(levelEnd / truth)) : levelEnd / truth;
        var depth = 3.0;
        for (var pass = 0; pass < 5; pass++)
        {
            depth = Math.Sqrt(Math.Max(2, 2 * Math.Log(length * depth * Math.Abs(power) / Math.Sqrt(Math.Tau) / odds)));
        }

        var size = Math.Max(1, depth - band.PhasePull(noise, degree: 1));
        var bends = random.Happens(0.5);
        var detail = $"x^{power}, a tail {depth:F1}σ down with about {odds / (1 + odds):P1}{(bends ? ", bent" : "")}";
        return new Feature(band, Bounded("x", prior, low / 1.5, 1.5 * high), [truth], detail)
        {
            Distance = x => size * (Math.Pow(x / truth, power) - 1),
            Bend = x => bends ? PlaceOf(prior, x) - PlaceOf(prior, truth) : 0,
        };
    }

    public static Feature BrokenSymmetry(RandomStream random, Band band)
    {
        var accurateBreaks = random.Happens(0.55);
        var size = random.LogBetween(0.7, 6);
        var breaker = $"broken by {size:F1}σ in the {(accurateBreaks ? "accurate" : "approximate")} model";
        if (random.Happens(0.5))
        {
            var (mirror, odd) = Mirror(random, band, leastValley: 4);
            var favoured = random.Sign();
            return mirror with
            {
                Mismatch = (x, accurate) => accurate == accurateBreaks ? size * (odd(x) - favoured) / 2 : 0,
                Detail = $"{mirror.Detail}, {breaker}",
            };
        }

        // One harmonic of an angle repeats within a turn, and a weak neighbouring harmonic tells the repeats apart.
        var order = random.Pick(2, 2, 2, 3, 4);
        var other = order + random.Sign();
        var weak = band.Apply(band.Sum((random.Between(2, 6) * band.Snr, band.Phase(2))), [.. band.Signal]);
        var truth = random.Between(0, Math.Tau);
        double[] peaks = [.. Enumerable.Range(0, order).Select(turn => (truth + turn * Math.Tau / order) % Math.Tau)];
        return new Feature(band, Angle("x"), peaks, $"{order} repeats in a turn, {breaker}")
        {
            AllowsPhase = false,
            Signal = (x, accurate) =>
            {
                var first = Complex.FromPolarCoordinates(1, order * x);
                var second = Complex.FromPolarCoordinates(accurate == accurateBreaks ? size / 2 / band.Snr : 0, other * x);
                var signal = new Complex[band.Bins];
                for (var k = 0; k < signal.Length; k++)
                {
                    signal[k] = first * band.Signal[k] + second * weak[k];
                }

                return signal;
            },
        };
    }

    /// <summary>Two exact images, and a function that is 1 at the truth and −1 at its image.</summary>
    private static (Feature Feature, Func<double, double> Odd) Mirror(RandomStream random, Band band, double leastValley)
    {
        var reach = random.LogBetween(0.5, 20);
        var offset = random.Sign() * random.Between(0.35, 0.75);
        var lopsided = new UniformPrior(-reach * random.Between(0.8, 1), reach * random.Between(0.8, 1));
        var normal = new NormalPrior(random.Between(-0.3, 0.3) * reach, 0.45 * reach, -1.3 * reach, 1.3 * reach);
        var onLine = random.Pick<Prior>(new UniformPrior(-reach, reach), lopsided, normal);
        var line = Bounded("x", onLine, -1.3 * reach, 1.3 * reach);
        var (name, parameter, axis, away) = random.Pick(
            ("square", line, 0, offset * reach),
            ("square", line, 0, offset * reach),
            ("cosine", Angle("x", -Math.PI), 0, 2 * offset),
            ("inclination", Bounded("x", new SinePrior(0, Math.PI), 0, Math.PI), Math.PI / 2, 1.5 * offset));
        Func<double, double> even = name == "square" ? s => s * s : s => 1 - Math.Cos(s);
        Func<double, double> odd = name == "square" ? s => s : Math.Sin;
        var valley = random.LogBetween(leastValley, 0.8 * band.Snr);
        var feature = new Feature(band, parameter, [axis + away, axis - away], $"{name} with a valley of {valley:F1}σ")
        {
            Distance = x => valley * (even(x - axis) / even(away) - 1),
        };
        return (feature, x => odd(x - axis) / odd(away));
    }

    /// <summary>Fractions of a range, of which no two are close, mirror each other, or differ by quarters.</summary>
    private static double[] UnrelatedPlaces(RandomStream random, int count)
    {
        static bool Related(double a, double b) =>
            Math.Abs(a - b) < 0.13 || Math.Abs(a + b - 1) < 0.04 || Math.Abs(Math.IEEERemainder(a - b, 0.25)) < 0.02;
        while (true)
        {
            double[] places = [.. Enumerable.Range(0, count).Select(_ => random.Between(0.06, 0.94))];
            if (!places.Where((place, i) => places.Take(i).Any(earlier => Related(place, earlier))).Any())
            {
                return places;
            }
        }
    }
}
