using PureHDF;
using Wavemend.Cli.Files.Hdf5;
using Wavemend.Contracts.Candidates;
using Wavemend.Faults;
using Wavemend.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Files.Mission;

/// <summary>
/// Reads what MojitoProcessor writes: Mojito's TDI as fractional frequency, filtered, downsampled, and cut into segments that each
/// have a window. The segments become one series, with gaps between them and on their windows' ramps.
/// </summary>
internal static class ProcessedFile
{
    private const string Segments = "processed";

    /// <summary>The passband ends where a filter's gain is off by this much: a tenth of an amplitude's σ at an SNR of 100.</summary>
    private const double Droop = 1e-3;

    /// <summary>The resampling filter, 20 steps long in its default Kaiser window, droops less up to this share of the rate.</summary>
    private const double ResampledShare = 0.22;

    /// <summary>Whether the file has this layout. A user's own group of that name holds datasets, and not segments.</summary>
    public static bool Is(IH5Group file) =>
        file.LinkExists(Segments) && file.Get(Segments) is IH5Group group && group.Children().OfType<IH5Group>().Any();

    public static FileTable Read(IH5Group file, Stretch stretch)
    {
        var groups = file.Group(Segments).Children().OfType<IH5Group>().ToList();
        var names = TdiChannels.Correlated.Concat(TdiChannels.Independent)
            .Where(name => groups.Exists(group => group.LinkExists(name))).ToList();
        if (names.Count == 0)
        {
            throw FileFault.Because("it has no segment of TDI under processed", "Write it again with MojitoProcessor, with a segment.");
        }

        var (start, step) = (groups.Min(StartOf), MojitoFile.StepOf(groups[0]));
        var rampShare = RampShare(Settings(file, "window"));
        var segments = groups.ConvertAll(group => new Piece(RowOf(group, start, step), MojitoFile.Series(names, group), rampShare));
        var table = new SampleSource(names, start, step, segments.Max(segment => segment.End), Block).Read(stretch);
        var (low, high) = Passband(file, step);
        return table with
        {
            Observable = Hdf5File.MojitoObservable,
            LaserHz = file.LinkExists("raw/metadata") ? Hdf5Rows.Number(file.Get("raw/metadata"), LaserUnits.Key) : null,
            Passband = new(low, Math.Min(high, table.Passband?.HighHz ?? high)),
        };

        double[][] Block(long first, int count)
        {
            var block = names.Select(_ => Enumerable.Repeat(double.NaN, count).ToArray()).ToArray();
            segments.ForEach(segment => segment.CopyTo(block, first));
            return block;
        }
    }

    private static double StartOf(IH5Group segment) => MojitoFile.Series(["t"], segment)[0].Read(0, 1)[0].Real[0];

    private static long RowOf(IH5Group segment, double start, double step)
    {
        var row = (StartOf(segment) - start) / step;
        return MojitoFile.StepOf(segment) == step && Math.Abs(row - Math.Round(row)) < TimeAxis.Slack
            ? (long)Math.Round(row)
            : throw FileFault.Because(
                $"'{Quote.Short(segment.Name)}' is not on the time grid of the other segments", "Write the segments of one run together.");
    }

    /// <summary>The share of a segment that its window changes at each end.</summary>
    private static double RampShare(IH5Object? window)
    {
        if (window is null || !window.Attributes().Any())
        {
            return 0;
        }

        return (window.AttributeExists("window") ? window.Attribute("window").Read<string>() : "tukey") switch
        {
            "tukey" => (Number(window, "alpha") ?? 0.025) / 2,
            "planck" => Number(window, "alpha") ?? 0.05,
            var name => throw FileFault.Because(
                $"its segments have a {Quote.Short(name)} window, which leaves no sample as it was",
                "Process the data again with no window, or with tukey or planck; or give the Mojito file itself."),
        };
    }

    /// <summary>A Butterworth filter of order n is run both ways, so its gain is 1/(1 + (f/cutoff)^(±2n)).</summary>
    private static FrequencyBand Passband(IH5Group file, double step)
    {
        var filter = Settings(file, "filter");
        var margin = Math.Pow(Droop, 0.5 / (Number(filter, "order") ?? 2));
        var high = margin * Number(filter, "lowpass_cutoff") ?? double.MaxValue;
        return new((Number(filter, "highpass_cutoff") ?? 5e-6) / margin, Math.Min(high, ResampledShare / step));
    }

    private static IH5Object? Settings(IH5Group file, string stage) =>
        file.LinkExists($"pipeline_params/{stage}") ? file.Get($"pipeline_params/{stage}") : null;

    /// <summary>A setting that was left out is absent, or is the text "None".</summary>
    private static double? Number(IH5Object? settings, string name) =>
        settings is not null && settings.AttributeExists(name) && settings.Attribute(name).Type.Class != H5DataTypeClass.VariableLength
            ? Hdf5Rows.Number(settings, name)
            : null;

    /// <summary>A segment, and its place in the whole series.</summary>
    private sealed record Piece(long First, List<Hdf5Rows> Channels, double RampShare)
    {
        public long End => First + Channels[0].Count;

        /// <summary>Copies the samples between the ramps into a block that starts at a row of the whole series.</summary>
        public void CopyTo(double[][] block, long blockFirst)
        {
            var ramp = (long)Math.Ceiling(Math.Max(0, RampShare) * Channels[0].Count);
            var (from, to) = (Math.Max(blockFirst, First + ramp), Math.Min(blockFirst + block[0].Length, End - ramp));
            for (var channel = 0; from < to && channel < block.Length; channel++)
            {
                Channels[channel].Read(from - First, to - from)[0].Real.CopyTo(block[channel], from - blockFirst);
            }
        }
    }
}
