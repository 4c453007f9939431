using PureHDF;
using PureHDF.VOL.Native;
using Wavemend.Cli.Files.Hdf5;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Cli.Files.Mission;

/// <summary>Reads the TDI of a Mojito L1 file: 252 million samples a channel at 4 Hz, in Hz, with flags for those that are bad.</summary>
internal static class MojitoFile
{
    /// <summary>The layout is known by this group.</summary>
    public const string Mark = "tdis/sampling";

    public static FileTable Read(NativeFile file, Stretch stretch)
    {
        var noise = stretch.Noise == NoiseNeed.OwnOrEstimate && file.LinkExists(MojitoNoise.Group) ? MojitoNoise.Read(file, stretch) : null;
        stretch = noise is null ? stretch : stretch with { Noise = NoiseNeed.None };
        var (tdis, sampling) = (file.Group("tdis"), file.Get(Mark));
        var names = (tdis.LinkExists("X2") ? TdiChannels.Correlated : TdiChannels.Independent)
            .Where(name => tdis.LinkExists($"{name}2")).ToList();
        var series = Series([.. names.Select(name => $"{name}2"), .. tdis.LinkExists("tdi_flags") ? ["tdi_flags"] : (string[])[]], tdis);
        var laserHz = Hdf5File.Required(file, LaserUnits.Key);
        var source = new SampleSource(names, Hdf5File.Required(sampling, "t0"), StepOf(sampling), series[0].Count, Block);
        return source.Read(stretch) with { Observable = Hdf5File.MojitoObservable, Noise = noise };

        double[][] Block(long first, int count)
        {
            var columns = series.Select(rows => rows.Read(first, count)[0].Real).ToArray();
            var flags = columns.ElementAtOrDefault(names.Count);
            foreach (var samples in columns[..names.Count])
            {
                for (var j = 0; j < samples.Length; j++)
                {
                    samples[j] = flags is not null && flags[j] != 0 ? double.NaN : samples[j] / laserHz;
                }
            }

            return columns[..names.Count];
        }
    }

    /// <summary>Datasets that must each be one series, all of one length.</summary>
    public static List<Hdf5Rows> Series(IReadOnlyList<string> names, IH5Group group)
    {
        var series = names.SelectMany(name => Hdf5Rows.Of(group.Dataset(name))).ToList();
        return series.Sum(rows => rows.Names.Count) == names.Count && series.Select(rows => rows.Count).Distinct().ToList() is [> 0]
            ? series
            : throw FileFault.Because(
                "its datasets are missing, empty or of different lengths", "Store one dataset for each column, all of one length.");
    }

    public static double StepOf(IH5Object sampling) => Hdf5File.Required(sampling, "dt") is > 0 and var step
        ? step
        : throw FileFault.Because("the attribute dt is not above 0", "Give the step in seconds.");
}
