using PureHDF;
using PureHDF.VOL.Native;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Files.Hdf5;

/// <summary>Mojito's <c>noise_estimates</c>: a 3 × 3 covariance for each time and frequency. Its diagonal is the densities.</summary>
internal static class MojitoNoise
{
    public const string Group = "noise_estimates";

    /// <summary>The columns of a noise table, for the times that bear on a stretch.</summary>
    public static FileTable Read(NativeFile file, Stretch stretch)
    {
        var group = file.Group(Group);
        var isXyz = group.LinkExists("XYZ");
        var dataset = group.Dataset(isXyz ? "XYZ" : "AET");
        var axis = group.Get("log_frequency_sampling");
        var (low, high) = (Hdf5File.Required(axis, "fmin"), Hdf5File.Required(axis, "fmax"));
        if (dataset.Space.Dimensions is not [> 0 and var count, > 1 and var bins, 3, 3] || Hdf5File.Required(axis, "size") != bins)
        {
            throw FileFault.Because(
                $"its {Group} are not a 3 × 3 matrix for each time and frequency", "Store them as Mojito does, or give --noise welch.");
        }

        DataTable.CheckSize(FileFault.Field, (long)Math.Min(1.0 * count * bins, long.MaxValue / 16), 8);
        var laserHz = Hdf5File.Required(file, "laser_frequency");
        string[] names = [.. TdiChannels.Independent, .. isXyz ? TdiChannels.Correlated : []];
        var (times, curves) = (new List<double>(), new List<double[][]>());
        foreach (var (index, seconds) in Times(file, (int)count, stretch))
        {
            var matrices = Hdf5Rows.RealParts(dataset, index).Chunk(9);
            times.Add(seconds);
            curves.Add([.. matrices.Select(matrix => isXyz ? [.. Diagonal(Rotated(matrix)), .. Diagonal(matrix)] : Diagonal(matrix))]);
        }

        var frequencies = Enumerable.Range(0, (int)bins).Select(k => low * Math.Pow(high / low, k / (bins - 1.0))).ToList();
        FileColumn[] columns =
        [
            new(DataLayout.Time, [.. times.SelectMany(seconds => frequencies.Select(_ => seconds))]),
            new(DataLayout.Frequency, [.. times.SelectMany(_ => frequencies)]),
            .. names.Select((name, c) => new FileColumn(
                name + DataLayout.DensitySuffix, [.. curves.SelectMany(curve => curve.Select(row => row[c] / (laserHz * laserHz)))])),
        ];
        return new(count == 1 ? columns[1..] : columns, Hdf5File.MojitoObservable);
    }

    /// <summary>An estimate stands for a stretch of data, so the first and the last also hold for one step further out.</summary>
    private static IEnumerable<(int Index, double Seconds)> Times(NativeFile file, int count, Stretch stretch)
    {
        if (count == 1)
        {
            return [(0, 0)];
        }

        var (start, step) = file.LinkExists($"{Group}/sampling")
            ? (Hdf5File.Required(file.Get($"{Group}/sampling"), "t0"), Hdf5File.Required(file.Get($"{Group}/sampling"), "dt"))
            : throw FileFault.Because($"its {Group} have no times", $"Add {Group}/sampling with t0 and dt, or give --noise welch.");
        int Index(double seconds) => (int)Math.Clamp(Math.Floor((seconds - start) / step), -1, count);
        var first = Math.Min(count - 1, Index(stretch.StartSeconds ?? double.NegativeInfinity));
        var last = Math.Min(count, Index(stretch.StartSeconds + stretch.DurationSeconds ?? double.PositiveInfinity) + 1);
        return Enumerable.Range(first, last - first + 1).Select(i => (Math.Clamp(i, 0, count - 1), start + i * step));
    }

    private static double[] Diagonal(double[] matrix) => [matrix[0], matrix[4], matrix[8]];

    /// <summary>R·C·Rᵀ: the rows are turned to A, E and T, and then the columns.</summary>
    private static double[] Rotated(double[] matrix)
    {
        double[] turned = [.. matrix];
        TdiChannels.ToAet(turned.AsSpan(0, 3), turned.AsSpan(3, 3), turned.AsSpan(6, 3));
        for (var row = 0; row < 9; row += 3)
        {
            TdiChannels.ToAet(turned.AsSpan(row, 1), turned.AsSpan(row + 1, 1), turned.AsSpan(row + 2, 1));
        }

        return turned;
    }
}
