using System.Globalization;

namespace Wavemend.Benchmarks.Frame;

/// <summary>A benchmark's result, which prints as Markdown.</summary>
/// <param name="caption">What was measured, as a sentence.</param>
internal sealed class Table(string caption, params string[] columns)
{
    private readonly List<string> rows = [];

    /// <summary>Adds a row. A double is shown to three significant digits.</summary>
    public Table Row(params object?[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, columns.Length);
        rows.Add(Line(cells.Select(Show)));
        return this;
    }

    public override string ToString() => string.Join('\n', [caption, "", Line(columns), Line(columns.Select(_ => "---")), .. rows]);

    private static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string Show(object? cell) => cell switch
    {
        double large and >= 999.5 => $"{large:N0}",
        double number => $"{double.Parse($"{number:G3}", CultureInfo.InvariantCulture):0.#########}",
        Enum name =>
            string.Concat($"{name}".Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}")).Trim(),
        int count => $"{count:N0}",
        _ => $"{cell}",
    };
}
