using System.Text.RegularExpressions;
using Wavemend.Contracts.Observations;

namespace Wavemend.Cli.Files;

/// <summary>Turns headings as people write them, such as <c>Frequency (Hz)</c> or <c>Re(ii)</c>, into the names of a data table.</summary>
internal static partial class ColumnNames
{
    private const string Parts = "((?<re>re|real)|(?<im>im|imag|imaginary)|psd)";
    private const string Letters = "(?-i:I{1,3}|[AETXYZ]|[HLV]1)";

    public static bool IsAxis(string heading) => Axis(heading.Trim()) is not null;

    /// <summary>Whether a heading is one that pandas gives to its row labels.</summary>
    public static bool IsRowLabel(string? heading) => heading is "index" or "__index_level_0__" or "Unnamed: 0";

    /// <summary>The words by which a text gives times or frequencies in a unit other than seconds or Hz, or null.</summary>
    public static string? OtherUnit(string text) => AxisInOtherUnit().Match(text) is { Success: true } match ? match.Value : null;

    /// <summary>The parts of channels that a text speaks of, in its order.</summary>
    public static IEnumerable<string> Mentioned(string text) => Standard([.. Mention().Matches(text).Select(one => one.Value)]).Distinct();

    public static IReadOnlyList<string> Standard(IReadOnlyList<string> headings)
    {
        // A lone t may be the time or the channel T, so only the clearest heading becomes the axis.
        var names = headings.Select(heading => heading.Trim()).ToList();
        var letter = names.Exists(name => name.Length > 1 && IsAxis(name)) ? -1
            : "ftFT".Select(axis => names.IndexOf($"{axis}")).FirstOrDefault(index => index >= 0, -1);
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        return [.. names.Select((name, i) => (name.Length > 1 || i == letter ? Axis(name) : null) ?? Column(Unit().Replace(name, "")))];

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

    [GeneratedRegex(@"^(t|times?|gps([\s_-]?time)?)([\s_./-]*[(\[]?(s|sec|seconds)[)\]]?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Time();

    [GeneratedRegex(
        @"\b(f|freq[a-z]{0,7}|t|times?)[\s_/(\[]{1,3}(in )?([mkuµμn]hz|rad/s|ms|min(utes)?|h(ou)?rs?|days?|y(ea)?rs?)\b[)\]]?",
        RegexOptions.IgnoreCase)]
    private static partial Regex AxisInOtherUnit();

    /// <summary>A unit in brackets that has no factor in it, such as [strain] or (1/Hz).</summary>
    [GeneratedRegex(@"\s?[(\[](1 ?/ ?)?(strain|hz|sqrt|rthz|√)(strain|hz|sqrt|rt|[-√/^*²⁻¹12(){} ]){0,20}[)\]]$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(
        $@"^((?<channel>.{{0,127}}[^\s_.-])[\s_.-]{{1,3}}{Parts}|{Parts}[\s_.(\[-]{{1,3}}(?<channel>[^)\]]{{1,128}})[)\]]?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Part();

    [GeneratedRegex($@"\b({Letters}[ _.-]{Parts}|{Parts}[ _.(\[-]{Letters})\b", RegexOptions.IgnoreCase)]
    private static partial Regex Mention();

    /// <summary>The channels of LISA and of ground detectors, which are upper case. X2 is X: its noise is as much shared.</summary>
    [GeneratedRegex("^((?<name>I{1,3}|[AET][12]?|[HLVKG]1)|(?<name>[XYZ])[12]?)$", RegexOptions.IgnoreCase)]
    private static partial Regex KnownChannel();
}
