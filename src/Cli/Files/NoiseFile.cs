using System.Text.RegularExpressions;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Cli.Files;

/// <summary>Reads a noise curve: frequencies in Hz, then one column for all channels or a named column for each.</summary>
/// <remarks>Noise that changes has a column of times too, and a whole curve for each time.</remarks>
internal static partial class NoiseFile
{
    /// <param name="isAmplitude">Whether the values are an ASD, which is the square root of a PSD.</param>
    /// <param name="keepsLoneName">Whether a lone curve stays under its heading. Otherwise it serves every channel.</param>
    public static TabulatedNoise Read(string path, bool isAmplitude, string? flag = null, bool keepsLoneName = false)
    {
        flag ??= isAmplitude ? "--asd" : "--psd";
        return Of(FileTable.Read(path, flag, new(null, null) { Noise = NoiseNeed.Only }), isAmplitude, $"{flag} {path}", keepsLoneName);
    }

    public static TabulatedNoise Of(FileTable whole, bool isAmplitude, string field, bool keepsLoneName = false)
    {
        whole = WithoutEmptyColumns(whole, field);
        var times = whole.Columns.FirstOrDefault(column => IsTime(column, field));
        var file = OfKind(whole with { Columns = [.. whole.Columns.Where(column => !ReferenceEquals(column, times))] }, isAmplitude, field);
        var names = ColumnNames.Standard([.. file.Columns.Select(column => Asd().Replace(column.Name ?? "", "psd"))])
            .Select(name => name.EndsWith(DataLayout.DensitySuffix, StringComparison.Ordinal) ? name[..name.LastIndexOf('_')] : name)
            .ToList();
        var axis = Math.Max(0, names.IndexOf(DataLayout.Frequency));
        var curves = file.Columns.Zip(names, (column, channel) => column with { Name = channel }).Where((_, i) => i != axis).ToList();
        if (curves.Count == 0 || (curves.Count > 1 && curves.DistinctBy(curve => curve.Name).Count() < curves.Count)
            || whole.Columns.Any(column => column.Imaginary is not null || column.Real.Length != file.Columns[0].Real.Length))
        {
            throw new InvalidInputException(
                field,
                $"its {whole.Columns.Count} columns are not a noise curve",
                "Give two real columns, Hz and the density, or a header that names each channel. Times need a further column.");
        }

        if (!names.Contains(DataLayout.Frequency))
        {
            file.CheckUnitOfAxis(field);
        }

        var frequencies = file.Columns[axis].Real;
        var timeless = Array.FindIndex(times?.Real ?? [], time => !double.IsFinite(time));
        if (timeless >= 0)
        {
            throw new InvalidInputException(field, $"row {timeless + 1} has no finite time", "Give every row a time in seconds.");
        }

        var rows = Enumerable.Range(0, frequencies.Length).GroupBy(row => times?.Real[row] ?? 0).OrderBy(curve => curve.Key)
            .DefaultIfEmpty(Enumerable.Empty<int>()).SelectMany(curve => UsableRows(curve, frequencies, curves, field)).ToList();
        return new(
            [.. rows.Select(row => frequencies[row])],
            curves.ToDictionary(
                curve => curves.Count == 1 && !keepsLoneName ? TabulatedNoise.EveryChannel : curve.Name!,
                curve => rows.Select(row => isAmplitude ? curve.Real[row] * curve.Real[row] : curve.Real[row]).ToArray()),
            file.Observable)
        {
            TimeSeconds = times is null ? null : [.. rows.Select(row => times.Real[row])],
        };
    }

    /// <summary>Spreadsheets often have an empty column between two others.</summary>
    private static FileTable WithoutEmptyColumns(FileTable file, string field)
    {
        var empty = file.Columns.Index().Where(one => one.Item.Real.Length > 0 && Array.TrueForAll(one.Item.Real, double.IsNaN)).ToList();

        // A lone curve would serve every channel, and so also the one whose column is empty.
        var isNeeded = file.Columns.Count - empty.Count < 2 || empty.Exists(one => !string.IsNullOrWhiteSpace(one.Item.Name));
        return empty.Count > 0 && isNeeded
            ? throw new InvalidInputException(
                field,
                $"column {string.Join(", ", empty.Select(one => $"{one.Index + 1} {Quote.Short(one.Item.Name ?? "")}".Trim()))} is empty",
                "Fill it with numbers, or remove it.")
            : file with { Columns = [.. file.Columns.Where((_, i) => !empty.Exists(one => one.Index == i))] };
    }

    /// <summary>A lone t may be the channel T. It is the time if its values repeat, as they must for a curve at each.</summary>
    private static bool IsTime(FileColumn column, string field)
    {
        var name = column.Name?.Trim() ?? "";
        return ColumnNames.OtherUnit(name) is { } words
            ? throw new InvalidInputException(field, $"it says '{words}'", "Give frequencies in Hz and times in seconds.")
            : ColumnNames.Standard([name]) is [DataLayout.Time]
                && (name.Length > 1 || (name == "t" && 2 * column.Real.Distinct().Count() <= column.Real.Length));
    }

    /// <summary>Leaves out the columns whose headings say that they are of the other kind. Some curve must be left.</summary>
    private static FileTable OfKind(FileTable file, bool isAmplitude, string field)
    {
        bool IsOther(FileColumn column) => column.Name is { } name
            && (Root().IsMatch(name) ? !isAmplitude : isAmplitude && name.Contains("psd", StringComparison.OrdinalIgnoreCase));

        var kept = file.Columns.Where(column => !IsOther(column)).ToList();
        return kept.Count < 2 && file.Columns.FirstOrDefault(IsOther) is { } misfit
            ? throw new InvalidInputException(
                field, $"it has a column '{Quote.Short(misfit.Name)}'", $"Pass the file with --{(isAmplitude ? "psd" : "asd")}.")
            : file with { Columns = kept };
    }

    /// <summary>
    /// Curves often start at 0 Hz, are padded with 0, NaN or infinity, or repeat a rounded frequency. Those rows are left out.
    /// </summary>
    private static List<int> UsableRows(IEnumerable<int> all, double[] frequencies, List<FileColumn> curves, string field)
    {
        const double Reach = 1e150; // its square is still a normal number
        bool IsPadding(int row) =>
            frequencies[row] == 0 || curves.Exists(curve => curve.Real[row] is 0 or double.NaN or double.PositiveInfinity);
        bool IsUsable(int row) =>
            frequencies[row] is > 0 and < Reach && curves.TrueForAll(curve => curve.Real[row] is > 1 / Reach and < Reach);

        var rows = all.SkipWhile(IsPadding).Reverse().SkipWhile(IsPadding).Reverse().ToList();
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

    [GeneratedRegex("asd", RegexOptions.IgnoreCase)]
    private static partial Regex Asd();

    [GeneratedRegex("asd|sqrt|√|rthz", RegexOptions.IgnoreCase)]
    private static partial Regex Root();
}
