using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Frame;

/// <summary>Keeps the figures in docs/ current. A page marks each benchmark's place with a pair of comments.</summary>
internal static class Manual
{
    public static void Write(string page, string name, Table table)
    {
        var path = Repository.PathTo($"docs/{page}");
        var (opening, closing) = ($"<!-- {name} -->", $"<!-- /{name} -->");
        File.WriteAllText(path, File.ReadAllText(path).Split([opening, closing], StringSplitOptions.None) is [var before, _, var after]
            ? $"{before}{opening}\n{table}\n{closing}{after}"
            : throw new PeerException($"docs/{page} has no place for the table. Add the lines {opening} and {closing} to it."));
    }
}
