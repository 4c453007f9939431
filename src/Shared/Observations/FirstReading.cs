using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Observations;

/// <summary>
/// A time series as version 0.1.0 read it: with independent bins, and its own estimate of the noise. A folder of <c>infer</c> stores
/// only the hash of its data, so a job that began there goes on with this.
/// </summary>
internal static class FirstReading
{
    /// <summary>The observation that has this hash, or null if there is none.</summary>
    public static Observation? Matching(DataTable table, Candidate candidate, string sha256) =>
        Readings(table, candidate).Where(one => one.Sha256() == sha256)
            .Select(one => one with { Observable = table.Observable ?? one.Observable }).FirstOrDefault();

    /// <summary>Without a stated noise there are two: the default curve if it fitted, and else the estimate.</summary>
    public static IEnumerable<Observation> Readings(DataTable table, Candidate candidate)
    {
        var part = Selection.Of(table, candidate);
        if (part.Sampling is not { } sampling || part.Rows.GetOffsetAndLength(table.Rows).Length != sampling.SampleCount(part.Grid))
        {
            yield break;
        }

        if (candidate.Noise is null or TabulatedNoise { TimeSeconds: null } or NamedNoise { Name: "lisa" or "lisa-confusion" })
        {
            yield return Of(part, GridNoise.Of(candidate.Noise, part.Grid, part.Layout.Channels));
        }

        if (candidate.Noise is null or NamedNoise { Name: NamedNoise.Welch } && Estimated(part, sampling) is { } estimated)
        {
            yield return estimated;
        }
    }

    private static Observation? Estimated(Selection part, TimeSampling sampling)
    {
        var samples = sampling.SampleCount(part.Grid);
        var welch = new FirstWelch(samples, sampling.StepSeconds, part.Grid.LowHz);
        if (samples < FirstWelch.FewestSamples || welch.LowHz >= part.Grid.HighHz)
        {
            return null;
        }

        var grid = part.Grid.LowHz >= welch.LowHz
            ? part.Grid
            : Selection.GridOf(samples, sampling.StepSeconds, new(welch.LowHz, part.Grid.HighHz));
        var curves = part.Layout.ChannelColumns.Select(
            Func<double, double> (channel) => welch.Estimate(channel.Real.Values.AsSpan(part.Rows), grid.HighHz).At);
        var source = $"a Welch estimate from {welch.Segments} segments of {welch.SegmentSeconds:G6} s";
        return Of(part with { Grid = grid }, new(GridNoise.OnGrid(grid, [.. curves]), source));
    }

    private static Observation Of(Selection part, GridNoise noise) => Observation.Of(part.Transform(), part.Sampling, null, noise);
}
