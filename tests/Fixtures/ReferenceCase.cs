using System.Text;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace Wavemend.Fixtures;

/// <summary>A folder of cases/: data that other software made, a candidate, and samples of the accurate model's own posterior.</summary>
public sealed class ReferenceCase(string name)
{
    public string Data => Directory.GetFiles(PathTo(""), "data.*").Single();

    /// <summary>The settings that list its outside models: its own, or else those of examples/lal.</summary>
    public string Config => File.Exists(PathTo("config.json")) ? PathTo("config.json") : Repository.PathTo("examples/lal/config.json");

    /// <summary>The flags that give infer its settings, and its noise table if it has one.</summary>
    public string[] Flags => ["--config", Config, .. Directory.GetFiles(PathTo(""), "psd.*").SelectMany(table => new[] { "--psd", table })];

    public string PathTo(string file) => Repository.PathTo(Path.Combine("cases", name, file));

    /// <summary>A new copy of its candidate.</summary>
    public JsonNode Candidate() => JsonNode.Parse(File.ReadAllText(PathTo("candidate.json")));

    /// <summary>Samples as cases/pack.py stores them. By default they are the right answer.</summary>
    public NumberTable Posterior(string file = "posterior.npz")
    {
        var path = PathTo(file);
        var names = Encoding.UTF8.GetString(NumpyArchive.Read<byte>(path, "names")).Split(',');
        var mean = NumpyArchive.Read<double>(path, "mean");
        var offsets = NumpyArchive.Read<float>(path, "offsets").Chunk(names.Length);
        return new(names, [.. offsets.Select(row => row.Zip(mean, (offset, centre) => centre + offset).ToArray())]);
    }

    /// <summary>How far a CSV file of samples is from the right answer, within the peak where it is furthest.</summary>
    public JensenShannon Score(string samplesPath) => Score(samplesPath, _ => true);

    /// <param name="kept">Which of the reference's samples a narrower prior keeps.</param>
    public JensenShannon Score(string samplesPath, Func<double[], bool> kept)
    {
        var reference = Posterior().Rows.Where(kept).ToLookup(PeakOf());
        var scores = Folded(Read(samplesPath)).GroupBy(PeakOf()).Select(peak => JensenShannon.Of([.. reference[peak.Key]], [.. peak]));
        return scores.Aggregate((a, b) =>
            new(Math.Max(a.Physical, b.Physical), Math.Max(a.Principal, b.Principal), Math.Max(a.Straightened, b.Straightened)));
    }

    /// <summary>The largest error in the share of the samples that a peak has.</summary>
    public double WeightError(string samplesPath)
    {
        var (samples, peakOf) = (Read(samplesPath), PeakOf());
        double Share(Func<double[], int, bool> counts) => (double)samples.Where(counts).Count() / samples.Length;
        var folded = Folded(samples);
        return Facts["half_turns"] is not null
            ? Math.Abs(Share((row, i) => !ReferenceEquals(row, folded[i])) - 0.5)
            : Peaks.Select((peak, index) => Math.Abs(Share((row, _) => peakOf(row) == index) - (double)peak["weight"])).Append(0).Max();
    }

    private JsonNode Facts => JsonNode.Parse(File.ReadAllText(PathTo("case.json")));

    private JsonNode[] Peaks => [.. Facts["peaks"]?.AsArray().Where(peak => (double)peak["weight"] > 0) ?? []];

    private double[][] Read(string samplesPath)
    {
        var table = NumberTable.Read(samplesPath);
        int[] columns = [.. Posterior().Names.Select(name => Array.IndexOf(table.Names, name))];
        return [.. table.Rows.Select(row => Array.ConvertAll(columns, column => row[column]))];
    }

    /// <summary>Gives the index of the nearest peak.</summary>
    private Func<double[], int> PeakOf()
    {
        var reference = Posterior();
        double[] widths = [.. reference.Names.Select(name => reference.Column(name).StandardDeviation())];
        double[][] fits = [.. Peaks.Select(peak => Array.ConvertAll(reference.Names, name => (double)peak["accurate_best_fit"][name]))];
        return row => Enumerable.Range(0, fits.Length)
            .OrderBy(index => row.Select((value, j) => Math.Pow((value - fits[index][j]) / widths[j], 2)).Sum())
            .FirstOrDefault();
    }

    /// <summary>If half a turn of some phases leaves the waveform as it is, samples of the copy move onto the reference's peak.</summary>
    private double[][] Folded(double[][] samples)
    {
        var reference = Posterior();
        var phases = Facts["half_turns"]?.AsArray().Select(name => Array.IndexOf(reference.Names, (string)name)).ToArray() ?? [];
        var near = reference.Rows[0];
        double Back(double value, int j) => phases.Contains(j) ? near[j] + Math.IEEERemainder(value - Math.PI - near[j], Math.Tau) : value;
        return Array.ConvertAll(samples, row => phases is [var j, ..] && Math.Cos(row[j] - near[j]) < 0 ? [.. row.Select(Back)] : row);
    }
}
