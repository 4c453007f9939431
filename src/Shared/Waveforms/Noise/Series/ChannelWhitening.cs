using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Wavemend.Numerics;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>Takes one channel's template, or its samples, to the whitened bins of a <see cref="BandLine"/>. Thread-safe.</summary>
internal sealed class ChannelWhitening
{
    /// <summary>
    /// A null that is narrower than the filter resolves is deepened by at most this factor in amplitude: gaps leak noise into it.
    /// </summary>
    private const double MostGain = 2;

    private readonly BandLine line;
    private readonly Complex[][] responses;
    private readonly double[][] blends;
    private readonly BandGaps gaps;
    private readonly double[] detail;
    private readonly EndDoubt? doubt;

    public ChannelWhitening(SampleWhitening samples, NoiseSurface density, BandLine line, TemplateEnds ends)
    {
        this.line = line;
        var (grid, filter) = (line.Grid, samples.Filter);
        var scale = Math.Sqrt(2 / (grid.DurationSeconds * line.StepSeconds));
        responses = Threads.Map(filter.Keys, key =>
            Array.ConvertAll(key.Response(grid.Bins, k => grid.FrequencyHz(k) * line.StepSeconds), value => scale * value));
        blends = density.IsSteady ? [] : Blends(filter.Change, line);
        gaps = new(samples, line.Rate, line.Range);
        detail = Detail(filter, density, line);
        doubt = ends == TemplateEnds.Quiet ? null : new EndDoubt(ends, samples, this, line);
    }

    /// <summary>|W|² in the band at one key time: roughly the weight of each of a template's bins.</summary>
    public double[] Weights() => Array.ConvertAll(responses[0], value => Math.Pow(value.Magnitude, 2));

    /// <param name="vector">It may overlap the bins.</param>
    public void WhitenTemplate(ReadOnlySpan<Complex> bins, Span<double> vector)
    {
        var copy = ArrayPool<Complex>.Shared.Rent(bins.Length);
        bins.CopyTo(copy);
        TemplateOnLine(copy.AsSpan(0, bins.Length), vector);
        ArrayPool<Complex>.Shared.Return(copy);
        Finish(vector);
    }

    /// <returns>The samples' χ² at all frequencies.</returns>
    public double WhitenData(SampleWhitening whitening, ReadOnlySpan<double> samples, Span<double> vector)
    {
        var whitened = whitening.Whiten(samples);
        var power = TensorPrimitives.SumOfSquares<double>(whitened);
        DataOnLine(whitened, whitening.Span.Start).CopyTo(vector);
        Finish(vector);
        return power;
    }

    /// <summary>The transpose of <see cref="WhitenTemplate"/>. The vector is overwritten.</summary>
    public void Transpose(Span<double> vector, Span<Complex> bins)
    {
        TensorPrimitives.Multiply(vector, detail, vector);
        line.Transform.Inverse(vector);
        doubt?.Apply(vector);
        gaps.WeighTransposed(vector);
        bins.Clear();
        for (var r = 0; r < responses.Length; r++)
        {
            var period = new double[line.PeriodPlaces];
            foreach (var (start, place, count) in line.Repeats())
            {
                for (var i = 0; i < count; i++)
                {
                    period[place + i] += vector[start + i] * (blends.Length == 0 ? 1 : blends[r][start + i]);
                }
            }

            line.FromPeriod(period);
            var band = line.Band(period);
            for (var k = 0; k < bins.Length; k++)
            {
                bins[k] += Complex.Conjugate(responses[r][k]) * band[k];
            }
        }
    }

    /// <summary>T·W·h, before the last steps that data and templates share.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void TemplateOnLine(ReadOnlySpan<Complex> bins, Span<double> series)
    {
        var rented = ArrayPool<double>.Shared.Rent(line.PeriodPlaces);
        var period = rented.AsSpan(0, line.PeriodPlaces);
        for (var r = 0; r < responses.Length; r++)
        {
            period.Clear();
            var band = line.Band(period);
            var response = responses[r];
            for (var k = 0; k < band.Length; k++)
            {
                band[k] = response[k] * bins[k];
            }

            line.ToPeriod(period);
            foreach (var (start, place, count) in line.Repeats())
            {
                Blend(r, period.Slice(place, count), start, series.Slice(start, count));
            }
        }

        ArrayPool<double>.Shared.Return(rented);
        gaps.WeighTemplate(series);
    }

    /// <summary>T⁻ᵀ·F·u, for whitened samples u from <paramref name="start"/> on. They are overwritten.</summary>
    public double[] DataOnLine(double[] whitened, int start)
    {
        var series = line.Slowed(whitened, start);
        gaps.WeighData(series);
        return series;
    }

    private static double[][] Blends(NoiseChange change, BandLine line)
    {
        var blends = Array.ConvertAll(change.KeySeconds, _ => new double[line.Range.Count]);
        var blend = new double[blends.Length];
        for (var i = 0; i < line.Range.Count; i++)
        {
            change.BlendAt((line.Range.Start + i) * line.SlowStepSeconds, blend);
            for (var r = 0; r < blend.Length; r++)
            {
                blends[r][i] = blend[r];
            }
        }

        return blends;
    }

    /// <summary>The part of 1/√S that the filters are too short to follow, such as narrow lines, for each number of the result.</summary>
    private static double[] Detail(WhiteningFilter filter, NoiseSurface density, BandLine line)
    {
        var bins = line.Range.Count / 2;
        var logs = Threads.Map([.. filter.Keys.Zip(filter.Change.KeySeconds)], key =>
        {
            var curve = density.At(key.Second);
            return key.First.Response(bins, k => line.FrequencyHz(k) * line.StepSeconds)
                .Select((value, k) => Math.Log(2 * line.StepSeconds / curve(line.FrequencyHz(k))) / 2 - Math.Log(value.Magnitude))
                .ToArray();
        });
        var detail = new double[2 * bins];
        for (var k = 0; k < bins; k++)
        {
            detail[2 * k] = detail[2 * k + 1] = k == 0 ? 1 : Math.Min(MostGain, Math.Exp(logs.Average(log => log[k])));
        }

        return detail;
    }

    private void Blend(int key, ReadOnlySpan<double> part, int start, Span<double> sum)
    {
        if (blends.Length == 0)
        {
            part.CopyTo(sum);
        }
        else if (key == 0)
        {
            TensorPrimitives.Multiply(part, blends[key].AsSpan(start, part.Length), sum);
        }
        else
        {
            TensorPrimitives.MultiplyAdd(part, blends[key].AsSpan(start, part.Length), sum, sum);
        }
    }

    private void Finish(Span<double> series)
    {
        doubt?.Apply(series);
        line.Transform.Forward(series);
        TensorPrimitives.Multiply(series, detail, series);
    }
}
