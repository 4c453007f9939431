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
        foreach (var name in (string[])["paper", "binary", "emri-10", "emri-faint"])
        {
            var known = peers.Case(name);
            using var run = new InferRun(peers, known.Data, known.Candidate(), "--config", Repository.PathTo("examples/lal/config.json"));
            var score = JensenShannon.OfFiles(known.Samples, run.Samples);
            table.Row(
                $"`{name}`", run.Verdict, run.AccurateCalls, run.Result["sampler"]!,
                score.Physical, score.Principal, score.Straightened, run.ClockSeconds, run.Megabytes);
        }

        return table;
    }
}
