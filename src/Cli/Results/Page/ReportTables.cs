using System.Text.Json;
using Wavemend.Contracts.Results;
using Wavemend.Faults;
using Wavemend.Inference.Jobs;

namespace Wavemend.Cli.Results.Page;

/// <summary>The tables of the report.</summary>
internal static class ReportTables
{
    /// <summary>An axis is described by at most this many of its components, and only by those above this size.</summary>
    private const int NamedComponents = 4;
    private const double LeastComponent = 0.1;

    public static Html Parameters(JobResult result)
    {
        var columns = ParameterColumn.For(result);
        return Table(
            "numbers",
            columns.Select(column => column.Heading),
            result.Parameters.Select(entry => Row(columns.Select(column => column.Cell(entry.Key, entry.Value)))));
    }

    public static Html Axes(JobResult result) => Table(
        "numbers",
        ["axis", "mostly", "width", "shift"],
        result.PrincipalAxes.Select((axis, k) => Row(
        [
            $"{k + 1}",
            MainComponents(axis, result.Parameters.Keys),
            Digits.Rough(axis.Width),
            axis.ShiftSigma is { } shift ? Digits.Shift(shift) : "not known",
        ])));

    /// <summary>A table whose first row holds the headings.</summary>
    public static Html Numbers(IReadOnlyList<string[]> rows) => Table("numbers", rows[0], rows.Skip(1).Select(Row));

    public static Html Checks(JobResult result) => Table("checks", ["", "what was measured", "value", "limit"], result.Checks.Select(Row));

    public static Html Provenance(JobResult result)
    {
        var provenance = result.Provenance;
        (string Name, string? Value)[] facts =
        [
            ("job", result.Job),
            ("approximate model", Describe(provenance.Approximate)),
            ("accurate model", Describe(provenance.Accurate)),
            ("fixed parameters", string.Join(", ", provenance.Fixed?.Select(entry => $"{entry.Key} = {entry.Value}") ?? [])),
            ("recipe", provenance.Recipe),
            ("sampler", result.Sampler),
            ("seed", $"{provenance.Seed}"),
            ("data SHA-256", provenance.DataSha256),
            ("candidate SHA-256", provenance.CandidateSha256),
            ("device", provenance.Device),
            ("Wavemend", provenance.Version),
        ];
        var rows = facts.Where(fact => !string.IsNullOrEmpty(fact.Value))
            .Select(fact => Html.Of($"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>"));
        return $"""<dl class="provenance">{rows}</dl>""";
    }

    private static string? Describe(ModelProvenance? model) => model is null
        ? null
        : string.Join(", ", [model.Model, $"version {model.Version}", .. model.Options.Select(Describe)]);

    /// <summary>An option may be a whole table, which result.json has.</summary>
    private static string Describe(KeyValuePair<string, JsonElement> option) => Quote.Start($"{option.Key} = {option.Value}", 200);

    private static string MainComponents(AxisResult axis, IEnumerable<string> names) => string.Join(" ", names
        .Zip(axis.Direction, (name, weight) => (Name: name, Weight: weight))
        .Where(component => Math.Abs(component.Weight) >= LeastComponent)
        .OrderByDescending(component => Math.Abs(component.Weight))
        .Take(NamedComponents)
        .Select((component, k) => $"{(k == 0 ? "" : component.Weight < 0 ? "− " : "+ ")}{Math.Abs(component.Weight):F2} {component.Name}"));

    private static Html Row(SelfCheck check)
    {
        var outcome = check.Passed ? "passed" : "failed";
        return $"""
            <tr><td class="{outcome}">{outcome}</td><td>{check.Meaning} <code>{check.Name}</code></td>
            <td>{Digits.Rough(check.Value)}</td><td>{Digits.Rough(check.Limit)}</td></tr>
            """;
    }

    private static Html Row(IEnumerable<string> cells) => $"<tr>{cells.Select(cell => Html.Of($"<td>{cell}</td>"))}</tr>";

    private static Html Table(string kind, IEnumerable<string> headings, IEnumerable<Html> rows) => $"""
        <div class="scroll"><table class="{kind}">
        <thead><tr>{headings.Select(heading => Html.Of($"<th>{heading}</th>"))}</tr></thead>
        <tbody>{rows}</tbody>
        </table></div>
        """;
}
