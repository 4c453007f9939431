using System.Numerics;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Contracts.Results;
using Wavemend.Faults;
using Wavemend.Inference;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Numerics.Algebra;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Noise;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Planning;

/// <summary>A candidate that has passed every check that needs no data.</summary>
internal sealed record JobPlan(Candidate Candidate, BoundModels Models, IReadOnlyList<FreeParameter> Parameters, IRecipe Recipe)
{
    /// <summary>The candidate's further starts, as points inside the prior.</summary>
    public IReadOnlyList<double[]> OtherStarts { get; private init; } = [];

    public UpstreamSamples? Upstream { get; private init; }

    public required KnownSources KnownSources { get; init; }

    /// <exception cref="InvalidInputException">Lists what is wrong with the models, parameters, priors and recipe.</exception>
    /// <param name="accurate">Takes the place of the catalogue's accurate model.</param>
    public static JobPlan Of(Candidate candidate, ModelCatalogue catalogue, IWaveformModel? accurate = null)
    {
        var faults = new List<InputFault>();
        var models = faults.Gather(() => ModelBinder.Bind(candidate, catalogue, accurate));
        var parameters = (models?.Free ?? []).Select(valid => faults.Gather(() => WithPrior(valid, candidate))!).ToList();
        var recipe = faults.Gather(() => Recipes.Named(candidate.Recipe));
        if (candidate.BuildsOn is not null && recipe is not (null or IBuildsOn))
        {
            faults.Add(new("builds_on", $"the recipe {recipe.Name} cannot build on an earlier job", "Remove it, or use the recipe auto."));
        }

        InvalidInputException.ThrowIfAny([.. faults, .. recipe?.Check(candidate.Settings) ?? []]);
        return new(candidate, models!, parameters, recipe!)
        {
            OtherStarts = FurtherStarts.Points(candidate, parameters),
            KnownSources = new(candidate, catalogue),
        };
    }

    /// <summary>With the samples that the candidate names, if it does.</summary>
    public JobPlan With(DataTable? upstream) => upstream is null
        ? this
        : this with { Upstream = SampleTables.Read(upstream, Parameters) with { LogBayesFactor = Candidate.UpstreamLogBayesFactor } };

    /// <summary>All of the provenance but the data and the device.</summary>
    public Provenance Provenance(SignalLayout layout) => new()
    {
        Recipe = Recipe.Name,
        Seed = Candidate.Seed,
        Approximate = Models.Approximate.Provenance(layout),
        Accurate = Models.Accurate.Provenance(layout),
        BuildsOn = Candidate.BuildsOn,
        Subtracted = Candidate.Subtract.Count == 0 ? null : Candidate.Subtract.Count,
        Fixed = Candidate.Fixed,
        CandidateSha256 = Candidate.Sha256(),
    };

    /// <summary>The data as this candidate analyses them.</summary>
    /// <exception cref="InvalidInputException">The table is at fault, or does not suit the candidate.</exception>
    /// <param name="noise">The table that the candidate only names, if it does.</param>
    public Observation Observe(DataTable table, NoiseChoice? noise = null)
    {
        Complex[] Expected(SignalLayout layout) => ExpectedSignal(Models.Approximate.For(layout), layout);

        return Observation.From(
            KnownSources.TakenFrom(table), Candidate with { Noise = noise ?? Candidate.Noise }, Expected, [KnownSources.SumOn, Expected]);
    }

    /// <summary>Joins the plan with its data, after all the checks that need both. A job comes here once, when it starts.</summary>
    /// <exception cref="InvalidInputException">The data do not suit the models or the noise density.</exception>
    public AssembledJob Admit(Observation observation)
    {
        Models.CheckObservable(observation.Observable);
        var faults = new List<InputFault>();
        var approximate = faults.Gather(() => Models.Approximate.CheckedFor(observation.Layout));
        var accurate = faults.Gather(() => Models.Accurate.CheckedFor(observation.Layout));
        InvalidInputException.ThrowIfAny(faults);
        NoiseCheck.Require(observation, () => ExpectedSignal(approximate!, observation.Layout));
        return Assemble(observation, approximate!, accurate!);
    }

    /// <summary>The same for data that were admitted before. A model is prepared only if it is called.</summary>
    public AssembledJob Assemble(Observation observation) =>
        Assemble(observation, Models.Approximate.For(observation.Layout), Models.Accurate.For(observation.Layout));

    private AssembledJob Assemble(Observation observation, IWaveformGenerator approximate, IWaveformGenerator accurate)
    {
        var (record, layout) = (DataSummary.Of(observation, Candidate), observation.Layout);
        var templates = new TemplateFamily(Parameters, approximate, observation.Data.Grid, observation.Whitening);
        var job = new Job(templates, observation.WhitenedData(), Models.Estimate, Candidate.Settings)
        {
            OtherStarts = OtherStarts,
            Upstream = Upstream,
        };
        return new(this, job, accurate, layout)
        {
            Data = new(() => record with { TaperCost = CostOfTaper(templates.Whitening, layout) }),
        };
    }

    private TaperCost? CostOfTaper(IWhitening whitening, SignalLayout layout)
    {
        double Snr(SignalLayout seen) => whitening.Whiten(ExpectedSignal(Models.Approximate.For(seen), seen)).Norm;
        var without = layout.Sampling?.TaperFraction > 0 ? Snr(layout with { Sampling = layout.Sampling with { TaperFraction = 0 } }) : 0;
        return without > 0 ? new(Snr(layout), without) : null;
    }

    /// <summary>The approximate waveform at the estimate. If there is none, a later step will say so, and the data stand alone.</summary>
    private Complex[] ExpectedSignal(IWaveformGenerator approximate, SignalLayout layout)
    {
        var signal = new Complex[layout.SpectrumLength];
        try
        {
            approximate.Generate(Models.Estimate, signal);
        }
        catch (Exception fault) when (fault is WaveformException or InvalidInputException)
        {
            Array.Clear(signal);
        }

        return signal;
    }

    private static FreeParameter WithPrior(ModelParameter valid, Candidate candidate)
    {
        var choice = candidate.Priors.GetValueOrDefault(valid.Name) ?? (double.IsFinite(valid.High - valid.Low)
            ? new PriorChoice(PriorKind.Flat, [valid.Low, valid.High])
            : throw new InvalidInputException(
                $"priors.{valid.Name}",
                "the valid range is infinite, so there is no flat prior over it",
                "Give one, such as {\"uniform\": [low, high]}."));
        return new(valid, choice.Within(valid, candidate.Estimate[valid.Name]));
    }
}
