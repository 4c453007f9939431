using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;
using Wavemend.Runtime.Models;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Planning;

/// <summary>A candidate's two models, bound to its options and values.</summary>
/// <param name="Free">The inferred parameters in the approximate model's order, and then any that only the accurate one has. Each has the
/// range in which both may be called.</param>
/// <param name="Estimate">The candidate's values of them.</param>
internal sealed record BoundModels(BoundModel Approximate, BoundModel Accurate, IReadOnlyList<ModelParameter> Free, double[] Estimate)
{
    /// <summary>Refuses data that measure something else than the models do.</summary>
    public void CheckObservable(string? ofData) => Observables.Agreed(
        "observable",
        [
            ("the data or their noise curve", ofData),
            ($"the approximate model {Approximate.Model.Name}", Approximate.Model.ObservableWith(Approximate.Options)),
            ($"the accurate model {Accurate.Model.Name}", Accurate.Model.ObservableWith(Accurate.Options)),
        ]);
}

/// <summary>
/// Checks a candidate's parameters against its two models. They may declare different parameters: each gets those that it
/// declares, and an inferred one must be known to the accurate model.
/// </summary>
internal sealed class ModelBinder
{
    /// <summary>More unknown names than this add nothing to a message.</summary>
    private const int UnknownNamed = 20;

    private readonly Candidate candidate;
    private readonly IWaveformModel approximate;
    private readonly IWaveformModel accurate;

    private ModelBinder(Candidate candidate, IWaveformModel approximate, IWaveformModel accurate) =>
        (this.candidate, this.approximate, this.accurate) = (candidate, approximate, accurate);

    /// <exception cref="InvalidInputException">A model or a parameter is unknown, missing or out of range.</exception>
    /// <param name="standIn">Takes the place of the catalogue's accurate model.</param>
    public static BoundModels Bind(Candidate candidate, ModelCatalogue catalogue, IWaveformModel? standIn = null)
    {
        var faults = new List<InputFault>();
        var approximate = faults.Gather(() => catalogue.Named(candidate.Approximate.Model, "approximate.model"));
        var accurate = standIn ?? faults.Gather(() => catalogue.Named(candidate.Accurate.Model, "accurate.model"));
        InvalidInputException.ThrowIfAny(faults);
        var models = new ModelBinder(candidate, approximate!, accurate!).BindBoth();
        models.CheckObservable(null);
        return models;
    }

    private BoundModels BindBoth()
    {
        InvalidInputException.ThrowIfAny([.. UnknownParameters(), .. new[] { approximate, accurate }.SelectMany(ValueFaults).Distinct()]);
        var free = approximate.Parameters.Concat(accurate.Parameters).DistinctBy(parameter => parameter.Name)
            .Where(parameter => candidate.Estimate.ContainsKey(parameter.Name)).Select(ValidInBoth).ToList();
        return new(
            Bind("approximate", approximate, candidate.Approximate, free),
            Bind("accurate", accurate, candidate.Accurate, free),
            free,
            [.. free.Select(parameter => candidate.Estimate[parameter.Name])]);
    }

    /// <summary>The reference point is the estimate, wherever a fit may start: every peak then sees one and the same model.</summary>
    private BoundModel Bind(string side, IWaveformModel model, ModelChoice choice, List<ModelParameter> free)
    {
        var names = model.Parameters.Select(parameter => parameter.Name).ToList();
        double[] reference = [.. names.Select(name => Find(name)!.Value.Value)];
        return new(side, model, choice.Options, reference, [.. free.Select(parameter => names.IndexOf(parameter.Name))]);
    }

    private (string Field, double Value)? Find(string name) =>
        candidate.Estimate.TryGetValue(name, out var value) ? ($"estimate.{name}", value)
        : candidate.Fixed.TryGetValue(name, out value) ? ($"fixed.{name}", value)
        : null;

    private IEnumerable<InputFault> UnknownParameters()
    {
        var known = approximate.Parameters.Concat(accurate.Parameters).Select(parameter => parameter.Name).Distinct().ToList();
        foreach (var name in candidate.Estimate.Keys.Concat(candidate.Fixed.Keys).Except(known).Take(UnknownNamed))
        {
            yield return new(Quote.Short(Find(name)!.Value.Field), "neither model has this parameter", Spelling.Suggest(name, known));
        }

        foreach (var name in candidate.Estimate.Keys.Intersect(known).Except(accurate.Parameters.Select(parameter => parameter.Name)))
        {
            yield return new($"estimate.{name}", $"{accurate.Name} has no such parameter, so it cannot be inferred", "Move it to fixed.");
        }
    }

    private IEnumerable<InputFault> ValueFaults(IWaveformModel model)
    {
        foreach (var (name, low, high, _) in model.Parameters)
        {
            if (Find(name) is not var (field, value))
            {
                yield return new(
                    $"fixed.{name}", $"{model.Name} needs this parameter", "Give it under estimate to infer it, or under fixed.");
            }
            else if (value < low || value > high)
            {
                yield return new(field, $"{value} is outside the valid range of {model.Name}", $"Give a value from {low} to {high}.");
            }
        }
    }

    private ModelParameter ValidInBoth(ModelParameter one)
    {
        var other = accurate.Parameters.First(parameter => parameter.Name == one.Name);
        var period = one.Period is null || other.Period is null || one.Period == other.Period ? one.Period ?? other.Period : null;
        return new(one.Name, Math.Max(one.Low, other.Low), Math.Min(one.High, other.High), period);
    }
}
