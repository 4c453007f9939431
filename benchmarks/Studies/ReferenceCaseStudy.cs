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
            "`wavemend infer` with default settings on each reference case. Time and memory are multiples of the first row's.",
            "case", "verdict", "accurate calls", "sampler", "JS, physical", "JS, principal axes", "JS, straightened", "error in weights",
            "time", "memory");
        (string, string)[] jobs =
        [
            ("paper", "auto"), ("binary", "auto"), ("binary-peaks", "auto"), ("emri-10", "auto"), ("emri-faint", "auto"),
            ("gaps", "auto"), ("changing-noise", "auto"), ("paper", "paper"),
        ];
        (double Seconds, double Megabytes)? first = null;
        foreach (var (name, recipe) in jobs)
        {
            var known = new ReferenceCase(name);
            using var run = new InferRun(peers, known.Data, known.Candidate(), [.. known.Flags, "--recipe", recipe]);
            var score = known.Score(run.Samples);
            var unit = first ??= (run.ClockSeconds, run.Megabytes);
            table.Row(
                recipe == "auto" ? $"`{name}`" : $"`{name}`, with `--recipe {recipe}`",
                run.Verdict, run.AccurateCalls, run.Result["sampler"]!,
                score.Physical, score.Principal, score.Straightened, known.WeightError(run.Samples),
                run.ClockSeconds / unit.Seconds, run.Megabytes / unit.Megabytes);
        }

        return table;
    }
}
