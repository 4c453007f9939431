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

    /// <summary>Checks all that can be checked on this side, so that bad input is refused before anything is sent.</summary>
    /// <param name="name">Null takes the candidate's, or else makes one from the data. A named time series can grow.</param>
    public static Parcel Of(DataTable? table, Candidate? candidate, string? name, ModelCatalogue catalogue)
    {
        name ??= candidate?.Observation;
        var grows = name is not null && table is not null && DataLayout.Of(table).IsTimeSeries;
        name ??= $"data-{table?.Sha256()[..NameDigits] ?? throw Nameless(candidate)}";
        if (table is not null)
        {
            new Segment(name, grows ? null : new Part(0, 1), table).Check();
        }

        if (candidate is not null)
        {
            var window = candidate.Window ?? (grows ? SpanOf(table!) : null);
            candidate = CandidateReader.Read((candidate with { Observation = name, Window = window }).ToJson());

            // The window of a growing series may reach beyond this file.
            Check(grows ? null : table, candidate, catalogue);
        }

        return new(name, table is null ? [] : Segment.Split(name, table, grows), candidate);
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
        var isKnown = !new[] { candidate.Approximate.Model, candidate.Accurate.Model }.Except(catalogue.Names).Any();
        var plan = isKnown ? JobPlan.Of(candidate, catalogue) : null;
        if (table is not null)
        {
            var data = plan?.Observe(table) ?? Observation.From(table, candidate);
            plan?.Admit(data);
        }
    }
}
