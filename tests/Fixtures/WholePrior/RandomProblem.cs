using System.Numerics;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;
using static Wavemend.Fixtures.WholePrior.SmallModel;

namespace Wavemend.Fixtures.WholePrior;

/// <summary>Two models, and a source of the accurate one in noise.</summary>
/// <param name="Peaks">Shapes from which a climb reaches each of the approximate model's main peaks.</param>
internal sealed record Problem(
    SmallModel Accurate, SmallModel Approximate, double[] Truth, Complex[] Data, double[][] Peaks, string Detail);

/// <summary>Makes a problem of a feature: it adds an amplitude, a phase, correlated parameters with one peak, and model error.</summary>
internal static class RandomProblem
{
    public static Problem Around(Feature feature, Complex[] noise, RandomStream random)
    {
        var band = feature.Band;
        var hasPhase = feature.AllowsPhase && random.Happens(0.85);
        Companion[] companions =
            [.. Enumerable.Range(0, hasPhase ? random.Index(3) : 1 + random.Index(2)).Select(j => MakeCompanion(j, band, random))];

        // The other parameters absorb all of this but the first term, so Distance stays in units of the marginal σ.
        var main = band.Sum((1, band.Phase(1)), (hasPhase ? random.Between(-2, 2) : 0, band.Phase(0)));
        var bend = band.Sum((hasPhase ? random.Between(-1, 1) * band.Snr : 0, band.Phase(0)));
        if (companions is [var first, ..])
        {
            Band.Add(main, random.Between(-1.5, 1.5), first.Change);
            Band.Add(bend, random.Sign() * random.Between(0.2, 0.7) * Math.Min(first.Reach, 40), first.Change);
        }

        var mismatch = random.Pick(band.Phase(4), band.Amplitude(1));
        var absorbed = random.LogBetween(0.3, Math.Min(6, band.Snr / 4));
        var unabsorbed = random.LogBetween(0.3, Math.Min(4, band.Snr / 6));
        var error = band.Sum(
            (absorbed, Mixture(band, random, [band.Amplitude(0), band.Phase(0), band.Phase(1), .. companions.Select(one => one.Own)])),
            (unabsorbed, Mixture(band, random, [band.Phase(4), band.Phase(5), band.Amplitude(1), band.Amplitude(2)])));

        // The error changes slowly with the waveform, and along the bend, so that it differs between far peaks and along a tail.
        var variation = random.Between(-0.6, 0.6);
        var scaleSigmas = random.LogBetween(10, 60);
        Complex[] Shape(double[] shape, bool accurate)
        {
            var x = shape[0];
            var moved = feature.Distance(x);
            var dragged = feature.Bend(x);
            var change = band.Sum((moved, main), (dragged, bend), (feature.Mismatch(x, accurate), mismatch));
            for (var j = 0; j < companions.Length; j++)
            {
                var sigmas = companions[j].Sigmas(shape[j + 1]);
                Band.Add(change, sigmas, companions[j].Change);
                moved += sigmas;
            }

            Band.Add(change, accurate ? 0 : 1 + variation * Math.Sin(moved / scaleSigmas + 2 * dragged), error);
            return band.Apply(change, feature.Signal?.Invoke(x, accurate) ?? [.. band.Signal]);
        }

        var amplitude = Bounded("amp", AmplitudePrior(random), 0, 20);
        FreeParameter[] overall = hasPhase ? [amplitude, Angle("phi")] : [amplitude];
        FreeParameter[] parameters = [.. overall, feature.Parameter, .. companions.Select(one => one.Parameter)];
        var model = new SmallModel(parameters, hasPhase, shape => Shape(shape, accurate: true));
        double[][] peaks = [.. feature.Peaks.Select(x => (double[])[x, .. companions.Select(one => one.Truth)])];
        var phase = hasPhase ? random.Between(0, Math.Tau) : 0;
        var truth = model.Point(1, phase, peaks[0]);
        var priors = string.Join(' ', parameters.Select(one => $"{one.Name}:{one.Prior.GetType().Name.Replace("Prior", "")}"));
        return new Problem(
            model,
            model with { Shape = shape => Shape(shape, accurate: false) },
            truth,
            [.. model.Waveform(truth).Zip(noise, (signal, n) => signal + n * Complex.FromPolarCoordinates(1, phase))],
            peaks,
            $"{feature.Detail}; SNR {band.Snr:F0}; {priors}; error {absorbed:F1}σ absorbed and {unabsorbed:F1}σ not");
    }

    private static Prior AmplitudePrior(RandomStream random) => random.Pick<Prior>(
        new UniformPrior(0, random.Between(2, 6)),
        new UniformPrior(random.Between(0.1, 0.4), random.Between(2, 10)),
        new LogUniformPrior(random.Between(0.05, 0.3), random.Between(3, 10)));

    /// <summary>A random unit combination of orthogonal changes.</summary>
    private static double[] Mixture(Band band, RandomStream random, double[][] changes)
    {
        var weights = random.Gaussians(changes.Length);
        var norm = Math.Sqrt(weights.Sum(weight => weight * weight));
        return band.Sum([.. weights.Zip(changes, (weight, change) => (weight / norm, change))]);
    }

    private static Companion MakeCompanion(int index, Band band, RandomStream random)
    {
        var name = index == 0 ? "y" : "z";
        var own = band.Phase(2 + index);
        var change = band.Sum((1, own), (random.Between(-1.5, 1.5), band.Phase(0)), (index * random.Between(-1.5, 1.5), band.Phase(2)));
        var reach = random.LogBetween(10, 2 * band.Snr);
        var centre = random.LogBetween(0.1, 100);
        var (prior, validLow, validHigh) = random.Pick<(Prior, double, double)>(
            (new UniformPrior(-centre, centre), -3 * centre, 3 * centre),
            (new UniformPrior(centre, 1.5 * centre), 0.5 * centre, 2 * centre),
            (new LogUniformPrior(centre, 4 * centre), 0.5 * centre, 8 * centre),
            (new NormalPrior(centre, 0.1 * centre, 0.6 * centre, 1.4 * centre), 0.6 * centre, 1.4 * centre),
            (new SinePrior(0, Math.PI), 0, Math.PI));
        var place = random.Between(0.35, 0.65);
        return new Companion(Bounded(name, prior, validLow, validHigh), ValueAt(prior, place), reach, own, change);
    }

    /// <summary>A parameter that has one peak.</summary>
    /// <param name="Reach">Half of its prior's range, in σ.</param>
    /// <param name="Own">The part of <paramref name="Change"/> that no earlier parameter shares.</param>
    /// <param name="Change">What 1σ of it does.</param>
    private sealed record Companion(FreeParameter Parameter, double Truth, double Reach, double[] Own, double[] Change)
    {
        public double Sigmas(double value) => 2 * Reach * (PlaceOf(Parameter.Prior, value) - PlaceOf(Parameter.Prior, Truth));
    }
}
