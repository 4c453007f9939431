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
            $"All of `infer` by the clock, beside the first release (commit {Builds.FirstRelease}). Both are plain builds."
                + " Of several rounds, the one with the median share is given.",
            "case", "recipe", "rounds", "verdict", "first release, s", "this build, s", "share of the time", "MB");
        foreach (var (name, recipe, rounds) in new[] { ("emri-faint", "auto", 3), ("paper", "paper", 1) })
        {
            var known = new ReferenceCase(name);
            string[] command = ["infer", "--data", known.Data, "--recipe", recipe];
            var (verdict, before, after, megabytes) = Enumerable.Range(0, rounds).Select(_ =>
            {
                using var now = new InferRun(peers, command, known.Candidate());
                using var then = new InferRun(peers, command, known.Candidate(), first);
                Console.Error.WriteLine($"{name}: {now.ClockSeconds:F1} s against {then.ClockSeconds:F1} s");
                return (now.Verdict, Before: then.ClockSeconds, After: now.ClockSeconds, now.Megabytes);
            }).OrderBy(round => round.After / round.Before).ElementAt(rounds / 2);
            table.Row($"`{name}`", recipe, rounds, verdict, before, after, after / before, megabytes);
        }

        return table;
    }
}
