using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Fourier;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Inference.Checks;

/// <summary>The powers in one rectangle of time and frequency of one channel.</summary>
/// <param name="Cells">How many complex numbers of noise it holds. Each has the power 2.</param>
/// <param name="Heard">The share of its time that holds noise.</param>
/// <param name="Overlap">The dot product of the fit and the residual in it.</param>
internal sealed record Tile(int Channel, int Row, int Column, double Cells, double Heard, double Fit, double Residual, double Overlap)
{
    /// <summary>Of the residual, where 1 is right.</summary>
    public double Variance => Residual / (2 * Cells);

    public double DataVariance => (Fit + 2 * Overlap + Residual) / (2 * Cells);

    /// <summary>The most that can be noise, whether or not the data hold the signal here.</summary>
    public double NoiseVariance => Math.Min(Variance, DataVariance);
}

/// <summary>A best fit and its residual, with the band cut into rows, and each row turned into time.</summary>
internal sealed class NoiseTiles
{
    private readonly WhitenedLayout layout;
    private readonly Complex[][] fit, residual;
    private readonly double[][] heard;

    /// <param name="fit">Whitened, as is the residual.</param>
    public NoiseTiles(WhitenedLayout layout, double[] fit, double[] residual, int rows)
    {
        this.layout = layout;
        Rows = rows;
        var length = FftLength.AtLeast(layout.Band.Count / rows + 1);
        this.fit = InTime(fit);
        this.residual = InTime(residual);
        heard = [.. layout.Channels.Select((_, c) => layout.HeardShares(c, length))];

        Complex[][] InTime(double[] vector) => Threads.Map([.. Enumerable.Range(0, layout.Channels.Count * rows)], i =>
        {
            var values = new Complex[length];
            Row(layout, vector, i / rows, BinsOf(layout, i % rows, rows)).CopyTo(values);
            Dft.Inverse(values);
            return values;
        });
    }

    public int Rows { get; }

    /// <summary>Some bins of one channel of a whitened vector.</summary>
    public static ReadOnlySpan<Complex> Row(WhitenedLayout layout, double[] vector, int channel, SampleRange bins) =>
        MemoryMarshal.Cast<double, Complex>(vector.AsSpan()).Slice(channel * layout.Bins + bins.Start, bins.Count);

    /// <summary>A picture whose tiles each hold a few cells, and are twice as many in time as in frequency.</summary>
    public static FitMap Map(WhitenedLayout layout, double[] fit, double[] residual)
    {
        const int MostRows = 40, CellsPerTile = 2;
        var rows = Math.Clamp((int)Math.Sqrt(layout.Band.Count / (2.0 * CellsPerTile)), 1, MostRows);
        var source = new NoiseTiles(layout, fit, residual, rows);
        var places = source.Cut(2 * rows).GroupBy(tile => (tile.Row, tile.Column)).ToList();
        byte[] Levels(Func<Tile, double> power) => [.. places.Select(tiles =>
            tiles.Max(tile => tile.Heard) < 0.25 ? (byte)0 : FitMap.Encode(tiles.Sum(power) / (2 * tiles.Sum(tile => tile.Cells))))];
        return new(
            rows,
            2 * rows,
            [Seconds(layout, 0, 1), Seconds(layout, 1, 1)],
            [layout.FrequencyHz(layout.Band.Start), layout.FrequencyHz(layout.Band.End - 1)],
            Levels(tile => tile.Fit + 2 * tile.Overlap + tile.Residual),
            Levels(tile => tile.Fit),
            Levels(tile => tile.Residual));
    }

    /// <summary>The bins of one of so many rows.</summary>
    public static SampleRange BinsOf(WhitenedLayout layout, int row, int rows) =>
        new SampleRange((int)((long)row * layout.Band.Count / rows), (int)((row + 1L) * layout.Band.Count / rows))
            .Shifted(layout.Band.Start);

    /// <summary>When one of so many columns begins, on the data's own clock.</summary>
    public static double Seconds(WhitenedLayout layout, int column, int columns) =>
        layout.EpochSeconds + layout.StartSeconds + layout.DurationSeconds * column / columns;

    /// <summary>Each row cut into this many equal stretches of time.</summary>
    [MethodImpl(Compile.HotLoop)]
    public List<Tile> Cut(int columns)
    {
        var tiles = new List<Tile>();
        for (var i = 0; i < fit.Length; i++)
        {
            var (channel, length) = (i / Rows, fit[i].Length);
            for (var column = 0; column < columns; column++)
            {
                var (first, end) = ((int)((long)column * length / columns), (int)((column + 1L) * length / columns));
                double share = 0, fitPower = 0, residualPower = 0, overlap = 0;
                for (var j = first; j < end; j++)
                {
                    var (h, r) = (fit[i][j], residual[i][j]);
                    share += heard[channel][j];
                    fitPower += h.Real * h.Real + h.Imaginary * h.Imaginary;
                    residualPower += r.Real * r.Real + r.Imaginary * r.Imaginary;
                    overlap += h.Real * r.Real + h.Imaginary * r.Imaginary;
                }

                var cells = BinsOf(layout, i % Rows, Rows).Count * share / length;
                tiles.Add(new(
                    channel, i % Rows, column, cells, share / (end - first), fitPower / length, residualPower / length, overlap / length));
            }
        }

        return tiles;
    }
}
