using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Studies;

internal sealed class ReferenceCaseStudy : IBenchmark
{
    public string Name => "cases";

    public string Page => "validation.md";

    public Table Run(Peers peers)
    {
        var table = new Table(
            "`wavemend infer` with default settings on each reference case.",
            "case", "verdict", "accurate calls", "sampler", "JS, physical", "JS, principal axes", "JS, straightened", "s", "MB");
        (string, string)[] jobs = [("paper", "auto"), ("binary", "auto"), ("emri-10", "auto"), ("emri-faint", "auto"), ("paper", "paper")];
        foreach (var (name, recipe) in jobs)
        {
            var (known, config) = (peers.Case(name), Repository.PathTo("examples/lal/config.json"));
            using var run = new InferRun(peers, known.Data, known.Candidate(), "--config", config, "--recipe", recipe);
            var score = JensenShannon.OfFiles(known.Samples, run.Samples);
            table.Row(
                recipe == "auto" ? $"`{name}`" : $"`{name}`, with `--recipe {recipe}`",
                run.Verdict, run.AccurateCalls, run.Result["sampler"]!,
                score.Physical, score.Principal, score.Straightened, run.ClockSeconds, run.Megabytes);
        }

        return table;
    }
}
