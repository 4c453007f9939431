using Wavemend.Contracts;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Observations;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;

namespace Wavemend.Cli.Pipeline;

/// <summary>What one submission sends: data, a candidate, or both, under one observation's name.</summary>
internal sealed record Parcel(string Name, IEnumerable<Segment> Segments, Candidate? Candidate)
{
    private const int NameDigits = 32;

    /// <summary>Tables that the candidate only names: a noise table that was too large for it, and upstream samples.</summary>
    public IEnumerable<Segment> NamedSegments { get; init; } = [];

    /// <summary>A noise table alone, for candidates to name.</summary>
    public static Parcel OfNoise(TabulatedNoise noise, string? name)
    {
        var table = NoiseTables.Write(noise);
        name ??= $"noise-{table.Sha256()[..NameDigits]}";
        new Segment(name, new Part(0, 1), table).Check();
        return new(name, Segment.Split(name, table, grows: false), null);
    }

    /// <summary>A declaration that stretches of a growing series will never come.</summary>
    public static Parcel OfGaps(IReadOnlyList<TimeWindow> gaps, string? name)
    {
        var segment = new Segment(
            name ?? throw new InvalidInputException("--gap", "it belongs to no observation", "Give its name with --observation."),
            null,
            GapTables.Write(gaps));
        segment.Check();
        return new(name, [segment], null);
    }

    /// <summary>Checks all that can be checked on this side, so that bad input is refused before anything is sent.</summary>
    /// <param name="name">Null takes the candidate's, or else makes one from the data. A named time series can grow.</param>
    /// <param name="upstream">The samples that the candidate names, if they go with it.</param>
    public static Parcel Of(DataTable? table, Candidate? candidate, string? name, ModelCatalogue catalogue, DataTable? upstream = null)
    {
        name ??= candidate?.Observation;
        var grows = name is not null && table is not null && DataLayout.Of(table).IsTimeSeries;
        name ??= $"data-{table?.Sha256()[..NameDigits] ?? throw Nameless(candidate)}";
        if (table is not null)
        {
            new Segment(name, grows ? null : new Part(0, 1), table).Check();
        }

        Parcel? noise = null;
        if (candidate is not null)
        {
            var whole = candidate with { Observation = name, Window = candidate.Window ?? (grows ? SpanOf(table!) : null) };
            noise = whole.Noise is TabulatedNoise large && whole.ToJson().Length > Limits.CandidateBytes ? OfNoise(large, null) : null;
            candidate = CandidateReader.Read((noise is null ? whole : whole with { Noise = new SentNoise(noise.Name) }).ToJson());

            // The window of a growing series may reach beyond this file, and only Ingest has a noise table that was sent before.
            Check(grows || whole.Noise is SentNoise ? null : table, noise is null ? candidate : whole, catalogue);
        }

        return new(name, table is null ? [] : Segment.Split(name, table, grows), candidate)
        {
            NamedSegments =
                [.. noise?.Segments ?? [], .. upstream is null ? [] : Segment.Split(candidate!.Upstream!, upstream, grows: false)],
        };
    }

    private static InvalidInputException Nameless(Candidate? candidate) => candidate is null
        ? new("--data", "there is nothing to submit", "Give --data, --candidate or both.")
        : new("observation", "the candidate names none", "Give --data, or --observation with the name under which its data are sent.");

    private static TimeWindow SpanOf(DataTable table)
    {
        var times = DataLayout.Of(table).Axis;
        return new(times[0], times[^1] - times[0] + Axis.TypicalStep(times));
    }

    /// <summary>A model that is unknown here may be in the workers' catalogue. They judge it.</summary>
    private static void Check(DataTable? table, Candidate candidate, ModelCatalogue catalogue)
    {
        string[] models = [candidate.Approximate.Model, candidate.Accurate.Model, .. candidate.Subtract.Select(source => source.Model)];
        var isKnown = !models.Except(catalogue.Names).Any();
        var plan = isKnown ? JobPlan.Of(candidate, catalogue) : null;
        if (table is not null)
        {
            var data = plan?.Observe(table) ?? Observation.From(table, candidate);
            plan?.Admit(data);
        }
    }
}
