using System.CommandLine;
using Wavemend.Cli.Files.Samples;
using Wavemend.Cli.Results;
using Wavemend.Contracts;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics.Algebra;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;
using Wavemend.Waveforms.Models;

namespace Wavemend.Cli.Options;

/// <summary>The option <c>--upstream</c>, which gives a candidate an earlier stage's samples, and starts from among them.</summary>
internal sealed class UpstreamOption
{
    /// <summary>Each costs a climb with the approximate model. This many cover LISA's eight sky peaks three times over.</summary>
    private const int MostStarts = 32;

    private readonly Option<string> file = new("--upstream")
    {
        Description = "An earlier stage's samples, as a table or a bilby result. The job looks where they lie, and may reweight them.",
        HelpName = "file",
    };

    private readonly Option<double?> evidence = NumberOption.Create(
        "--upstream-log-bayes-factor",
        "number",
        "That stage's ln B against noise, for the evidence to build on. A bilby result has its own.");

    public UpstreamOption(Command command)
    {
        command.Options.Add(file);
        command.Options.Add(evidence);
    }

    /// <summary>
    /// The candidate, with further starts and the name of its samples, and their table. Unchanged if the line names no file.
    /// </summary>
    public (Candidate? Candidate, DataTable? Samples) AddTo(Candidate? candidate, ParseResult line, ModelCatalogue catalogue)
    {
        if (line.GetValue(file) is not { } path)
        {
            return line.GetValue(evidence) is null
                ? (candidate, null)
                : throw new InvalidInputException(evidence.Name, "it belongs to samples, and none are given", "Give them with --upstream.");
        }

        if (candidate is null)
        {
            throw new InvalidInputException(file.Name, "it changes a candidate, and none is given", "Give it with --candidate.");
        }

        if (candidate.Starts.Count > Limits.Starts - MostStarts)
        {
            throw new InvalidInputException(
                file.Name,
                $"the candidate's {candidate.Starts.Count} starts leave no room for {MostStarts} more",
                $"Give at most {Limits.Starts - MostStarts} starts with it.");
        }

        var priors = Priors(candidate, catalogue);
        string[] names = [.. candidate.Estimate.Keys];
        var (points, weights, logBayesFactor) = SampleFile.Read(path, file.Name, names);
        bool Allows(string name, double value) =>
            priors.TryGetValue(name, out var prior) ? FurtherStarts.Inside(prior, value) is not null : double.IsFinite(value);

        var usable = Enumerable.Range(0, points.Length).Where(i => weights[i] > 0 && names.Zip(points[i], Allows).All(ok => ok)).ToList();
        if (usable.Count == 0)
        {
            var (worst, name) = names.Index().MinBy(column => points.Count(point => Allows(column.Item, point[column.Index])));
            throw new InvalidInputException(
                $"{file.Name} {path}",
                $"none of its samples has weight and lies inside the prior; {name} fits worst, and starts at {points[0][worst]}",
                "Check that the file and the candidate use the same units.");
        }

        var chosen = Representatives.Of(usable.ConvertAll(i => points[i]), usable.ConvertAll(i => weights[i]), MostStarts);
        var unused = usable.Count < points.Length ? $" {points.Length - usable.Count} more lie outside the prior or weigh nothing." : "";
        Console.Error.WriteLine($"Took {Wording.Count(chosen.Length, "start")} from {Wording.Count(usable.Count, "sample")}.{unused}");
        var table = TableOf(names, usable.ConvertAll(i => points[i]), [.. usable.Select(i => weights[i])]);
        var starts = chosen.Select(k => names.Zip(points[usable[k]]).ToDictionary());
        var completed = candidate with
        {
            Starts = [.. candidate.Starts, .. starts],
            Upstream = SampleTables.NameOf(table),
            UpstreamLogBayesFactor = line.GetValue(evidence) ?? candidate.UpstreamLogBayesFactor ?? logBayesFactor,
        };
        return (completed, table);
    }

    /// <summary>Of more samples than a job uses, it takes a fair part by their weights.</summary>
    private static DataTable TableOf(string[] names, List<double[]> points, double[] weights)
    {
        if (points.Count > Limits.UpstreamSamples)
        {
            var picks = new ImportanceWeights(Array.ConvertAll(weights, Math.Log)).Resample(Limits.UpstreamSamples, 0.5).CountBy(i => i)
                .ToList();
            (points, weights) = (picks.ConvertAll(pick => points[pick.Key]), [.. picks.Select(pick => (double)pick.Value)]);
        }

        return new([new(SampleTables.Weight, weights), .. names.Zip(points.Columns(), (name, values) => new DataColumn(name, values))]);
    }

    /// <summary>If only the workers know a model, its valid ranges and periods are not known here, and the stated priors must do.</summary>
    private static Dictionary<string, Prior> Priors(Candidate candidate, ModelCatalogue catalogue)
    {
        if (!new[] { candidate.Approximate.Model, candidate.Accurate.Model }.Except(catalogue.Names).Any())
        {
            return JobPlan.Of(candidate, catalogue).Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Prior);
        }

        static ModelParameter Unbounded(string name) => new(name, double.NegativeInfinity, double.PositiveInfinity);
        return candidate.Estimate.Where(entry => candidate.Priors.ContainsKey(entry.Key))
            .ToDictionary(entry => entry.Key, entry => candidate.Priors[entry.Key].Within(Unbounded(entry.Key), entry.Value));
    }
}
