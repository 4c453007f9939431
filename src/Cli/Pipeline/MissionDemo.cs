using Wavemend.Cli.Simulation;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Runtime.Models;
using Wavemend.Waveforms;

namespace Wavemend.Cli.Pipeline;

/// <summary>An EMRI in a year of LISA's second-generation A and E, with gaps and a Galactic foreground that changes.</summary>
/// <param name="days">With less than a year, the small body is heavier and further away: the same inspiral, faster and as loud.</param>
internal sealed class MissionDemo(int days = MissionDemo.YearDays)
{
    public const int FewestDays = 30, YearDays = 365;

    private const double StepSeconds = 50;

    /// <summary>The prior of the spin leaves out (−a, −Y0), which is the same orbit by another name.</summary>
    private static ReadOnlySpan<byte> Source => """
        {
          "id": "mission-demo",
          "observation": "mission-demo",
          "approximate": { "model": "aak-5pn-tdi", "options": { "generation": 2, "blend_4pn": 1e-4 } },
          "accurate": { "model": "aak-5pn-tdi", "options": { "generation": 2 } },
          "estimate": { "M": 1e6, "mu": 10, "a": 0.9, "p0": 8.0, "e0": 0.15, "Y0": 0.54, "qS": 1.0, "phiS": 2.0 },
          "fixed": { "dist": 1.0, "qK": 0.8, "phiK": 0.8, "Phi_phi0": 0, "Phi_theta0": 0, "Phi_r0": 0 },
          "priors": {
            "a": { "uniform": [0, 0.999] }, "qS": { "sine": [0, 3.141592653589793] }, "phiS": { "uniform": [0, 6.283185307179586] }
          },
          "channels": ["A", "E"],
          "band_hz": [0.0025, 0.006],
          "noise": "lisa-tdi2-confusion-yearly"
        }
        """u8;

    private double DurationSeconds => days * Seconds.PerDay;

    private double Years => (double)days / YearDays;

    /// <summary>The data, with NaN in their gaps, and the candidate that a search would report. It knows nothing of the gaps.</summary>
    public SimulatedSource Simulate(ModelCatalogue catalogue, Workbench bench)
    {
        var ofYear = CandidateReader.Read(Source.ToArray());
        var source = ofYear with
        {
            Estimate = new Dictionary<string, double>(ofYear.Estimate) { ["mu"] = ofYear.Estimate["mu"] / Years },
            Fixed = new Dictionary<string, double>(ofYear.Fixed) { ["dist"] = ofYear.Fixed["dist"] / Math.Sqrt(Years) },
            Window = new(0, DurationSeconds),
            Gaps = [.. Gaps()],
        };
        var simulated = SimulatedSource.Make(source, new Recording(DurationSeconds, StepSeconds), catalogue, bench);
        return simulated with { Candidate = simulated.Candidate with { Gaps = [] } };
    }

    /// <summary>The data as a growing observation, with one segment for each day.</summary>
    public Parcel Make(ModelCatalogue catalogue, Workbench bench)
    {
        var (data, candidate, _) = Simulate(catalogue, bench);
        var rows = data.Rows / days;
        var name = candidate.Observation!;
        return new(name, Enumerable.Range(0, days).Select(day => new Segment(name, null, data.Slice(day * rows, rows))), candidate);
    }

    /// <summary>
    /// A published scenario (arXiv:2510.06406): 100 s three times a day, 3.3 hours every two weeks, and 43 faults a year of one to
    /// three days.
    /// </summary>
    private IEnumerable<StatedGap> Gaps()
    {
        IEnumerable<TimeWindow> Evenly(int count, double seconds) =>
            Enumerable.Range(0, count).Select(i => new TimeWindow((i + 0.5) * DurationSeconds / count, seconds));

        var random = new RandomStream(0, "faults of the mission");
        var faults = Enumerable.Range(0, (int)(43 * Years))
            .Select(_ => new TimeWindow(random.Uniform() * DurationSeconds, (1 + 2 * random.Uniform()) * Seconds.PerDay));
        return Evenly(3 * days, 100).Concat(Evenly(days / 14, 3.3 * 3600)).Concat(faults).Select(stretch => new StatedGap(stretch));
    }
}
