using System.Security.Cryptography;
using Wavemend.Contracts.Arrow;

namespace Wavemend.Contracts.Messages;

/// <summary>Where in the store the large part of a message lies, and the SHA-256 of the whole stored object.</summary>
internal sealed record ObjectReference(string Key, string Sha256)
{
    public static ObjectReference To(string key, ReadOnlySpan<byte> bytes) => new(key, Convert.ToHexStringLower(SHA256.HashData(bytes)));

    public static ArrowColumn[] Columns(ObjectReference? reference) =>
        [ArrowColumn.Texts("key", [reference?.Key]), ArrowColumn.Texts("sha256", [reference?.Sha256])];

    public static ObjectReference? Find(ArrowTable table) => table.Texts("key") is [null] ? null : Read(table);

    public static ObjectReference Read(ArrowTable table) => new(table.Text("key"), table.Text("sha256"));
}
