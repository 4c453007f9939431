using System.Text.RegularExpressions;

namespace Wavemend.Cli.Files;

/// <summary>A file as a flag gives it: <c>FILE</c>, or <c>H1:FILE</c> to say which channel it is for.</summary>
/// <param name="Channel">Null if the flag does not say.</param>
internal sealed partial record NamedPath(string? Channel, string Path)
{
    /// <summary>A file that exists under the whole text is taken as it stands.</summary>
    public static NamedPath Parse(string text) => !File.Exists(text) && Prefix().Match(text) is { Success: true } match
        ? new(ColumnNames.Standard(["time_s", match.Groups["channel"].Value])[1], text[match.Length..])
        : new(null, text);

    /// <summary>Not a drive's letter, nor the scheme of an address.</summary>
    [GeneratedRegex(@"^(?<channel>[A-Za-z][A-Za-z0-9]*):(?!\\|//)(?=.)")]
    private static partial Regex Prefix();
}
