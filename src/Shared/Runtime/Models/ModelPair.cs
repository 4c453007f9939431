using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Waveforms.Input;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Models;

/// <summary>
/// A candidate's two models, checked against its parameters. They may declare different parameters: each gets those that it
/// declares, and an inferred one must be known to both.
/// </summary>
internal sealed class ModelPair
{
    /// <summary>More unknown names than this add nothing to a message.</summary>
    private const int UnknownNamed = 20;

    private readonly Candidate candidate;

    /// <exception cref="InvalidInputException">A model or a parameter is unknown, missing or out of range.</exception>
    public ModelPair(Candidate candidate, ModelCatalogue catalogue)
    {
        var faults = new List<InputFault>();
        var approximate = faults.Gather(() => catalogue.Named(candidate.Approximate.Model, "approximate.model"));
        var accurate = faults.Gather(() => catalogue.Named(candidate.Accurate.Model, "accurate.model"));
        InvalidInputException.ThrowIfAny(faults);
        (this.candidate, Approximate, Accurate) = (candidate, approximate!, accurate!);
        InvalidInputException.ThrowIfAny([.. UnknownParameters(), .. new[] { Approximate, Accurate }.SelectMany(ValueFaults).Distinct()]);
        CheckObservable(null);
        Free = [.. Approximate.Parameters.Where(parameter => candidate.Estimate.ContainsKey(parameter.Name)).Select(ValidInBoth)];
    }

    public IWaveformModel Approximate { get; }

    public IWaveformModel Accurate { get; }

    /// <summary>The inferred parameters in the approximate model's order, each with the range in which both models may be called.</summary>
    public IReadOnlyList<ModelParameter> Free { get; }

    /// <summary>The candidate's values of <see cref="Free"/>.</summary>
    public double[] Estimate => [.. Free.Select(parameter => candidate.Estimate[parameter.Name])];

    /// <summary>Refuses data that measure something else than the models do.</summary>
    public void CheckObservable(string? ofData) => Observables.Agreed(
        "observable",
        [
            ("the data or their noise curve", ofData),
            ($"model {Approximate.Name}", Approximate.Observable),
            ($"model {Accurate.Name}", Accurate.Observable),
        ]);

    /// <summary>The approximate model as a function of <see cref="Free"/>.</summary>
    public IWaveformGenerator PrepareApproximate(FrequencyGrid grid, IReadOnlyList<string> channels, TimeSampling? sampling) =>
        Prepare("approximate", Approximate, new(grid, channels, candidate.Approximate.Options, Values(Approximate), sampling));

    /// <summary>The accurate model as a function of <see cref="Free"/>.</summary>
    public IWaveformGenerator PrepareAccurate(FrequencyGrid grid, IReadOnlyList<string> channels, TimeSampling? sampling) =>
        Prepare("accurate", Accurate, new(grid, channels, candidate.Accurate.Options, Values(Accurate), sampling));

    private FreeParameterGenerator Prepare(string side, IWaveformModel model, WaveformSetup setup)
    {
        try
        {
            var names = model.Parameters.Select(parameter => parameter.Name).ToList();
            return new(model.Prepare(setup), [.. setup.Reference], [.. Free.Select(parameter => names.IndexOf(parameter.Name))]);
        }
        catch (InvalidInputException invalid)
        {
            throw new InvalidInputException([.. invalid.Faults.Select(fault =>
                fault.Field.StartsWith("options", StringComparison.Ordinal) ? fault with { Field = $"{side}.{fault.Field}" }
                : fault with { Field = Find(fault.Field)?.Field ?? fault.Field })]);
        }
    }

    private double[] Values(IWaveformModel model) => [.. model.Parameters.Select(parameter => Find(parameter.Name)!.Value.Value)];

    private (string Field, double Value)? Find(string name) =>
        candidate.Estimate.TryGetValue(name, out var value) ? ($"estimate.{name}", value)
        : candidate.Fixed.TryGetValue(name, out value) ? ($"fixed.{name}", value)
        : null;

    private IEnumerable<InputFault> UnknownParameters()
    {
        var known = Approximate.Parameters.Concat(Accurate.Parameters).Select(parameter => parameter.Name).Distinct().ToList();
        foreach (var name in candidate.Estimate.Keys.Concat(candidate.Fixed.Keys).Except(known).Take(UnknownNamed))
        {
            yield return new(Quote.Short(Find(name)!.Value.Field), "neither model has this parameter", Spelling.Suggest(name, known));
        }

        foreach (var model in new[] { Approximate, Accurate })
        {
            foreach (var name in candidate.Estimate.Keys.Intersect(known).Except(model.Parameters.Select(parameter => parameter.Name)))
            {
                yield return new($"estimate.{name}", $"{model.Name} has no such parameter, so it cannot be inferred", "Move it to fixed.");
            }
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
        var other = Accurate.Parameters.First(parameter => parameter.Name == one.Name);
        var period = one.Period is null || other.Period is null || one.Period == other.Period ? one.Period ?? other.Period : null;
        return new(one.Name, Math.Max(one.Low, other.Low), Math.Min(one.High, other.High), period);
    }
}
