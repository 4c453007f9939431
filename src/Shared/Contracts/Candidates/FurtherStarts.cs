using Wavemend.Faults;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;

namespace Wavemend.Contracts.Candidates;

/// <summary>A candidate's <c>starts</c>: points besides the estimate at which its sender expects a peak.</summary>
internal static class FurtherStarts
{
    /// <summary>More faults than this add nothing to a message.</summary>
    private const int MostFaults = 20;

    public static IReadOnlyList<IReadOnlyDictionary<string, double>> Read(JsonField field, JsonField estimate)
    {
        var items = field.Items("Give a list of objects, such as [{\"phase\": 3.1}].").Take(Limits.Starts + 1).ToList();
        if (items.Count > Limits.Starts)
        {
            field.Fault($"it has more than {Limits.Starts} points", "Give one for each peak, or give samples with --upstream.");
            return [];
        }

        var inferred = estimate.MemberNames.ToList();
        foreach (var item in items)
        {
            if (!item.IsPresent)
            {
                item.Fault("null is not allowed", "Give an object, such as {\"phase\": 3.1}.");
            }

            foreach (var name in item.MemberNames.Except(inferred).Take(MostFaults))
            {
                item[name].Fault("the parameter is not under estimate, so it is not inferred", Spelling.Suggest(name, inferred));
            }
        }

        return items.ConvertAll(item => item.NumbersByName());
    }

    /// <summary>The starts in the order of the job's parameters. What one leaves out comes from the estimate.</summary>
    /// <exception cref="InvalidInputException">A value lies outside its prior.</exception>
    public static IReadOnlyList<double[]> Points(Candidate candidate, IReadOnlyList<FreeParameter> parameters)
    {
        var faults = new List<InputFault>();
        double Value(int start, FreeParameter parameter)
        {
            var (name, prior) = (parameter.Name, parameter.Prior);
            var given = candidate.Starts[start].GetValueOrDefault(name, candidate.Estimate[name]);
            var value = Inside(prior, given);
            if (value is null && faults.Count < MostFaults)
            {
                faults.Add(new(
                    $"starts[{start}].{name}",
                    $"{given} lies outside the prior [{prior.Low}, {prior.High}]",
                    "Correct it, or widen the prior."));
            }

            return value ?? given;
        }

        double[][] points = [.. candidate.Starts.Select((_, k) => parameters.Select(parameter => Value(k, parameter)).ToArray())];
        InvalidInputException.ThrowIfAny(faults);
        return points;
    }

    /// <summary>The value within the prior, moved by whole periods if need be. Null if it lies outside.</summary>
    public static double? Inside(Prior prior, double value)
    {
        if (value >= prior.Low && value <= prior.High)
        {
            return value;
        }

        var period = prior.High - prior.Low;
        return prior is PeriodicPrior && double.IsFinite(value)
            ? Math.Clamp(value - period * Math.Floor((value - prior.Low) / period), prior.Low, prior.High)
            : null;
    }
}
