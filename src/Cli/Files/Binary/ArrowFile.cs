using Apache.Arrow.Compression;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Observations;

namespace Wavemend.Cli.Files.Binary;

/// <summary>Reads an Arrow IPC stream, or an Arrow or Feather file, which is such a stream between a magic string and a footer.</summary>
internal static class ArrowFile
{
    private static ReadOnlySpan<byte> FileMagic => "ARROW1\0\0"u8;

    public static bool Begins(ReadOnlySpan<byte> start) => start.StartsWith(FileMagic) || start is [0xff, 0xff, 0xff, 0xff, ..];

    /// <param name="isWanted">Which columns to take. The default is all.</param>
    public static FileTable Read(Stream stream, Func<string, bool>? isWanted = null)
    {
        var bytes = InputFile.AllBytes(stream, Array.MaxLength).AsMemory();
        var table = Parse(bytes.Span.StartsWith(FileMagic) ? bytes[FileMagic.Length..] : bytes);
        DataTable.CheckSize(FileFault.Field, table.Rows, table.Names.Count);
        return new(
            [.. table.Names.Where(isWanted ?? (name => !ColumnNames.IsRowLabel(name)))
                .Select(name => new FileColumn(name, table.Numbers(name)))],
            table.Metadata.GetValueOrDefault(FileTable.ObservableKey)
                ?? table.Metadata.GetValueOrDefault($"wavemend.{FileTable.ObservableKey}"))
        {
            LaserHz = Mission.LaserUnits.Parse(table.Metadata.GetValueOrDefault(Mission.LaserUnits.Key)),
        };
    }

    private static ArrowTable Parse(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            return ArrowTable.ReadCompressed(bytes, new CompressionCodecFactory());
        }
        catch (InvalidInputException invalid)
        {
            throw FileFault.Because(invalid.Faults[0].Cause, "Write it again with pyarrow.ipc.new_file or pyarrow.ipc.new_stream.");
        }
    }
}
