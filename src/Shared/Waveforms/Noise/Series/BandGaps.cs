using System.Buffers;
using System.Numerics.Tensors;
using Wavemend.Numerics;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// The gaps of one channel at the band's rate. A whitened template g has the power gᵀGg, with G = F·(M − UUᵀ)·F for the mask M of
/// the runs. This is a T with TᵀT = G: templates become T·g and data T⁻ᵀ·F·u, so that their dot products are those of the full rate.
/// </summary>
/// <remarks>
/// T is the runs' edges, followed by one small factor for each set of U. If the factors before it take F·U to Y = V·diag(s)·(…)ᵀ, it
/// scales the components along V by √(1 − s²). At the full rate V is U, and T is a projection.
/// </remarks>
internal sealed class BandGaps
{
    /// <summary>
    /// G is kept this far from singular, so that the kernels' errors are not blown up. What a template does in a short gap then
    /// counts with this weight.
    /// </summary>
    public const double Floor = 2e-5;

    /// <summary>A direction that loses less than this share of its power is left alone.</summary>
    private const double LeastLoss = 1e-7;

    private const double Negligible = 1e-7;

    private readonly List<SampleRange> masked;
    private readonly RunEdge[] edges;
    private readonly LocalVectorList directions = new();
    private readonly List<double[]> templateFactors = [], dataFactors = [];
    private readonly int start;

    /// <param name="line">The slow samples that every series spans.</param>
    public BandGaps(SampleWhitening whitening, BandRate rate, SampleRange line)
    {
        start = line.Start;
        var runs = whitening.Layout.Runs;
        var slowRuns = runs.ConvertAll(run => new SampleRange(rate.Slow(run.Start), rate.Slow(run.End)));
        var ranges = SampleRange.Merge(
            slowRuns.SelectMany(run => new[] { run.Start, run.End }, (_, edge) => new SampleRange(edge, edge).Widened(rate.Reach)));
        edges = Threads.Map(ranges, range => new RunEdge(range, runs, rate));
        masked = line.Without(SampleRange.Merge([.. slowRuns, .. ranges]));
        if (rate.IsFullRate)
        {
            whitening.Basis.ForEach(set => Add(set, new double[set.Rows.Length]));
            return;
        }

        // A batch at a time, which bounds the memory.
        foreach (var batch in whitening.Basis.Chunk(256))
        {
            foreach (var (set, slow) in batch.Zip(Threads.Map(batch, set => rate.Slowed(set.Range, set.Rows))))
            {
                Remove(rate.Spread(set.Range), slow);
            }
        }
    }

    /// <summary>series = T⁻ᵀ·G·series, which is what the same signal becomes in the data.</summary>
    /// <remarks>T·series alone would keep the floor, and a loud merger inside a gap would then pull on the fit.</remarks>
    public void WeighTemplate(Span<double> series)
    {
        if (edges.Length == 0)
        {
            Multiply(series);
            return;
        }

        var rented = ArrayPool<double>.Shared.Rent(series.Length);
        var floor = rented.AsSpan(0, series.Length);
        series.CopyTo(floor);
        WeighData(floor);
        Multiply(series);
        TensorPrimitives.MultiplyAdd(floor, -Floor, series, series);
        TensorPrimitives.Multiply(series, 1 / (1 - Floor), series);
        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>series = T·series.</summary>
    private void Multiply(Span<double> series)
    {
        Mask(series, start);
        foreach (var edge in edges)
        {
            edge.Multiply(series.Slice(edge.Range.Start - start, edge.Range.Count));
        }

        for (var i = 0; i < templateFactors.Count; i++)
        {
            directions.Sets[i].Scale(series, start, templateFactors[i]);
        }
    }

    /// <summary>series = Tᵀ·series.</summary>
    public void WeighTransposed(Span<double> series)
    {
        for (var i = templateFactors.Count - 1; i >= 0; i--)
        {
            directions.Sets[i].Scale(series, start, templateFactors[i]);
        }

        foreach (var edge in edges)
        {
            edge.MultiplyTransposed(series.Slice(edge.Range.Start - start, edge.Range.Count));
        }

        Mask(series, start);
    }

    /// <summary>series = T⁻ᵀ·series.</summary>
    public void WeighData(Span<double> series) => WeighData(series, start);

    private void WeighData(Span<double> values, int first)
    {
        Mask(values, first);
        foreach (var edge in edges)
        {
            edge.Divide(values, first);
        }

        for (var i = directions.FirstPast(first); i < dataFactors.Count; i++)
        {
            directions.Sets[i].Scale(values, first, dataFactors[i]);
        }
    }

    private void Mask(Span<double> values, int first)
    {
        foreach (var range in masked)
        {
            var shared = range.Within(new(first, first + values.Length));
            if (shared.Count > 0)
            {
                values.Slice(shared.Start - first, shared.Count).Clear();
            }
        }
    }

    /// <summary>Adds the factor that takes these vectors' outer products from G.</summary>
    private void Remove(SampleRange spread, double[][] vectors)
    {
        var end = edges.Where(edge => edge.Range.Within(spread).Count > 0).Select(edge => edge.Range.End).Append(spread.End).Max();
        var range = directions.Around(spread with { End = end });
        var seen = Array.ConvertAll(vectors, vector =>
        {
            var values = new double[range.Count];
            vector.CopyTo(values, spread.Start - range.Start);
            WeighData(values, range.Start);
            return values;
        });
        var losses = LocalVectors.PrincipalAxes(seen, LeastLoss);
        if (losses.Length > 0)
        {
            Add(
                new LocalVectors(range, [.. losses.Select(loss => loss.Direction)]).Trimmed(Negligible),
                [.. losses.Select(loss => Math.Sqrt(Math.Max(Floor, 1 - (1 - Floor) * loss.Power)))]);
        }
    }

    private void Add(LocalVectors set, double[] factors)
    {
        directions.Add(set);
        templateFactors.Add(factors);
        dataFactors.Add(Array.ConvertAll(factors, factor => factor > 0 ? 1 / factor : 0));
    }
}
