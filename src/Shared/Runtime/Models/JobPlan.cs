using System.Numerics;
using System.Security.Cryptography;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Contracts.Results;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Waveforms.Input;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Models;

/// <summary>A candidate that has passed every check that needs no data.</summary>
internal sealed record JobPlan(Candidate Candidate, ModelPair Models, IReadOnlyList<FreeParameter> Parameters, IRecipe Recipe)
{
    /// <summary>All of the provenance but the data and the device.</summary>
    public Provenance Provenance => new()
    {
        Recipe = Recipe.Name,
        Seed = Candidate.Seed,
        Approximate = new(Models.Approximate.Name, Models.Approximate.Version, Candidate.Approximate.Options),
        Accurate = new(Models.Accurate.Name, Models.Accurate.Version, Candidate.Accurate.Options),
        Fixed = Candidate.Fixed,
        CandidateSha256 = Convert.ToHexStringLower(SHA256.HashData(Candidate.ToJson())),
    };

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

    /// <exception cref="InvalidInputException">The data do not suit the models or the noise density.</exception>
    public AssembledJob Assemble(Observation observation)
    {
        Models.CheckObservable(observation.Observable);
        var (grid, channels, _) = observation.Data;
        var faults = new List<InputFault>();
        var templates = faults.Gather(() => Templates(grid, channels, observation.NoiseDensities, observation.Sampling));
        var accurate = faults.Gather(() => Models.PrepareAccurate(grid, channels, observation.Sampling));
        InvalidInputException.ThrowIfAny(faults);
        NoiseCheck.Require(observation, () => ExpectedSignal(templates!));
        return new(this, new(templates!, observation.Data, Candidate.Settings), accurate!);
    }

    /// <summary>The approximate waveform at the estimate. If there is none, the recipe will say so, and the data stand alone.</summary>
    private static Complex[] ExpectedSignal(TemplateFamily templates)
    {
        var signal = new Complex[templates.NoiseDensities.Length];
        try
        {
            templates.Approximate.Generate([.. templates.Parameters.Select(parameter => parameter.Estimate)], signal);
        }
        catch (WaveformException)
        {
            Array.Clear(signal);
        }

        return signal;
    }

    private static FreeParameter WithPrior(ModelParameter valid, Candidate candidate)
    {
        var choice = candidate.Priors.GetValueOrDefault(valid.Name) ?? (double.IsFinite(valid.High - valid.Low)
            ? new PriorChoice(PriorKind.Flat, valid.Low, valid.High)
            : throw new InvalidInputException(
                $"priors.{valid.Name}",
                "the valid range is infinite, so there is no flat prior over it",
                "Give one, such as {\"uniform\": [low, high]}."));
        var estimate = candidate.Estimate[valid.Name];
        return new(valid, estimate, choice.Within(valid, estimate));
    }
}
