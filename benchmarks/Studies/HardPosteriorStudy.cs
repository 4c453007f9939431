using Wavemend.Benchmarks.Frame;
using Wavemend.Fixtures;

namespace Wavemend.Benchmarks.Studies;

internal sealed class HardPosteriorStudy : IBenchmark
{
    public string Name => "hard-posteriors";

    public string Page => "validation.md";

    public Table Run(Peers peers)
    {
        var table = new Table(
            "An EMRI at SNR 100, against 10,000 samples of the accurate model drawn directly, within the peak that holds the truth.",
            "what is hard", "verdict", "peaks", "accurate calls", "sampler", "JS, physical", "JS, principal axes");
        foreach (var hardship in Enum.GetValues<Hardship>())
        {
            var trial = HardJob.Make(hardship, seed: 1);
            var outcome = trial.Run();
            Console.Error.WriteLine($"{hardship}: {outcome.Verdict} after {outcome.AccurateCalls} calls. {outcome.Reason}");
            var score = outcome.Verdict == Verdict.Trusted
                ? JensenShannon.Of(DirectSampling.Of(trial).Points, DirectSampling.TruePeak(trial, outcome).Samples)
                : null;
            Console.Error.WriteLine($"{outcome.Sampler} {score}");
            var peaks = outcome.Peaks.Count(peak => peak.Samples.Count > 0);
            table.Row(hardship, outcome.Verdict, peaks, outcome.AccurateCalls, outcome.Sampler ?? "", score?.Physical, score?.Principal);
        }

        return table;
    }
}
