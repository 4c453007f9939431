using System.Numerics.Tensors;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// The likelihood of one channel at its full rate: χ² = |(1 − UUᵀ)·W·r|², where U is an orthonormal basis of W's columns for the
/// missing samples. That is rᵀC⁻¹r over the observed samples, whatever stands in the gaps.
/// </summary>
internal sealed class SampleWhitening
{
    /// <summary>Unknowns are taken this many at a time, so that a chain of close gaps costs no more than its length.</summary>
    private const int SetSize = 32;

    /// <summary>What stands in a gap of red noise may be 1e6 σ off, and must still vanish.</summary>
    private const double Negligible = 1e-11;

    /// <summary>All the test waves together may be wrong at a run's start by this share of one sample.</summary>
    private const double TolerableStart = 0.1;

    /// <summary>A kink may leave this much power, in σ². At 1, leaving it and removing it move the fit equally far.</summary>
    private const double TolerableKink = 1;

    private readonly int samples;
    private readonly List<Kink> kinks;

    public SampleWhitening(ChannelNoise noise, int samples, double stepSeconds, FrequencyGrid grid)
    {
        this.samples = samples;
        kinks = Kink.Of(noise.Density, stepSeconds);
        Filter = new(noise, samples, stepSeconds, grid);
        Layout = GapLayout.For(samples, noise.Gaps, Filter.Order);
        Basis = [.. Threads.Map(Layout.Runs, BasisOf).SelectMany(list => list.Sets)];
    }

    public WhiteningFilter Filter { get; }

    public GapLayout Layout { get; }

    /// <summary>U, in order of time.</summary>
    public List<LocalVectors> Basis { get; }

    /// <summary>The samples that a whitened series spans: the window, and the first run's lead-in.</summary>
    public SampleRange Span => new(Math.Min(0, Layout.Runs[0].Start), samples);

    /// <summary>(1 − UUᵀ)·W·r over <see cref="Span"/>.</summary>
    /// <param name="values">r from sample <paramref name="start"/> on. Elsewhere it is zero.</param>
    public double[] Whiten(ReadOnlySpan<double> values, int start = 0)
    {
        var given = new SampleRange(start, start + values.Length);
        var series = new double[Span.Count];
        foreach (var run in Layout.Runs.Select(given.Within).Where(run => run.Count > 0))
        {
            values.Slice(run.Start - start, run.Count).CopyTo(series.AsSpan(run.Start - Span.Start));
        }

        var runStarts = Layout.Runs.Select(run => run.Start).ToHashSet();
        var changed = new List<SampleRange> { given };
        foreach (var gap in Layout.Unknowns)
        {
            Bridge(series, gap.Shifted(-Span.Start), isLeadIn: runStarts.Contains(gap.Start));
            changed.AddRange(gap.Widened(1).Within(given).Count > 0 ? [gap] : []);
        }

        var rows = new SampleRange(changed.Min(range => range.Start), changed.Max(range => range.End) + Filter.Order);
        Threads.For(Layout.Runs.Count, i => Filter.Apply(series, Span.Start, Layout.Runs[i], Layout.Runs[i].Within(rows)));
        Basis.ForEach(set => set.Scale(series, Span.Start));
        return series;
    }

    /// <summary>Any filling gives the same result. A straight line keeps the rounding small.</summary>
    private static void Bridge(double[] series, SampleRange gap, bool isLeadIn)
    {
        var after = series[gap.End];
        var before = isLeadIn ? after : series[gap.Start - 1];
        for (var j = 0; j < gap.Count; j++)
        {
            series[gap.Start + j] = before + (after - before) * (j + 1) / (gap.Count + 1);
        }
    }

    private LocalVectorList BasisOf(SampleRange run)
    {
        var basis = new LocalVectorList();
        var waiting = new Queue<Kink>(kinks.Where(kink => kink.Sample > run.Start + Layout.LeadIn && kink.Sample < run.End - 1));
        void AddKinksBefore(int sample)
        {
            while (waiting.TryPeek(out var kink) && kink.Sample < sample)
            {
                var rows = run.Within(new SampleRange(0, Filter.Order + 1).Shifted((int)Math.Ceiling(waiting.Dequeue().Sample)));
                var range = basis.Around(rows);
                AddModes(basis, range, [.. Filter.KinkErrors(kink, run, rows, range)], TolerableKink);
            }
        }

        foreach (var unknowns in Sets(run))
        {
            AddKinksBefore(unknowns[0]);
            var range = basis.Around(run.Within(new(unknowns[0], unknowns[^1] + Filter.Order + 1)));
            var earlier = basis.Sets.Skip(basis.FirstPast(range.Start)).ToList();
            var columns = Filter.Columns(unknowns, run, range);
            for (var i = 0; i < columns.Length; i++)
            {
                // Red noise makes the columns nearly dependent, which Gram–Schmidt survives if it is done twice.
                for (var pass = 0; pass < 2; pass++)
                {
                    earlier.ForEach(set => set.Scale(columns[i], range.Start));
                    new LocalVectors(range, columns[..i]).Scale(columns[i], range.Start);
                }

                TensorPrimitives.Divide(columns[i], columns[i].Norm, columns[i]);
            }

            basis.Add(new LocalVectors(range, columns).Trimmed(Negligible));
            if (unknowns[0] < run.Start + Layout.LeadIn && unknowns[^1] >= run.Start + Layout.LeadIn - 1)
            {
                AddStart(basis, run);
            }
        }

        AddKinksBefore(run.End);
        return basis;
    }

    /// <summary>
    /// Templates are whitened as if the run had no start. The lead-in hides that, but for the few modes that outlast it, such as the
    /// level and slope of red noise. They say nothing of the signal, and become unknowns too.
    /// </summary>
    private void AddStart(LocalVectorList basis, SampleRange run)
    {
        var range = basis.Around(run.Within(new(run.Start, run.Start + Layout.LeadIn + Filter.Order)));
        AddModes(basis, range, [.. Filter.StartingErrors(run, range)], TolerableStart * TolerableStart);
    }

    /// <summary>Adds the directions in which some errors have more than a tolerable power outside the basis.</summary>
    private static void AddModes(LocalVectorList basis, SampleRange range, double[][] errors, double tolerablePower)
    {
        var near = basis.Sets.Skip(basis.FirstPast(range.Start)).ToList();
        foreach (var set in near.Concat(near))
        {
            Array.ForEach(errors, error => set.Scale(error, range.Start));
        }

        var modes = LocalVectors.PrincipalAxes(errors, tolerablePower);
        if (modes.Length > 0)
        {
            basis.Add(new LocalVectors(range, [.. modes.Select(mode => mode.Direction)]).Trimmed(Negligible));
        }
    }

    private IEnumerable<int[]> Sets(SampleRange run)
    {
        var first = Layout.Unknowns.BinarySearch(new(run.Start, run.Start), Comparer<SampleRange>.Create((a, b) => a.Start - b.Start));
        var gaps = Layout.Unknowns.Skip(first >= 0 ? first : ~first).TakeWhile(gap => gap.Start < run.End);
        var set = new List<int>();
        foreach (var sample in gaps.SelectMany(gap => Enumerable.Range(gap.Start, gap.Count)))
        {
            if (set.Count == SetSize || (set.Count > 0 && sample - set[0] > 2 * SetSize + Filter.Order))
            {
                yield return [.. set];
                set.Clear();
            }

            set.Add(sample);
        }

        if (set.Count > 0)
        {
            yield return [.. set];
        }
    }
}
