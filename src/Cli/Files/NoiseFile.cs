using System.Text.RegularExpressions;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Input;

namespace Wavemend.Cli.Files;

/// <summary>Reads a noise curve: frequencies in Hz, then one column for all channels or a named column for each.</summary>
internal static partial class NoiseFile
{
    /// <param name="isAmplitude">Whether the values are an ASD, which is the square root of a PSD.</param>
    public static TabulatedNoise Read(string path, bool isAmplitude)
    {
        var (kind, other) = isAmplitude ? ("asd", "psd") : ("psd", "asd");
        var field = $"--{kind} {path}";
        var file = FileTable.Read(path, $"--{kind}");
        var names = ColumnNames.Standard([.. file.Columns.Select(column => Suffix().Replace(column.Name ?? "", ""))]).ToList();
        var axis = Math.Max(0, names.IndexOf(DataLayout.Frequency));
        var curves = file.Columns.Zip(names, (column, channel) => column with { Name = channel }).Where((_, i) => i != axis).ToList();
        if (curves.Count == 0 || (curves.Count > 1 && curves.DistinctBy(curve => curve.Name).Count() < curves.Count)
            || file.Columns.Any(column => column.Imaginary is not null || column.Real.Length != file.Columns[0].Real.Length))
        {
            throw new InvalidInputException(
                field,
                $"its {file.Columns.Count} columns are not a noise curve",
                "Give two real columns, Hz and the density, or a header that names each channel.");
        }

        if (file.Columns.FirstOrDefault(column => column.Name?.Contains(other, StringComparison.OrdinalIgnoreCase) == true) is { } misfit)
        {
            throw new InvalidInputException(field, $"it has a column '{Quote.Short(misfit.Name)}'", $"Pass the file with --{other}.");
        }

        var frequencies = file.Columns[axis].Real;
        var rows = UsableRows(frequencies, curves, field);
        return new(
            [.. rows.Select(row => frequencies[row])],
            curves.ToDictionary(
                curve => curves.Count == 1 ? TabulatedNoise.EveryChannel : curve.Name!,
                curve => rows.Select(row => isAmplitude ? curve.Real[row] * curve.Real[row] : curve.Real[row]).ToArray()),
            file.Observable);
    }

    /// <summary>
    /// Curves often start at 0 Hz, are padded with 0 or infinity, or repeat a rounded frequency. Those rows are left out.
    /// </summary>
    private static List<int> UsableRows(double[] frequencies, List<FileColumn> curves, string field)
    {
        const double Reach = 1e150; // its square is still a normal number
        bool IsPadding(int row) => frequencies[row] == 0 || curves.Exists(curve => curve.Real[row] is 0 or double.PositiveInfinity);
        bool IsUsable(int row) =>
            frequencies[row] is > 0 and < Reach && curves.TrueForAll(curve => curve.Real[row] is > 1 / Reach and < Reach);

        var rows = Enumerable.Range(0, frequencies.Length).SkipWhile(IsPadding).Reverse().SkipWhile(IsPadding).Reverse().ToList();
        if (rows.FirstOrDefault(row => !IsUsable(row), -1) is var bad and >= 0)
        {
            var values = string.Join(", ", curves.Select(curve => curve.Real[bad]));
            throw new InvalidInputException(
                field, $"row {bad + 1} has {values} at {frequencies[bad]} Hz", "Give positive, finite numbers.");
        }

        rows = [.. rows.DistinctBy(row => frequencies[row]).OrderBy(row => frequencies[row])];
        return rows.Count >= 2
            ? rows
            : throw new InvalidInputException(field, "it has fewer than two usable rows", "Give a curve that spans the band.");
    }

    [GeneratedRegex(@"[\s_.-][pa]sd$", RegexOptions.IgnoreCase)]
    private static partial Regex Suffix();
}
