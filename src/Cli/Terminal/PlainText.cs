namespace Wavemend.Cli.Terminal;

/// <summary>Keeps users' text from steering a terminal.</summary>
internal static class PlainText
{
    /// <summary>The text with each control character, line breaks included, replaced by a space.</summary>
    public static string Line(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>The same for text that may have several lines.</summary>
    public static string Lines(string text) => string.Join(Environment.NewLine, text.ReplaceLineEndings("\n").Split('\n').Select(Line));
}
