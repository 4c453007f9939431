namespace Wavemend.Faults;

/// <summary>Users' text inside a message.</summary>
internal static class Quote
{
    /// <summary>Enough to recognise a value by.</summary>
    private const int Length = 60;

    /// <summary>The start of a text, on one line.</summary>
    public static string Short(ReadOnlySpan<char> text)
    {
        var start = string.Concat(text[..Math.Min(text.Length, Length)].ToArray().Select(c => char.IsControl(c) ? ' ' : c));
        return text.Length > Length ? $"{start}…" : start;
    }

    /// <summary>At most this many characters of a text, and a mark if there were more.</summary>
    public static string Start(string text, int length) => text.Length > length ? $"{text[..length]}…" : text;
}
