namespace Wavemend.Faults;

/// <summary>Suggestions for a name that is not known.</summary>
internal static class Spelling
{
    /// <summary>Only this much of a name is compared, so that a huge one costs nothing.</summary>
    private const int ComparedLength = 64;

    /// <summary>The fix for an unknown name: the nearest known one, if any is near, and then all of them.</summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        var names = known.ToList();
        var guess = Nearest(Folded(unknown), names) is { } nearest ? $"Did you mean '{nearest}'? " : "";
        return names.Count == 0 ? "Remove it: no names are known here." : $"{guess}Known names: {string.Join(", ", names)}.";
    }

    /// <summary>A name is near if at most half of the longer one's letters must change, as from 'atuo' to 'auto'.</summary>
    private static string? Nearest(string folded, List<string> names) => (
        from name in names
        let other = Folded(name)
        let distance = EditDistance(folded, other)
        where 2 * distance <= Math.Max(folded.Length, other.Length)
        orderby distance
        select name).FirstOrDefault();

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
