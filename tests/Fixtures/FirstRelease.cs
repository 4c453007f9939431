using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json.Nodes;

namespace Wavemend.Fixtures;

/// <summary>A copy of what the first release stored: see tests/data/release-1.</summary>
public sealed class FirstRelease : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public FirstRelease()
    {
        using var file = File.OpenRead(Repository.PathTo("tests/data/release-1/stored.tar.gz"));
        using var archive = new GZipStream(file, CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, folder.Root, overwriteFiles: false);
    }

    public string PathTo(string relative) => folder.PathTo(relative);

    /// <summary>The result that the release gave for a recipe's job.</summary>
    public JsonNode Result(string recipe) => JsonNode.Parse(File.ReadAllText(PathTo($"{recipe}-result.json")));

    public void Dispose() => folder.Dispose();
}
