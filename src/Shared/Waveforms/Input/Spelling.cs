namespace Wavemend.Waveforms.Input;

/// <summary>Suggestions for a name that is not known.</summary>
internal static class Spelling
{
    /// <summary>Only this much of a name is compared, so that a huge one costs nothing.</summary>
    private const int ComparedLength = 64;

    /// <summary>The fix for an unknown name: the nearest known one, then all of them.</summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        var names = known.ToList();
        return names.Count == 0
            ? "Remove it: no names are known here."
            : $"Did you mean '{names.MinBy(name => EditDistance(Folded(unknown), Folded(name)))}'? Known names: {string.Join(", ", names)}.";
    }

    private static string Folded(string name) => name[..Math.Min(name.Length, ComparedLength)].ToUpperInvariant();

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)));
            }
        }

        return row[b.Length];
    }
}
