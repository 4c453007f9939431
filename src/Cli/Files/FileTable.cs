using Wavemend.Cli.Files.Binary;
using Wavemend.Cli.Files.Hdf5;
using Wavemend.Cli.Files.Mission;
using Wavemend.Cli.Files.Text;
using Wavemend.Contracts.Candidates;
using Wavemend.Waveforms.Emri.Constellations;

namespace Wavemend.Cli.Files;

/// <summary>A column as a file holds it.</summary>
/// <param name="Name">Null if the file gives none.</param>
/// <param name="Imaginary">Null unless the column is complex.</param>
internal sealed record FileColumn(string? Name, double[] Real, double[]? Imaginary = null);

/// <summary>The columns of a file of any format, before anyone asks what they mean.</summary>
/// <param name="Remarks">The text above the rows of a file that has no header. It may still say what the columns are.</param>
internal sealed record FileTable(IReadOnlyList<FileColumn> Columns, string? Observable = null, string Remarks = "")
{
    /// <summary>The name under which a file declares its observable: in a comment, an attribute or the metadata.</summary>
    public const string ObservableKey = "observable";

    /// <summary>The laser's frequency, if the file gives it. NaN if what it gives is no number.</summary>
    public double? LaserHz { get; init; }

    /// <summary>The spacecraft's orbits, if they were asked for and the file has them.</summary>
    public OrbitTable? Orbits { get; init; }

    /// <summary>See <see cref="Contracts.Observations.DataTable.Passband"/>.</summary>
    public FrequencyBand? Passband { get; init; }

    /// <summary>The time from which a spectrum's phases count, if the file gives it.</summary>
    public double? EpochSeconds { get; init; }

    /// <summary>The file's own table of its noise, if it has one and was asked for it.</summary>
    public FileTable? Noise { get; init; }

    public static bool IsHdf5(Stream stream) => Start(stream) is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    /// <summary>Reads a file by its content, whatever its name ends in.</summary>
    /// <param name="field">The flag that named the file.</param>
    /// <param name="stretch">The times that are needed. A reader may give more.</param>
    public static FileTable Read(string path, string field, Stretch stretch = default) =>
        InputFile.Read(path, field, stream => Read(stream, stretch));

    public static FileTable Read(Stream stream, Stretch stretch = default)
    {
        var start = Start(stream);
        return start switch
        {
            _ when start.StartsWith(NpyFile.Magic) => new(NpyFile.Read(stream, stream.Length)),
            [(byte)'P', (byte)'K', 3, 4, ..] => NpyFile.ReadArchive(stream),
            _ when IsHdf5(stream) => Hdf5File.Read(stream, stretch),
            _ when ArrowFile.Begins(start) => ArrowFile.Read(stream),
            _ when start.StartsWith("PAR1"u8) => throw FileFault.Because("it is a Parquet file", "Save it as Arrow, with to_feather."),
            _ when start.StartsWith("BZh"u8) || start is [0xfd, (byte)'7', (byte)'z', ..] or [0x28, 0xb5, 0x2f, 0xfd, ..] =>
                throw FileFault.Because("it is compressed, and not with gzip", "Unpack it first."),
            _ => TextFile.Read(stream),
        };
    }

    /// <summary>For a file in which no heading is that of an axis: refuses it if its words give the axis another unit.</summary>
    public void CheckUnitOfAxis(string field)
    {
        if (ColumnNames.OtherUnit(string.Join('\n', Columns.Select(column => column.Name).Append(Remarks))) is { } words)
        {
            throw new InvalidInputException(field, $"it says '{words}'", "Give frequencies in Hz and times in seconds.");
        }
    }

    /// <summary>The first bytes, which tell the format.</summary>
    public static byte[] Start(Stream stream)
    {
        var start = new byte[8];
        stream.Position = 0;
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start;
    }
}

/// <summary>A stretch of a time series. Without a start it begins with the data, and without a duration it ends with them.</summary>
internal readonly record struct Stretch(double? StartSeconds, double? DurationSeconds)
{
    /// <summary>Whether the spacecraft's orbits are needed as well.</summary>
    public bool WithOrbits { get; init; }

    public NoiseNeed Noise { get; init; }

    /// <summary>Null keeps every sample.</summary>
    public Decimation? Decimation { get; init; }
}

/// <summary>What is wanted of a file for the noise's sake.</summary>
internal enum NoiseNeed
{
    None,

    /// <summary>The samples round the stretch, from which to estimate it.</summary>
    Estimate,

    /// <summary>The file's own table of it, or else those samples.</summary>
    OwnOrEstimate,

    /// <summary>That table in place of the data.</summary>
    Only,
}

/// <summary>What is wrong with the file that is being read. <see cref="InputFile"/> adds its name.</summary>
internal static class FileFault
{
    public const string Field = "file";

    public static InvalidInputException Because(string cause, string fix) => new(Field, cause, fix);
}
