using System.Text.RegularExpressions;
using Wavemend.Contracts.Observations;

namespace Wavemend.Cli.Files;

/// <summary>Turns headings as people write them, such as <c>Frequency (Hz)</c> or <c>ii real</c>, into the names of a data table.</summary>
internal static partial class ColumnNames
{
    public static bool IsAxis(string heading) => Axis(heading.Trim()) is not null;

    public static IReadOnlyList<string> Standard(IReadOnlyList<string> headings)
    {
        // A lone t may be the time or the channel T, so only the clearest heading becomes the axis.
        var names = headings.Select(heading => heading.Trim()).ToList();
        var letter = names.Exists(name => name.Length > 1 && IsAxis(name)) ? -1
            : names.IndexOf("t") is var time and >= 0 ? time
            : names.FindIndex(IsAxis);
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        return [.. names.Select((name, i) => (name.Length > 1 || i == letter ? Axis(name) : null) ?? Column(name))];

        string Column(string name)
        {
            var match = Part().Match(name);
            var channel = match.Success ? match.Groups["channel"].Value : name;
            var known = KnownChannel().Match(channel).Groups["name"];
            spellings.TryAdd(channel, known.Success ? known.Value.ToUpperInvariant() : channel);
            return spellings[channel] + (match.Groups["re"].Success ? DataLayout.RealSuffix
                : match.Groups["im"].Success ? DataLayout.ImaginarySuffix
                : match.Success ? DataLayout.DensitySuffix
                : "");
        }
    }

    private static string? Axis(string name) =>
        Frequency().IsMatch(name) ? DataLayout.Frequency : Time().IsMatch(name) ? DataLayout.Time : null;

    [GeneratedRegex(@"^(f|freqs?|frequency|frequencies)([\s_./-]*[(\[]?hz[)\]]?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Frequency();

    [GeneratedRegex(@"^(t|times?)([\s_./-]*[(\[]?(s|sec|seconds)[)\]]?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Time();

    [GeneratedRegex(@"^(?<channel>.{0,127}[^\s_.-])[\s_.-]{1,3}((?<re>re|real)|(?<im>im|imag)|psd)$", RegexOptions.IgnoreCase)]
    private static partial Regex Part();

    /// <summary>The channels of LISA and of ground detectors, which are upper case. X2 is X: its noise is as much shared.</summary>
    [GeneratedRegex("^((?<name>I{1,3}|[AET][12]?|[HLVKG]1)|(?<name>[XYZ])[12]?)$", RegexOptions.IgnoreCase)]
    private static partial Regex KnownChannel();
}
