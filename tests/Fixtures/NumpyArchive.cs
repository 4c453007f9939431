using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Wavemend.Fixtures;

/// <summary>The repository's own .npz files, read with none of the product's code. A caller knows the type and shape.</summary>
public static class NumpyArchive
{
    /// <summary>In version 1 of the .npy format, the header's length is two bytes here, and the header follows.</summary>
    private const int HeaderLengthAt = 8;

    /// <summary>The values of one little-endian array, in the order in which they are stored.</summary>
    public static T[] Read<T>(string path, string array)
        where T : struct
    {
        using var archive = ZipFile.OpenRead(path);
        var entry = archive.GetEntry($"{array}.npy") ?? throw new InvalidDataException($"{path} has no array '{array}'.");
        using var stream = entry.Open();
        var bytes = new byte[entry.Length];
        stream.ReadExactly(bytes);
        var start = HeaderLengthAt + sizeof(ushort) + BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(HeaderLengthAt));
        return MemoryMarshal.Cast<byte, T>(bytes.AsSpan(start)).ToArray();
    }
}
