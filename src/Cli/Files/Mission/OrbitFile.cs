using System.Text.Json;
using PureHDF;
using Wavemend.Cli.Files.Hdf5;
using Wavemend.Contracts.Candidates;
using Wavemend.Waveforms;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Emri.Constellations;
using Wavemend.Waveforms.Emri.Tdi;

namespace Wavemend.Cli.Files.Mission;

/// <summary>Reads the spacecraft's orbits and puts them into a candidate, where they reach the workers as data.</summary>
internal static class OrbitFile
{
    public const string Assumption = $"No orbits are given, so {TdiModel.ModelName} takes equal arms that are at longitude 0 at time 0. "
        + "Give --orbits if the data have others, or set the option orbits to \"equal-arm\".";

    /// <summary>Closer rows are dropped. That costs a waveform under 1e-6 of its norm, and ten years then fit a candidate.</summary>
    private const double LeastStepSeconds = 1.5 * Seconds.PerDay;

    /// <summary>ε, the angle between the equator and the ecliptic.</summary>
    private const double Obliquity = 84381.406 / 3600 * Math.PI / 180;

    /// <summary>The groups in which Mojito and MojitoProcessor keep the orbits.</summary>
    private static readonly string[] Groups = ["orbits", "raw/orbits"];

    public static bool NamesTdiModel(Candidate candidate) => TakesOrbits(candidate.Approximate) || TakesOrbits(candidate.Accurate);

    /// <summary>Whether a side of the candidate takes orbits, and has been given none.</summary>
    public static bool AreWanted(Candidate candidate) => IsWanting(candidate.Approximate) || IsWanting(candidate.Accurate);

    /// <summary>The candidate with the orbits of a Mojito file or of a table in any format, in place of its own.</summary>
    public static Candidate Into(Candidate candidate, string path, string field)
    {
        if (!NamesTdiModel(candidate))
        {
            throw new InvalidInputException(field, $"only {TdiModel.ModelName} takes orbits", "Remove the flag, or name that model.");
        }

        var table = InputFile.Read(path, field, stream =>
            (FileTable.IsHdf5(stream) ? Hdf5File.Open(stream, OfMojito) : null) ?? OfColumns(FileTable.Read(stream)));
        return With(candidate, Checked(table, $"{field} {path}"), TakesOrbits);
    }

    /// <summary>The candidate with the orbits that came with its data, on each side that has none.</summary>
    public static Candidate WithThoseOfData(Candidate candidate, OrbitTable table) =>
        With(candidate, Checked(table, "the data's orbits"), IsWanting);

    /// <summary>The orbits in a file of Mojito or MojitoProcessor, turned from equatorial to ecliptic axes, if it has any.</summary>
    public static OrbitTable? OfMojito(IH5Group file)
    {
        if (Array.Find(Groups, name => file.LinkExists($"{name}/sc_position_1")) is not { } name)
        {
            return null;
        }

        var group = file.Group(name);
        var columns = "123".SelectMany(spacecraft => Columns(group.Dataset($"sc_position_{spacecraft}"))).ToList();
        var times = group.LinkExists("times") ? Columns(group.Dataset("times")).First() : Times(group.Get("sampling"), columns[0].Length);
        if (columns.Count != OrbitTable.ColumnNames.Count - 1 || columns.Exists(column => column.Length != times.Length))
        {
            throw FileFault.Because($"the positions in {name} are not one row of x, y and z for each time", "Store them so, in metres.");
        }

        var (sin, cos) = Math.SinCos(Obliquity);
        return OrbitTable.Of([times, .. columns]).Moved(p => new(p.X, p.Y * cos + p.Z * sin, p.Z * cos - p.Y * sin));
    }

    private static bool TakesOrbits(ModelChoice side) => side.Model == TdiModel.ModelName;

    private static bool IsWanting(ModelChoice side) => TakesOrbits(side) && !side.Options.ContainsKey(TdiDetector.OrbitsOption);

    private static IEnumerable<double[]> Columns(IH5Dataset dataset) =>
        Hdf5Rows.Of(dataset).SelectMany(rows => rows.Read(0, rows.Count)).Select(column => column.Real);

    private static double[] Times(IH5Object sampling, int count)
    {
        var (start, step) = (Hdf5File.Required(sampling, "t0"), Hdf5File.Required(sampling, "dt"));
        return [.. Enumerable.Range(0, count).Select(row => start + row * step)];
    }

    private static OrbitTable OfColumns(FileTable file)
    {
        // "X1 (m)" is x1_m.
        static string Letters(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant();

        var names = ColumnNames.Standard([.. file.Columns.Select(column => column.Name ?? "")]).Select(Letters).ToList();
        var places = OrbitTable.ColumnNames.Select(name => names.IndexOf(Letters(name)));
        return OrbitTable.Of([.. places.Zip(OrbitTable.ColumnNames, (place, name) => place >= 0
            ? file.Columns[place].Real
            : throw FileFault.Because(
                $"it has no column {name}",
                $"Give a Mojito file with orbits, or a table with the header {string.Join(", ", OrbitTable.ColumnNames)}."))]);
    }

    /// <summary>All rows are checked. Then some are dropped, and the positions are rounded to metres to shorten their text.</summary>
    private static OrbitTable Checked(OrbitTable table, string field)
    {
        table.Check(field);
        return table.Thinned(LeastStepSeconds).Moved(p => new(Math.Round(p.X), Math.Round(p.Y), Math.Round(p.Z)));
    }

    private static Candidate With(Candidate candidate, OrbitTable table, Func<ModelChoice, bool> takes)
    {
        var json = table.ToJson();
        ModelChoice Side(ModelChoice side) => takes(side)
            ? side with { Options = new Dictionary<string, JsonElement>(side.Options) { [TdiDetector.OrbitsOption] = json } }
            : side;

        return candidate with { Approximate = Side(candidate.Approximate), Accurate = Side(candidate.Accurate) };
    }
}
