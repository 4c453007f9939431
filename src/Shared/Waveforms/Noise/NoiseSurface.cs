using System.Numerics.Tensors;

namespace Wavemend.Waveforms.Noise;

/// <summary>
/// One channel's one-sided noise density S(f, t) in 1/Hz. Between its frequencies S is a power law, between its times √S is linear,
/// and beyond the ends of either it is level.
/// </summary>
/// <param name="TimesSeconds">Rising. Steady noise has one.</param>
/// <param name="Densities">For each time, the density at each frequency.</param>
internal sealed record NoiseSurface(double[] TimesSeconds, double[] FrequenciesHz, double[][] Densities)
{
    /// <summary>A curve is tabulated until a power law between its rows is right to this share.</summary>
    private const double Tolerance = 2e-4;

    private const int FirstRowsPerDecade = 50;

    /// <summary>A row's step is halved at most this often, which resolves a null to 1e-5 of its frequency.</summary>
    private const int MostHalvings = 12;

    /// <summary>The relative scatter of an estimated density. No filter need follow it more closely.</summary>
    public double Scatter { get; init; }

    public bool IsWhite => IsSteady && Array.TrueForAll(Densities[0], density => density == Densities[0][0]);

    public bool IsSteady => TimesSeconds.Length == 1;

    public static NoiseSurface Steady(double[] frequenciesHz, double[] densities) => new([0], frequenciesHz, [densities]);

    /// <summary>A table of curves that are given as functions of frequency, one for each time.</summary>
    public static NoiseSurface Tabulate(double[] timesSeconds, IReadOnlyList<Func<double, double>> curves, double lowHz, double highHz)
    {
        var steps = (int)Math.Ceiling(FirstRowsPerDecade * Math.Log10(highHz / lowHz));
        List<double> rows = [lowHz];
        for (var i = 1; i <= steps; i++)
        {
            Refine(rows[^1], lowHz * Math.Pow(highHz / lowHz, (double)i / steps), MostHalvings);
        }

        return new(timesSeconds, [.. rows], [.. curves.Select(curve => rows.Select(curve).ToArray())]);

        void Refine(double low, double high, int halvings)
        {
            var middle = Math.Sqrt(low * high);
            if (halvings > 0 && curves.Any(at => Math.Abs(at(low) / at(middle) * at(high) / at(middle) - 1) > 2 * Tolerance))
            {
                Refine(low, middle, halvings - 1);
                Refine(middle, high, halvings - 1);
            }
            else
            {
                rows.Add(high);
            }
        }
    }

    /// <summary>The curve at one time.</summary>
    public Func<double, double> At(double seconds)
    {
        var (row, share) = Place(TimesSeconds, seconds);
        var before = new TabulatedCurve(FrequenciesHz, Densities[row]);
        if (share == 0)
        {
            return before.At;
        }

        var after = new TabulatedCurve(FrequenciesHz, Densities[row + 1]);
        return f => Math.Pow((1 - share) * Math.Sqrt(before.At(f)) + share * Math.Sqrt(after.At(f)), 2);
    }

    /// <summary>The rows that bear on a stretch of time, with time counted from its start. If they are all alike, it is steady.</summary>
    public NoiseSurface During(double startSeconds, double durationSeconds)
    {
        var first = Place(TimesSeconds, startSeconds).Row;
        var (last, share) = Place(TimesSeconds, startSeconds + durationSeconds);
        var rows = first..(last + (share > 0 ? 2 : 1));
        return Densities[rows].All(row => row.SequenceEqual(Densities[first]))
            ? this with { TimesSeconds = [0], Densities = [Densities[first]] }
            : this with { TimesSeconds = Array.ConvertAll(TimesSeconds[rows], time => time - startSeconds), Densities = Densities[rows] };
    }

    /// <summary>The steady curve whose √S is the mean over a stretch that starts at time 0.</summary>
    public TabulatedCurve Mean(double durationSeconds)
    {
        const int Probes = 1000;
        var weights = new double[TimesSeconds.Length + 1];
        for (var i = 0; i < Probes; i++)
        {
            var (row, share) = Place(TimesSeconds, (i + 0.5) * durationSeconds / Probes);
            weights[row] += (1 - share) / Probes;
            weights[row + 1] += share / Probes;
        }

        var mean = new double[FrequenciesHz.Length];
        foreach (var (row, weight) in Densities.Zip(weights))
        {
            TensorPrimitives.MultiplyAdd(Array.ConvertAll(row, Math.Sqrt), weight, mean, mean);
        }

        return new(FrequenciesHz, IsSteady ? Densities[0] : Array.ConvertAll(mean, root => root * root));
    }

    public bool HasSameValues(NoiseSurface other) => TimesSeconds.SequenceEqual(other.TimesSeconds)
        && FrequenciesHz.SequenceEqual(other.FrequenciesHz)
        && Densities.Zip(other.Densities).All(rows => rows.First.SequenceEqual(rows.Second));

    /// <summary>The last of some rising times that is not after this one, and the share of the way from it to the next.</summary>
    public static (int Row, double Share) Place(double[] times, double seconds)
    {
        var found = Array.BinarySearch(times, Math.Clamp(seconds, times[0], times[^1]));
        return found >= 0 ? (found, 0) : (~found - 1, (seconds - times[~found - 1]) / (times[~found] - times[~found - 1]));
    }
}
