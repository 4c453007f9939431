using System.IO.Compression;
using Wavemend.Contracts;

namespace Wavemend.Cli.Files;

/// <summary>Opens a user's file. Whatever goes wrong with it is bad input, under the flag and the path that named it.</summary>
internal static class InputFile
{
    /// <summary>What is held in memory of a pipe or a gzip file, which cannot be read twice.</summary>
    private const int MostBufferedBytes = 1 << 30;

    private const int MostTitleLines = 1 << 18;

    /// <param name="read">Gets a stream that can seek.</param>
    public static T Read<T>(string path, string field, Func<Stream, T> read)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using Stream whole = file.CanSeek ? file : Buffered(file);
            var isGzip = whole.ReadByte() == 0x1f && whole.ReadByte() == 0x8b;
            whole.Position = 0;
            using var plain = isGzip ? Unpacked(whole) : whole;
            return plain.Length > 0 ? read(plain) : throw FileFault.Because("the file is empty", "Check that it was written completely.");
        }
        catch (InvalidInputException invalid)
        {
            throw new InvalidInputException(
                [.. invalid.Faults.Select(fault => fault.Field == FileFault.Field ? fault with { Field = $"{field} {path}" } : fault)]);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or InvalidDataException || path.Length == 0)
        {
            var (cause, fix) = fault switch
            {
                _ when Directory.Exists(path) => ("this is a folder", "Give the path of a file."),
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => ("there is no such file", "Check the path."),
                EndOfStreamException or InvalidDataException => ("the file is cut short or damaged", "Copy or write it again."),
                _ => ($"the file cannot be read: {fault.Message.TrimEnd('.')}", "Check its permissions."),
            };
            throw new InvalidInputException($"{field} {path}", cause, fix);
        }
    }

    /// <summary>All of a stream, which may have at most this many bytes.</summary>
    public static byte[] AllBytes(Stream stream, int most)
    {
        if (stream.Length > most)
        {
            throw FileFault.Because(
                $"it has {stream.Length} bytes, and the limit is {most}", "Check that it is the right file, or shorten it.");
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>A small file may unpack to gigabytes, so its size and its lines are counted before any memory is taken.</summary>
    private static MemoryStream Unpacked(Stream packed)
    {
        long bytes = 0, lines = 0;
        using (var counted = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true))
        {
            var block = new byte[1 << 16];
            for (int count; (count = counted.Read(block)) > 0;)
            {
                bytes += count;
                lines += block.AsSpan(0, count).Count((byte)'\n');
                if (bytes > MostBufferedBytes)
                {
                    throw TooLarge();
                }

                if (lines > Limits.Rows + MostTitleLines)
                {
                    throw FileFault.Because($"it unpacks to more than the limit of {Limits.Rows} rows", "Use a shorter window.");
                }
            }
        }

        packed.Position = 0;
        return Buffered(new GZipStream(packed, CompressionMode.Decompress), (int)bytes);
    }

    private static InvalidInputException TooLarge() =>
        FileFault.Because($"a pipe or gzip file may hold at most {MostBufferedBytes} bytes", "Save it as a plain file.");

    private static MemoryStream Buffered(Stream source, int expectedBytes = 0)
    {
        using (source)
        {
            var memory = new MemoryStream(expectedBytes);
            var block = new byte[1 << 16];
            for (int count; (count = source.Read(block)) > 0;)
            {
                if (memory.Length + count > MostBufferedBytes)
                {
                    throw TooLarge();
                }

                memory.Write(block, 0, count);
            }

            memory.Position = 0;
            return memory;
        }
    }
}
