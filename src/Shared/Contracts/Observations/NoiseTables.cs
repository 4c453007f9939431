using Wavemend.Contracts.Candidates;

namespace Wavemend.Contracts.Observations;

/// <summary>A noise table as a data table, as the pipeline sends and stores it. It has the columns of a candidate's <c>noise</c>.</summary>
internal static class NoiseTables
{
    public static bool Is(DataTable table) => table.Columns.Any(column => IsDensity(column.Name))
        && table.Columns.Any(column => column.Name == DataLayout.Frequency)
        && table.Columns.All(column => column.Name is DataLayout.Time or DataLayout.Frequency || IsDensity(column.Name));

    public static DataTable Write(TabulatedNoise noise) => new(
        [
            .. noise.TimeSeconds is { } times ? [new DataColumn(DataLayout.Time, times)] : Array.Empty<DataColumn>(),
            new(DataLayout.Frequency, noise.FrequencyHz),
            .. noise.Densities.Select(column => new DataColumn(TabulatedNoise.ColumnName(column.Key), column.Value)),
        ],
        noise.Observable);

    /// <exception cref="InvalidInputException">It is no noise table, or its values are at fault.</exception>
    public static TabulatedNoise Read(DataTable table)
    {
        if (!Is(table) || table.Columns.DistinctBy(column => column.Name).Count() < table.Columns.Count)
        {
            throw new InvalidInputException(
                "noise", "the observation that it names is no noise table", "Send frequency_hz, psd or X_psd, and perhaps time_s.");
        }

        if (table.Columns.FirstOrDefault(column => column.Values.Any(value => !IsAllowed(column.Name, value))) is { } bad)
        {
            throw new InvalidInputException(
                $"noise.{bad.Name}", "the table has a value that is not allowed", "Give finite numbers, and densities above 0.");
        }

        double[]? Column(string name) => table.Columns.FirstOrDefault(column => column.Name == name)?.Values;
        var densities = table.Columns.Where(column => IsDensity(column.Name)).ToDictionary(
            column => column.Name == TabulatedNoise.EveryChannel ? column.Name : column.Name[..^DataLayout.DensitySuffix.Length],
            column => column.Values);
        var noise = new TabulatedNoise(Column(DataLayout.Frequency)!, densities, table.Observable)
        {
            TimeSeconds = Column(DataLayout.Time),
        };
        return noise.AxisFault() is { } fault ? throw new InvalidInputException([fault with { Field = $"noise.{fault.Field}" }]) : noise;
    }

    private static bool IsAllowed(string column, double value) => double.IsFinite(value) && (value > 0 || !IsDensity(column));

    private static bool IsDensity(string name) =>
        name == TabulatedNoise.EveryChannel || name.EndsWith(DataLayout.DensitySuffix, StringComparison.Ordinal);
}
