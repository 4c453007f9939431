using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Noise;

namespace Wavemend.Cli.Files;

/// <summary>Makes one noise table of several files, such as one for each detector.</summary>
internal static class NoiseJoin
{
    /// <param name="channels">The data's channels in the order of their files, for curves that name none. Empty without data.</param>
    /// <param name="say">Hears which file was taken for which channel.</param>
    public static TabulatedNoise Read(IReadOnlyList<NamedPath> files, bool isAmplitude, IReadOnlyList<string> channels, Action<string> say)
    {
        if (files is [{ Channel: null } only])
        {
            var noise = NoiseFile.Read(only.Path, isAmplitude);
            if (noise.Densities.Count == 1 && channels.Count > 1)
            {
                say($"The one curve of {only.Path} is the noise of every channel: {string.Join(", ", channels)}.");
            }

            return noise;
        }

        var flag = isAmplitude ? "--asd" : "--psd";
        var tables = files.Select(file => NoiseFile.Read(file.Path, isAmplitude, keepsLoneName: true)).ToList();
        var curves = new Dictionary<string, TabulatedCurve>();
        foreach (var (i, table) in tables.Index())
        {
            InvalidInputException Fault(string cause, string fix) => new($"{flag} {files[i].Path}", cause, fix);
            if (table.TimeSeconds is not null || (files[i].Channel is not null && table.Densities.Count > 1))
            {
                throw Fault("it holds several curves", $"Give one curve in each file, or all in one file with a single plain {flag}.");
            }

            foreach (var (own, densities) in table.Densities)
            {
                files[i].CheckAgainst(own, flag);
                var channel = files[i].Channel
                    ?? (table.Densities.Count > 1 || channels.Contains(own) ? own : channels.Count == files.Count ? channels[i] : null)
                    ?? throw Fault("it does not say which channel it is for", $"Name the channel, as in {flag} H1:FILE.");
                if (!curves.TryAdd(channel, new(table.FrequencyHz, densities)))
                {
                    throw Fault($"an earlier file is for the channel {channel} too", $"Name each channel once, as in {flag} H1:FILE.");
                }

                say($"The noise of {channel} is that of {files[i].Path}.");
            }
        }

        // A power law stays the same when rows are added, so curves on different frequencies can share them all.
        var (low, high) = (tables.Max(table => table.FrequencyHz[0]), tables.Min(table => table.FrequencyHz[^1]));
        double[] frequencies = [.. tables.SelectMany(table => table.FrequencyHz).Where(hz => hz >= low && hz <= high).Distinct().Order()];
        return frequencies.Length < 2
            ? throw new InvalidInputException(flag, "the curves have no band in common", "Give curves that each span the band.")
            : new(
                frequencies,
                curves.ToDictionary(curve => curve.Key, curve => Array.ConvertAll(frequencies, curve.Value.At)),
                Observables.Agreed(flag, files.Zip(tables, (file, table) => (file.Path, table.Observable))));
    }
}
