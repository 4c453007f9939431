using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Priors;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>Tries whether the parameter j turns, delays or scales the waveform, at a peak and at other points.</summary>
internal sealed class PlacingTrial(WaveformSpace space, Peak peak, double[][] points, int j)
{
    /// <summary>A delay or a scale must hold to this share of the waveform, at every point tried.</summary>
    private const double Exact = 0.05;

    /// <summary>Higher harmonics turn at other rates, so a turn need only hold to this on average, and to twice this anywhere.</summary>
    private const double Rough = 0.3;

    /// <summary>As a share of the waveform: the change from which a parameter's effect is first measured.</summary>
    private const double FirstChange = 0.1;

    /// <summary>In radians: the turn at which it is then tested.</summary>
    private const double TestedTurn = 2;

    /// <summary>A phase's prior must hold this much of a turn of the waveform. Higher harmonics blur the measured rate.</summary>
    private const double WholeTurn = 0.95;

    private readonly Prior prior = space.Parameters.Parameters[j].Prior;
    private readonly double origin = peak.Centre[j];

    /// <summary>Toward the far end of the prior, which may be endless.</summary>
    private double Room => (space.Parameters.Prior.High[j] - origin, space.Parameters.Prior.Low[j] - origin) is var (up, down) && up > -down
        ? up
        : down;

    public (Placing Placing, double Error) Run()
    {
        var step = Math.CopySign(FirstChange * peak.Waveform.Norm / peak.Frame.Inverse.Column(j).L2Norm(), Room);

        // A parameter whose prior is as narrow as its posterior gains nothing from being placed.
        if (Math.Abs(step) > (prior.High - prior.Low) / 4 || space.Approximate.TryAt(peak.Centre.With(j, origin + step)) is not { } moved)
        {
            return (Placing.None, 0);
        }

        var (meanHz, widthHz, turn, turnPerHz) = PhaseChange(moved);
        var growth = Math.Log(moved.Norm / peak.Waveform.Norm);
        if (Math.Abs(growth) > double.Hypot(turn, turnPerHz * widthHz))
        {
            Scaling[] forms = [new(j, growth / Math.Log(1 + step / origin), IsPower: true), new(j, growth / step, IsPower: false)];
            return (Placing.None with { Size = forms.Skip(prior.Low > 0 ? 0 : 1).FirstOrDefault(Scales) }, 0);
        }

        // A delay's turn is in proportion to the frequency, and a phase's is not.
        var phase = new Turning(j, turn / step, 0);
        var turnsWhole = Math.Abs(phase.Rate) * (prior.High - prior.Low) > WholeTurn * Math.Tau;
        if (turnsWhole && Math.Abs(turnPerHz * meanHz) < Math.Abs(turn) / 2 && Error(phase, phase.Rate, 2 * Rough) is < Rough and var error)
        {
            return (Placing.None with { Phase = phase }, error);
        }

        var time = new Turning(j, (turn - turnPerHz * meanHz) / step, turnPerHz / step);
        return Error(time, time.RatePerHz * widthHz, Exact) is < Exact and var miss
            ? (Placing.None with { Time = time }, miss)
            : (Placing.None, 0);
    }

    private bool Scales(Scaling size) => ((double[])[0.02, 0.98]).Select(prior.Quantile).All(value =>
        Error(value, Exact, (waveform, _) => size.Factor(origin, value) * waveform) < Exact);

    private double Error(Turning turning, double radiansPerUnit, double most)
    {
        var step = Math.CopySign(Math.Min(Math.Abs(Room), TestedTurn / Math.Abs(radiansPerUnit)), Room);
        return Math.Abs(step * radiansPerUnit) < TestedTurn / 4
            ? double.PositiveInfinity
            : Error(origin + step, most, (waveform, bin) =>
                waveform * Complex.FromPolarCoordinates(1, (turning.Rate + turning.RatePerHz * FrequencyHz(bin)) * step));
    }

    /// <summary>
    /// The mean share by which a rule misses the waveform at another value. It is infinite if one point misses by too much.
    /// </summary>
    private double Error(double value, double most, Func<Complex, int, Complex> rule)
    {
        var errors = new List<double>();
        foreach (var point in points)
        {
            if (space.Approximate.TryAt(point.With(j, origin)) is { Norm: > 0 } before
                && space.Approximate.TryAt(point.With(j, value)) is { } after)
            {
                Complex[] foreseen = [.. Bins(before).ToArray().Select(rule)];
                errors.Add(MemoryMarshal.Cast<Complex, double>(foreseen).ToArray().DistanceTo(after) / after.Norm);
                if (!(errors[^1] < most))
                {
                    return double.PositiveInfinity;
                }
            }
        }

        return errors.Count > points.Length / 2 ? errors.Average() : double.PositiveInfinity;
    }

    /// <summary>The straight line in frequency that fits the change of phase, with each bin weighed by its power.</summary>
    private (double MeanHz, double WidthHz, double Turn, double TurnPerHz) PhaseChange(double[] moved)
    {
        var bins = Bins(peak.Waveform).ToArray().Zip(Bins(moved).ToArray(), (before, after) => after * Complex.Conjugate(before)).ToArray();
        var total = bins.Sum(bin => bin.Magnitude);
        double Mean(Func<double, double, double> of) =>
            bins.Select((bin, k) => bin.Magnitude * of(FrequencyHz(k), bin.Phase)).Sum() / total;
        var meanHz = Mean((hz, _) => hz);
        var variance = Mean((hz, _) => Math.Pow(hz - meanHz, 2));
        return (meanHz, Math.Sqrt(variance), Mean((_, phase) => phase), Mean((hz, phase) => (hz - meanHz) * phase) / variance);
    }

    private double FrequencyHz(int bin) => space.Whitening.Layout.FrequencyHz(bin % space.Whitening.Layout.Bins);

    private static ReadOnlySpan<Complex> Bins(double[] waveform) => MemoryMarshal.Cast<double, Complex>(waveform);
}
