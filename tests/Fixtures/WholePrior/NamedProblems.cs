using System.Numerics;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics;
using static Wavemend.Fixtures.WholePrior.SmallModel;

namespace Wavemend.Fixtures.WholePrior;

public enum NamedProblem
{
    /// <summary>A decay rate 3.5σ from zero, inferred as a time with a uniform prior.</summary>
    LevelTail,

    /// <summary>A (3,3) mode of SNR 4 that the approximate model lacks. The estimate is in the wrong half of the turn.</summary>
    HalfTurn,

    /// <summary>The waveform depends on the square of a spin: two peaks, joined by a valley.</summary>
    MirrorPeak,

    /// <summary>An eccentricity whose square is 3.2σ from zero, under a log-uniform prior.</summary>
    LogUniformTail,
}

/// <summary>Fixed problems in which an analysis of one peak misses much of the posterior.</summary>
internal static class NamedProblems
{
    public static Problem Make(NamedProblem name, int noiseSeed)
    {
        static Complex Cis(double phase) => Complex.FromPolarCoordinates(1, phase);
        static double Offset(double frequency) => (frequency - 37.5) / 10;
        static double Curve(double frequency, bool accurate) => accurate ? Offset(frequency) * Offset(frequency) : 0;
        static Complex Modes(double[] p, double frequency, bool accurate)
        {
            var chirp = Math.Pow(frequency / 30, -5.0 / 3);
            var modes = Cis(2 * p[0] + 30 * chirp) + (accurate ? 4.0 / 30 * Cis(3 * p[0] + 59 * chirp) : 0);
            return Math.Pow(frequency / 30, -7.0 / 6) * modes * Cis(-Math.Tau * (frequency - 30) * p[1]);
        }

        var (snr, shape, truth, peak, wave) = name switch
        {
            NamedProblem.LevelTail => new Formula(
                20,
                Bounded("tau", new UniformPrior(0.2, 1000), 0.01, 1e5),
                [1, 2, 1],
                [1],
                (p, f, accurate) => Math.Exp(-3.5 / 20 * Offset(f) / p[0]) * Cis(0.1 * Curve(f, accurate))),
            NamedProblem.HalfTurn => new Formula(
                30, Bounded("t", new UniformPrior(-0.02, 0.02), -1, 1), [1, 2, 0], [2 + Math.PI, 0], Modes),
            NamedProblem.MirrorPeak => new Formula(
                30,
                Bounded("spin", new UniformPrior(-0.9, 0.9), -1, 1),
                [1, 2, 0.26],
                [0.26],
                (p, f, accurate) => Cis(p[0] * p[0] * Offset(f) + 0.05 * Curve(f, accurate))),
            _ => new Formula(
                30,
                Bounded("e", new LogUniformPrior(1e-4, 0.25), 0, 0.9),
                [1, 2, 0.1],
                [0.1],
                (p, f, accurate) => Cis(3.2 / 30 * Math.Pow(p[0] / 0.1, 2) * Offset(f) + 0.1 * Curve(f, accurate))),
        };
        double[] frequencies = [.. Enumerable.Range(WholePriorJob.FirstBin, 140).Select(k => k / WholePriorJob.DurationSeconds)];
        SmallModel Model(double scale, bool accurate) => new(
            [Bounded("amp", new UniformPrior(0, 3), 0, 10), Angle("phi"), shape],
            name != NamedProblem.HalfTurn,
            p => Array.ConvertAll(frequencies, f => scale * wave(p, f, accurate)));
        var norm = snr / Math.Sqrt(Power(Model(1, accurate: true).Waveform(truth)));
        var model = Model(norm, accurate: true);
        var noise = new RandomStream(noiseSeed, $"{name}").Noise(frequencies.Length);
        Complex[] data = [.. model.Waveform(truth).Zip(noise, Complex.Add)];
        return new Problem(model, Model(norm, accurate: false), truth, data, [peak], $"{name}");
    }

    /// <param name="Last">The parameter after amplitude and phase.</param>
    /// <param name="Peak">The shape near which the estimate lies.</param>
    /// <param name="Wave">Takes the shape, a frequency and "is accurate".</param>
    private sealed record Formula(
        double Snr, FreeParameter Last, double[] Truth, double[] Peak, Func<double[], double, bool, Complex> Wave);
}
