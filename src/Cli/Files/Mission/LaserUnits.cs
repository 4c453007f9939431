using System.Globalization;
using System.Numerics.Tensors;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Files.Mission;

/// <summary>Converts TDI between Hz and fractional frequency, which is Hz over the laser's frequency.</summary>
internal static class LaserUnits
{
    /// <summary>The name under which a file gives the laser's frequency: in a comment, an attribute or the metadata.</summary>
    public const string Key = "laser_frequency";

    public const string Fractional = TdiChannels.Units;

    private const string Hertz = "hz";

    /// <summary>The number in a file's text, or NaN if it holds none. That is a fault only if it is needed.</summary>
    public static double? Parse(string? text) =>
        text is null ? null : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    /// <summary>Converts a table, in place, if it states the other units and the laser's frequency is known. Otherwise it stays.</summary>
    public static DataTable Convert(DataTable table, double? laserHz, string? units)
    {
        if (laserHz is not { } laser || (Observables.UnitsOf(table.Observable), units) is not ((Hertz, Fractional) or (Fractional, Hertz)))
        {
            return table;
        }

        // Light from the infrared to the ultraviolet. Anything else is a wavelength, or is in other units.
        if (laser is not (>= 1e13 and <= 1e16))
        {
            throw new InvalidInputException(Key, $"{laser} is no frequency of light", "Give it in Hz, such as 2.816e14.");
        }

        var factor = units == Hertz ? laser : 1 / laser;
        foreach (var column in table.Columns.Where(column => column.Name is not (DataLayout.Time or DataLayout.Frequency)))
        {
            var isDensity = column.Name.EndsWith(DataLayout.DensitySuffix, StringComparison.Ordinal);
            TensorPrimitives.Multiply(column.Values, isDensity ? factor * factor : factor, column.Values);
        }

        return table with { Observable = $"{table.Observable![..table.Observable!.IndexOf('/')]}/{units}" };
    }
}
