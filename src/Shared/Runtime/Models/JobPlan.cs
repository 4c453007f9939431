using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Waveforms.Input;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Models;

/// <summary>All that Train and Evaluate need.</summary>
/// <param name="Accurate">The accurate model as a function of the job's parameters.</param>
internal sealed record AssembledJob(JobPlan Plan, Job Job, IWaveformGenerator Accurate);

/// <summary>A candidate that has passed every check that needs no data.</summary>
internal sealed record JobPlan(Candidate Candidate, ModelPair Models, IReadOnlyList<FreeParameter> Parameters, IRecipe Recipe)
{
    /// <exception cref="InvalidInputException">Lists what is wrong with the models, parameters, priors and recipe.</exception>
    public static JobPlan Of(Candidate candidate, ModelCatalogue catalogue)
    {
        var faults = new List<InputFault>();
        var models = faults.Gather(() => new ModelPair(candidate, catalogue));
        var parameters = (models?.Free ?? []).Select(valid => faults.Gather(() => WithPrior(valid, candidate))!).ToList();
        var recipe = faults.Gather(() => Recipes.Named(candidate.Recipe));
        InvalidInputException.ThrowIfAny([.. faults, .. recipe?.Check(candidate.Settings) ?? []]);
        return new(candidate, models!, parameters, recipe!);
    }

    public TemplateFamily Templates(FrequencyGrid grid, IReadOnlyList<string> channels, double[] noiseDensities, TimeSampling? sampling) =>
        new(Parameters, Models.PrepareApproximate(grid, channels, sampling), grid, noiseDensities);

    /// <exception cref="InvalidInputException">The data do not suit the models.</exception>
    public AssembledJob Assemble(Observation observation)
    {
        Models.CheckObservable(observation.Observable);
        var (grid, channels, _) = observation.Data;
        var faults = new List<InputFault>();
        var templates = faults.Gather(() => Templates(grid, channels, observation.NoiseDensities, observation.Sampling));
        var accurate = faults.Gather(() => Models.PrepareAccurate(grid, channels, observation.Sampling));
        InvalidInputException.ThrowIfAny(faults);
        return new(this, new(templates!, observation.Data, Candidate.Settings), accurate!);
    }

    private static FreeParameter WithPrior(ModelParameter valid, Candidate candidate)
    {
        var choice = candidate.Priors.GetValueOrDefault(valid.Name) ?? (double.IsFinite(valid.High - valid.Low)
            ? new PriorChoice(PriorChoice.Uniform, valid.Low, valid.High)
            : throw new InvalidInputException(
                $"priors.{valid.Name}", "the valid range is infinite, so there is no flat prior over it", "Give one, such as {\"uniform\": [low, high]}."));
        var estimate = candidate.Estimate[valid.Name];
        return new(valid, estimate, choice.Within(valid, estimate));
    }
}
