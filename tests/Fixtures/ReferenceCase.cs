using System.Text;
using System.Text.Json.Nodes;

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

    /// <summary>How far a CSV file of samples is from the right answer.</summary>
    public JensenShannon Score(string samplesPath) => JensenShannon.Of(Posterior(), NumberTable.Read(samplesPath));
}
