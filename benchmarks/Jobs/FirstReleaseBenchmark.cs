using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Jobs;

/// <summary>The two slowest kinds of job, beside the first release.</summary>
internal sealed class FirstReleaseBenchmark : IBenchmark
{
    public string Name => "first-release";

    public Table Run(Peers peers)
    {
        using var folder = new TemporaryFolder();
        var first = Builds.Of(Builds.FirstRelease, folder);
        var table = new Table(
            $"All of `infer` by the clock, beside the first release (commit {Builds.FirstRelease}). Both are plain builds.",
            "case", "recipe", "verdict", "first release, s", "now, s", "share of the time", "MB");
        foreach (var (name, recipe) in new[] { ("emri-faint", "auto"), ("paper", "paper") })
        {
            var known = new ReferenceCase(name);
            string[] command = ["infer", "--data", known.Data, "--recipe", recipe];
            using var now = new InferRun(peers, command, known.Candidate());
            using var then = new InferRun(peers, command, known.Candidate(), first);
            table.Row(
                $"`{name}`", recipe, now.Verdict, then.ClockSeconds, now.ClockSeconds, now.ClockSeconds / then.ClockSeconds, now.Megabytes);
        }

        return table;
    }
}
