using Wavemend.Contracts.Candidates;
using Wavemend.Inference.Jobs;

namespace Wavemend.Contracts.Observations;

/// <summary>
/// An earlier stage's samples as a data table, as the pipeline sends and stores them: their weights, and a column a parameter.
/// </summary>
internal static class SampleTables
{
    public const string Weight = "sample_weight";

    private const int NameDigits = 32;

    public static bool Is(DataTable table) => table.Columns.Any(column => column.Name == Weight);

    /// <summary>The name under which a table is sent. It makes the job's id depend on the samples.</summary>
    public static string NameOf(DataTable table) => $"samples-{table.Sha256()[..NameDigits]}";

    /// <summary>The samples that have weight and lie inside the prior. Periodic values wrap.</summary>
    /// <exception cref="InvalidInputException">It is no such table, or none of its samples can be used.</exception>
    public static UpstreamSamples Read(DataTable table, IReadOnlyList<FreeParameter> parameters)
    {
        const string Fix = $"Send a column {Weight}, and one for each parameter under estimate.";
        double[] Column(string name) => table.Columns.FirstOrDefault(column => column.Name == name)?.Values
            ?? throw new InvalidInputException("upstream", $"the table that it names has no column {name}", Fix);
        if (table.Rows > Limits.UpstreamSamples)
        {
            throw new InvalidInputException("upstream", $"it has {table.Rows} samples", $"Thin them to {Limits.UpstreamSamples}.");
        }

        var columns = parameters.Select(parameter => (parameter.Prior, Values: Column(parameter.Name))).ToList();
        var usable = Column(Weight)
            .Select((weight, i) =>
                (Weight: weight, Point: columns.Select(one => FurtherStarts.Inside(one.Prior, one.Values[i]) ?? double.NaN).ToArray()))
            .Where(sample => sample.Weight is > 0 and < double.MaxValue && Array.TrueForAll(sample.Point, double.IsFinite))
            .ToList();
        return usable.Count > 0
            ? new(usable.ConvertAll(sample => sample.Point), [.. usable.Select(sample => sample.Weight)])
            : throw new InvalidInputException("upstream", "none of its samples has weight and lies inside the prior", "Check their units.");
    }
}
