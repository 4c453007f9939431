using Wavemend.Contracts.Results;

namespace Wavemend.Cli.Results;

/// <summary>A column of the table of parameters, which the terminal and the report share.</summary>
/// <param name="Cell">The text for a parameter, given its name and its result.</param>
internal sealed record ParameterColumn(string Heading, Func<string, ParameterResult, string> Cell)
{
    /// <summary>The columns that have something to show. A whole row has the digits that its corrected posterior supports.</summary>
    public static IReadOnlyList<ParameterColumn> For(JobResult result)
    {
        double Uncertainty(string name) => Digits.Uncertainty(result, name);

        ParameterColumn[] all =
        [
            new("parameter", (name, _) => name),
            new("estimate", (name, row) => row.Approximate is null ? Digits.Measured(row.Estimate, Uncertainty(name)) : ""),
            new(Wording.Approximate(result), (name, row) =>
                row.Approximate is { } before ? Digits.Interval(before, Uncertainty(name)) : ""),
            new("corrected", (name, row) => row.Corrected is { } after ? Digits.Interval(after, Uncertainty(name)) : ""),
            new("shift", (_, row) => row.ShiftSigma is { } shift ? Digits.Shift(shift) : ""),
            new("truth", (name, row) => row.Truth is { } truth ? Digits.Measured(truth, Uncertainty(name)) : ""),
        ];
        return [.. all.Where(column => result.Parameters.Any(entry => column.Cell(entry.Key, entry.Value) != ""))];
    }
}
