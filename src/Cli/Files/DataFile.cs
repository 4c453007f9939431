using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Cli.Files;

/// <summary>Reads detector data. However a file spells and orders its columns, the same numbers give the same table.</summary>
internal static class DataFile
{
    /// <summary>In a list of column names, this one leaves a column out.</summary>
    private const string Skip = "_";

    /// <param name="names">Names for the file's columns, in place of its own.</param>
    public static DataTable Read(string path, string field, Stretch stretch = default, IReadOnlyList<string>? names = null) =>
        Of(FileTable.Read(path, field, stretch), path, field, names);

    public static DataTable Of(FileTable file, string path, string field, IReadOnlyList<string>? names)
    {
        if (names is null && !file.Columns.Any(column => column.Name is { Length: > 1 } name && ColumnNames.IsAxis(name)))
        {
            file.CheckUnitOfAxis($"{field} {path}");
        }

        names ??= file.Columns.All(column => column.Name is not null)
            ? [.. file.Columns.Select(column => column.Name!)]
            : PlainNames(file, $"{field} {path}");
        if (names.Count != file.Columns.Count)
        {
            throw new InvalidInputException(
                "--columns",
                $"it has {names.Count} names for {file.Columns.Count} columns",
                $"Name each column, with {Skip} for one to leave out.");
        }

        var columns = ColumnNames.Standard(names).Zip(file.Columns).Where(column => column.First != Skip)
            .SelectMany(column => Split(column.First, column.Second));
        var table = new DataTable(
            [.. columns.OrderBy(column => column.Name is not (DataLayout.Time or DataLayout.Frequency))
                .ThenBy(column => column.Name, StringComparer.Ordinal)],
            file.Observable)
        {
            Passband = file.Passband,
        };
        DataLayout.Of(table);
        return table;
    }

    /// <summary>A file of one channel, under the name that its flag gives. Its columns then need no names.</summary>
    public static DataTable OfChannel(FileTable file, NamedPath path, string field, IReadOnlyList<string>? names)
    {
        var channel = path.Channel!;
        names ??= file.Columns.Any(column => column.Name is not null) ? null : file.Columns switch
        {
            [_, { Imaginary: null }] => [DataLayout.Time, channel],
            [_, _] => [DataLayout.Frequency, channel],
            [_, _, _] => [DataLayout.Frequency, channel + DataLayout.RealSuffix, channel + DataLayout.ImaginarySuffix],
            _ => null,
        };
        var table = Of(file, path.Path, field, names);
        if (DataLayout.Of(table).Channels is not [var own])
        {
            throw new InvalidInputException($"{field} {path.Path}", "it has several channels", $"Leave out {channel}: before its name.");
        }

        path.CheckAgainst(own, field);
        return table with
        {
            Columns = [table.Columns[0], .. table.Columns.Skip(1).Select(one => one with { Name = channel + one.Name[own.Length..] })],
        };
    }

    /// <summary>Only a spectrum of the channels I and II may come without names, and only if no remark says otherwise.</summary>
    private static string[] PlainNames(FileTable file, string field)
    {
        const string Fix = "Add a header, or name them, as in --columns time_s,I,II or --columns frequency_hz,A_re,A_im,A_psd.";
        string[] parts = ["I_re", "I_im", "II_re", "II_im"];
        if (ColumnNames.Mentioned(file.Remarks).ToList() is [_, ..] mentioned && !mentioned.SequenceEqual(parts))
        {
            throw new InvalidInputException(
                field, $"it has no header, and its remarks speak of {Quote.Short(string.Join(", ", mentioned))}", Fix);
        }

        return file.Columns.Select(column => column.Imaginary is not null).ToList() switch
        {
            [false, false, false, false, false] => [DataLayout.Frequency, .. parts],
            [_, true, true] => [DataLayout.Frequency, "I", "II"],
            _ => throw new InvalidInputException(
                field, $"its {file.Columns.Count} columns have no names, so their meaning is ambiguous", Fix),
        };
    }

    /// <summary>One complex array makes all its columns complex, so frequencies and densities may come with zero imaginary parts.</summary>
    private static DataColumn[] Split(string name, FileColumn column)
    {
        var isReal = name is DataLayout.Time or DataLayout.Frequency || name.EndsWith(DataLayout.DensitySuffix, StringComparison.Ordinal);
        return column.Imaginary is not { } imaginary || (isReal && imaginary.All(value => value == 0)) ? [new(name, column.Real)]
            : isReal ? throw new InvalidInputException(
                name, "the column has imaginary parts", "Give real numbers, and check the order of the columns.")
            : [new(name + DataLayout.RealSuffix, column.Real), new(name + DataLayout.ImaginarySuffix, imaginary)];
    }
}
