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

    /// <summary>A prefix may rename a file's channel, but not one detector as another: such files are swapped.</summary>
    /// <param name="own">The name that the file gives its channel.</param>
    public void CheckAgainst(string own, string flag)
    {
        if (Channel is not null && Channel != own && Detector().IsMatch(Channel) && Detector().IsMatch(own))
        {
            throw new InvalidInputException(
                $"{flag} {Path}", $"the file is for {own}, and is given for {Channel}",
                $"Give a file for {Channel}, or write {own}: before it.");
        }
    }

    [GeneratedRegex("^[A-Z][0-9]$")]
    private static partial Regex Detector();

    /// <summary>Not a drive's letter, nor the scheme of an address.</summary>
    [GeneratedRegex(@"^(?<channel>[A-Za-z][A-Za-z0-9]*):(?!\\|//)(?=.)")]
    private static partial Regex Prefix();
}
