using PureHDF;
using PureHDF.VOL.Native;
using Wavemend.Cli.Files.Mission;
using Wavemend.Contracts;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;
using Wavemend.Observations;

namespace Wavemend.Cli.Files.Hdf5;

/// <summary>Reads the HDF5 layouts of the field. A mission's file has gigabytes, so only the stretch that is needed is read.</summary>
internal static class Hdf5File
{
    public const string MojitoObservable = "tdi2/fractional-frequency";

    private const string Sangria = "obs/tdi";
    private const string Radler = "H5LISA/PreProcess/TDIdata";
    private const string Gwosc = "strain/Strain";
    private const string GwoscQuality = "quality/simple/DQmask";

    /// <summary>The attribute of PyCBC's frequency series, which start at 0 Hz.</summary>
    private const string PyCbcBinWidth = "delta_f";

    /// <summary>The data challenges differ in their generation of TDI, and their layout does not tell it.</summary>
    private const string ChallengeObservable = "tdi/fractional-frequency";

    /// <summary>The attributes that give a series its start and step: gwpy's, PyCBC's and the data challenges'.</summary>
    private static readonly (string Start, string Step)[] Samplings = [("x0", "dx"), ("start_time", "delta_t"), ("t0", "dt")];

    public static FileTable Read(Stream stream, Stretch stretch) => Open(stream, file =>
    {
        if (stretch.Noise == NoiseNeed.Only && file.LinkExists(MojitoNoise.Group))
        {
            return MojitoNoise.Read(file, stretch);
        }

        var table = Array.Find([Sangria, Radler, MojitoFile.Mark, Gwosc], file.LinkExists) switch
        {
            Sangria => new(Columns(Hdf5Rows.Of(file.Dataset(Sangria)), stretch), ChallengeObservable),
            Radler => new(Columns(Hdf5Rows.Of(file.Dataset(Radler)), stretch, [DataLayout.Time, "X", "Y", "Z"]), ChallengeObservable),
            MojitoFile.Mark => MojitoFile.Read(file, stretch),
            Gwosc => ReadGwosc(file, stretch),
            _ when ProcessedFile.Is(file) => ProcessedFile.Read(file, stretch),
            _ => ReadGroup(file, stretch),
        };
        return table with
        {
            Observable =
                file.AttributeExists(FileTable.ObservableKey) ? file.Attribute(FileTable.ObservableKey).Read<string>() : table.Observable,
            LaserHz = table.LaserHz ?? LaserHz(file),
            Orbits = stretch.WithOrbits ? OrbitFile.OfMojito(file) : null,
        };
    });

    /// <summary>Reads from a file, and takes any damage to it as bad input.</summary>
    public static T Open<T>(Stream stream, Func<NativeFile, T> read)
    {
        try
        {
            using var file = H5File.Open(stream, leaveOpen: true);
            return read(file);
        }
        catch (Exception fault) when (fault is not InvalidInputException)
        {
            // PureHDF reports damage with many types, plain Exception among them.
            throw FileFault.Because(
                $"this HDF5 file cannot be read: {fault.Message.Split(". ")[0].TrimEnd('.')}",
                "Check that it is complete. If so, save it again: little-endian, gzip or uncompressed, with h5py's default libver.");
        }
    }

    private static double? LaserHz(NativeFile owner) =>
        owner.AttributeExists(LaserUnits.Key) && owner.Attribute(LaserUnits.Key).Type.Class is H5DataTypeClass.VariableLength
            ? LaserUnits.Parse(owner.Attribute(LaserUnits.Key).Read<string>())
            : Hdf5Rows.Number(owner, LaserUnits.Key);

    private static FileTable ReadGwosc(NativeFile file, Stretch stretch)
    {
        const string Detector = "meta/Detector";
        var strain = file.Dataset(Gwosc);
        var columns = Sampled([strain], Required(strain, "Xstart"), Required(strain, "Xspacing"), stretch);
        if (file.LinkExists(GwoscQuality))
        {
            MaskBadQuality(file.Dataset(GwoscQuality), Required(strain, "Xstart"), columns[0].Real, columns[1].Real);
        }

        return new(
            Renamed(columns, [DataLayout.Time, file.LinkExists(Detector) ? file.Dataset(Detector).Read<string>() : "strain"]),
            Observables.Strain);
    }

    /// <summary>The mask's first bit says that there are data, and its second that no known fault spoils them for binaries.</summary>
    private static void MaskBadQuality(IH5Dataset mask, double strainStart, double[] times, double[] samples)
    {
        var rows = Hdf5Rows.Of(mask)[0];
        var flags = rows.Read(0, rows.Count)[0].Real;
        var (start, step) = (Hdf5Rows.Number(mask, "Xstart") ?? strainStart, Hdf5Rows.Number(mask, "Xspacing") ?? 1);
        var needed = Hdf5Rows.Number(mask, "Bits") < 2 ? 0b1 : 0b11;
        for (var j = 0; j < samples.Length; j++)
        {
            var place = Math.Floor((times[j] - start) / step);
            samples[j] = place >= 0 && place < flags.Length && ((long)flags[(int)place] & needed) != needed ? double.NaN : samples[j];
        }
    }

    /// <summary>The datasets at the top, or in the only group there: the columns of a table, or series with a start and a step.</summary>
    private static FileTable ReadGroup(NativeFile file, Stretch stretch)
    {
        var group = file.Children().ToList() is [IH5Group only] ? only : file;
        var datasets = group.Children().OfType<IH5Dataset>()
            .Where(one => one.Space.Rank > 0 && one.Type.Class is not (H5DataTypeClass.String or H5DataTypeClass.VariableLength))
            .ToList();
        List<Hdf5Rows> rows = [.. datasets.SelectMany(Hdf5Rows.Of)];
        var names = ColumnNames.Standard([.. rows.SelectMany(dataset => dataset.Names).OfType<string>().Where(name => name != "T")]);
        var hasAxis = names.Contains(DataLayout.Time) || names.Contains(DataLayout.Frequency);
        var samplings = datasets.ConvertAll(dataset => hasAxis ? null : Sampling(dataset) ?? Sampling(group));
        var unlike = samplings.FindIndex(sampling => sampling != samplings[0]);
        if (unlike > 0 && samplings[0] is not null && samplings[unlike] is not null)
        {
            string Describe(int i) => $"{Quote.Short(datasets[i].Name)} starts at {samplings[i]?.Start} "
                + $"with a step of {samplings[i]?.Step} {Quote.Short(samplings[i]?.Unit)}";
            throw FileFault.Because(
                $"its series are sampled differently: {Describe(0)}, and {Describe(unlike)}", "Resample them to the same times.");
        }

        return samplings.Distinct().ToList() switch
        {
            [null] => new(Columns(rows, stretch)),
            [var (start, step, unit)] when unit == "s" => new(Sampled(datasets, start, step, stretch)),
            [var (start, step, unit)] when unit == "Hz" => new(Sampled(datasets, start, step, default, DataLayout.Frequency))
            {
                EpochSeconds = datasets[0].AttributeExists(PyCbcBinWidth) ? Hdf5Rows.Number(datasets[0], "epoch") : null,
            },
            _ => throw FileFault.Because(
                $"its layout is not known: at the top it has {Quote.Short(string.Join(", ", file.Children().Select(child => child.Name)))}",
                $"Give {Sangria}, {Radler}, Mojito's tdis, {Gwosc}, series of one sampling in s or Hz, or one dataset for each column."),
        };
    }

    private static (double Start, double Step, string Unit)? Sampling(IH5Object owner) =>
        Array.Find(Samplings, names => owner.AttributeExists(names.Start) && owner.AttributeExists(names.Step)) is ({ } start, { } step)
            ? (Required(owner, start), Required(owner, step), UnitOfAxis(owner))
            : owner.AttributeExists(PyCbcBinWidth) ? (0, Required(owner, PyCbcBinWidth), "Hz")
            : null;

    private static string UnitOfAxis(IH5Object owner) => owner.AttributeExists("xunit") ? owner.Attribute("xunit").Read<string>() : "s";

    /// <summary>The columns of datasets that may include their own times.</summary>
    private static List<FileColumn> Columns(List<Hdf5Rows> datasets, Stretch stretch, string[]? names = null)
    {
        var places = datasets
            .SelectMany(dataset => dataset.Names.Select((name, i) => (Dataset: dataset, Index: i, Name: name ?? ""))).ToList();
        if (names is not null && names.Length != places.Count)
        {
            throw FileFault.Because($"its table has {places.Count} columns", $"Store the columns {string.Join(", ", names)}.");
        }

        var time = ColumnNames.Standard(names ?? [.. places.Select(place => place.Name)]).ToList().IndexOf(DataLayout.Time);
        var columns = time < 0
            ? Read(datasets, default, _ => 0).Columns
            : Read(datasets, stretch, row => places[time].Dataset.Read(row, 1)[places[time].Index].Real[0]).Columns;
        return names is null ? columns : Renamed(columns, names);
    }

    /// <summary>A column of times or frequencies, and then the datasets.</summary>
    private static List<FileColumn> Sampled(
        List<IH5Dataset> datasets, double start, double step, Stretch stretch, string axis = DataLayout.Time)
    {
        var (first, columns) = Read([.. datasets.SelectMany(Hdf5Rows.Of)], stretch, row => start + row * step);
        return [new(axis, [.. columns[0].Real.Select((_, j) => start + (first + j) * step)]), .. columns];
    }

    /// <summary>
    /// Reads the stretch, with a row to spare at each end, so that the data table decides where exactly it begins. A noise estimate gets
    /// all the rows round it that it can use.
    /// </summary>
    private static (long First, List<FileColumn> Columns) Read(List<Hdf5Rows> datasets, Stretch stretch, Func<long, double> timeOf)
    {
        if (datasets.Select(dataset => dataset.Count).Distinct().ToList() is not [> 0 and var count])
        {
            throw FileFault.Because(
                "its datasets are missing, empty or of different lengths", "Store one dataset for each column, all of one length.");
        }

        var start = stretch.StartSeconds ?? timeOf(0);
        var (first, end) = (FirstFrom(start), stretch.DurationSeconds is { } duration ? FirstFrom(start + duration) : count);
        if (first == count || end == 0)
        {
            throw new InvalidInputException(
                "window",
                $"from {start} s on, it holds no sample",
                $"Choose one on the data's own clock, which runs from {timeOf(0)} to {timeOf(count - 1)} s.");
        }

        var width = datasets.Sum(dataset => dataset.Names.Count);
        var room = (Math.Min(Limits.Rows, Limits.TableValues / (width + 1)) - (end - first)) / 2;
        var spare = stretch.Noise is NoiseNeed.Estimate or NoiseNeed.OwnOrEstimate ? Math.Clamp(room, 1, SeriesEstimator.Margin) : 1;
        (first, end) = (Math.Max(0, first - spare), Math.Min(count, Math.Max(first, end) + spare));
        DataTable.CheckSize(FileFault.Field, end - first, width);
        return (first, [.. datasets.SelectMany(dataset => dataset.Read(first, end - first))]);

        long FirstFrom(double time)
        {
            var (low, high) = (0L, count);
            while (low < high)
            {
                var middle = low + (high - low) / 2;
                (low, high) = timeOf(middle) < time ? (middle + 1, high) : (low, middle);
            }

            return low;
        }
    }

    private static List<FileColumn> Renamed(List<FileColumn> columns, string[] names) =>
        [.. columns.Zip(names, (column, name) => column with { Name = name })];

    public static double Required(IH5Object owner, string attribute) => Hdf5Rows.Number(owner, attribute)
        ?? throw FileFault.Because($"'{Quote.Short(owner.Name)}' has no attribute {attribute}", "Add it, as the original files have it.");
}
