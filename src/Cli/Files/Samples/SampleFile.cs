using PureHDF;
using Wavemend.Cli.Files.Binary;
using Wavemend.Cli.Files.Hdf5;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;

namespace Wavemend.Cli.Files.Samples;

/// <summary>Samples of a posterior, in their file's order.</summary>
/// <param name="Weights">One for each point, from 0 to 1. All are 1 if the file gives none.</param>
/// <param name="LogBayesFactor">Null unless the file is a bilby result that has one.</param>
internal sealed record WeightedSamples(double[][] Points, double[] Weights, double? LogBayesFactor);

/// <summary>Reads the samples that another program made: a table with a column for each parameter, or a bilby result.</summary>
internal static class SampleFile
{
    private static readonly string[] WeightNames = ["weight", "weights"];
    private static readonly string[] LogWeightNames = ["log_weight", "log_weights", "ln_weight", "ln_weights", "logwt"];

    /// <param name="field">The flag that named the file.</param>
    /// <param name="names">The parameters to take, in the order of each point's values. Other columns are ignored.</param>
    public static WeightedSamples Read(string path, string field, IReadOnlyList<string> names) => InputFile.Read(path, field, stream =>
    {
        bool IsWanted(string name) => names.Contains(name.Trim()) || IsOneOf([.. WeightNames, .. LogWeightNames], name);

        var (columns, logBayesFactor) = FileTable.IsHdf5(stream) ? Hdf5Columns(stream, IsWanted)
            : BilbyPosterior.Begins(stream) ? BilbyPosterior.Read(stream, IsWanted)
            : ArrowFile.Begins(FileTable.Start(stream)) ? (ArrowFile.Read(stream, IsWanted).Columns, null)
            : (FileTable.Read(stream).Columns, null);
        var values = Parameters(columns, names);
        var weights = Weights([.. columns.Where(column => !names.Contains(column.Name?.Trim()))], values[0].Length);
        return weights.Length == 0 || values.Exists(column => column.Length != weights.Length)
            ? throw FileFault.Because("its columns are empty, or differ in length", "Give one value of each parameter for each sample.")
            : new WeightedSamples([.. weights.Select((_, i) => values.Select(column => column[i]).ToArray())], weights, logBayesFactor);
    });

    private static bool IsOneOf(string[] names, string? heading) => names.Contains(heading?.Trim(), StringComparer.OrdinalIgnoreCase);

    private static List<double[]> Parameters(IReadOnlyList<FileColumn> columns, IReadOnlyList<string> names)
    {
        if (columns.Count > 0 && columns.All(column => column.Name is null))
        {
            throw FileFault.Because(
                "its columns have no names", "Start it with a line of the parameters' names, with commas between them and no #.");
        }

        var byName = columns.ToLookup(column => column.Name?.Trim());
        if (names.Where(name => !byName.Contains(name)).ToList() is [_, ..] missing)
        {
            throw FileFault.Because(
                $"it has no column of numbers for {string.Join(", ", missing)}",
                "Give a column for each parameter under estimate, with exactly that name.");
        }

        return [.. names.Select(name => byName[name].ToList() is [var only] && only.Imaginary?.Any(part => part != 0) != true
            ? only.Real
            : throw FileFault.Because($"the column {name} is complex, or is there twice", "Give it once, with real numbers."))];
    }

    private static double[] Weights(List<FileColumn> columns, int count)
    {
        var plain = columns.Find(column => IsOneOf(WeightNames, column.Name));
        var given = plain ?? columns.Find(column => IsOneOf(LogWeightNames, column.Name));
        if (given is null)
        {
            return [.. Enumerable.Repeat(1.0, count)];
        }

        // An empty cell is NaN, and weighs nothing.
        var logs = Array.ConvertAll(
            given.Real, value => double.IsNaN(value) ? double.NegativeInfinity : plain is null ? value : Math.Log(value));
        var largest = logs.DefaultIfEmpty().Max();
        return double.IsFinite(largest) && !logs.Any(double.IsNaN)
            ? Array.ConvertAll(logs, log => Math.Exp(log - largest))
            : throw FileFault.Because(
                $"the weights in the column {Quote.Short(given.Name!)} are negative, infinite or all 0",
                "Give weights from 0 up, or name the column log_weight if it holds their logarithms.");
    }

    /// <summary>From bilby's <c>posterior</c>, else the only group, else the top: a dataset for each column, or one of records.</summary>
    private static (IReadOnlyList<FileColumn>, double?) Hdf5Columns(Stream stream, Func<string, bool> isWanted)
    {
        try
        {
            using var file = H5File.Open(stream, leaveOpen: true);
            var place = file.LinkExists(BilbyPosterior.Key) ? file.Get(BilbyPosterior.Key)
                : file.Children().ToList() is [var only] ? only
                : file;
            var datasets = place is IH5Group group ? group.Children().OfType<IH5Dataset>() : [(IH5Dataset)place];
            var rows = datasets
                .Where(one => one.Space.Rank == 1 && (isWanted(one.Name) || one.Type.Class == H5DataTypeClass.Compound))
                .SelectMany(Hdf5Rows.Of).Where(one => one.Names.Any(name => name is not null && isWanted(name))).ToList();
            DataTable.CheckSize(FileFault.Field, rows.Select(one => one.Count).DefaultIfEmpty().Max(), rows.Sum(one => one.Names.Count));
            var evidence = file.LinkExists(BilbyPosterior.EvidenceKey)
                && file.Get(BilbyPosterior.EvidenceKey) is IH5Dataset { Space.Rank: 0 } number
                && number.Type is { Class: H5DataTypeClass.FloatingPoint, Size: sizeof(double) }
                    ? number.Read<double>()
                    : double.NaN;
            return ([.. rows.SelectMany(one => one.Read(0, one.Count))], double.IsFinite(evidence) ? evidence : null);
        }
        catch (Exception fault) when (fault is not InvalidInputException)
        {
            // PureHDF reports damage with many types, plain Exception among them.
            throw FileFault.Because(
                $"this HDF5 file cannot be read: {fault.Message.Split(". ")[0].TrimEnd('.')}",
                "Check that it is complete. If so, save the samples as JSON or CSV.");
        }
    }
}
