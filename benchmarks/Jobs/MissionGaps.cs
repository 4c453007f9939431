using Wavemend.Contracts.Candidates;
using Wavemend.Numerics;
using Wavemend.Waveforms;

namespace Wavemend.Benchmarks.Jobs;

/// <summary>A published scenario of LISA's gaps (arXiv:2510.06406), at seeded times.</summary>
internal static class MissionGaps
{
    /// <summary>In a year: 1,095 of 100 s and 26 of 3.3 hours, evenly spaced, and 43 of one to three days at random.</summary>
    public static List<StatedGap> Draw(double durationSeconds, int seed)
    {
        var random = new RandomStream(seed, "mission gaps");
        IEnumerable<int> Count(int perYear) => Enumerable.Range(0, (int)Math.Round(perYear * durationSeconds / Seconds.PerYear));
        IEnumerable<TimeWindow> Planned(int perYear, double seconds) =>
            Count(perYear).Select(i => new TimeWindow(Math.Round((i + 0.4) * Seconds.PerYear / perYear), seconds));
        var faults = Count(43).Select(_ =>
            new TimeWindow(Math.Round(random.Uniform() * durationSeconds), Math.Round((1 + 2 * random.Uniform()) * Seconds.PerDay)));
        return [.. Planned(1095, 100).Concat(Planned(26, 3.3 * 3600)).Concat(faults).Select(stretch => new StatedGap(stretch))];
    }
}
