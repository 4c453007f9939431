using System.Globalization;
using System.Text;

namespace Wavemend.Cli.Results;

/// <summary>Samples as a table: a line of names, then one sample a line, with every digit that it needs to read back exactly.</summary>
internal static class SamplesCsv
{
    public static byte[] Write(IEnumerable<string> names, IReadOnlyList<double[]> samples)
    {
        var text = new StringBuilder().AppendJoin(',', names.Select(Heading)).Append('\n');
        foreach (var sample in samples)
        {
            text.AppendJoin(',', sample.Select(value => value.ToString(CultureInfo.InvariantCulture))).Append('\n');
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static string Heading(string name)
    {
        // A spreadsheet would run a cell that starts like a formula.
        var text = name is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{name}" : name;
        return text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
