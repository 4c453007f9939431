using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Charts;
using Wavemend.Inference.Sampling.Mixtures;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Auto;

/// <summary>What the sampling of one peak must know of the rest of the posterior.</summary>
/// <param name="Territory">Whether a point is this peak's own. Null if no other peak is near.</param>
/// <param name="TouchesAnother">Whether it shares a valley that holds mass with another peak.</param>
/// <param name="IsAlone">Whether it is the only peak that matters, so that its height does not.</param>
/// <param name="IsBest">Whether it fits the data best. A lesser peak is expected to leave some signal in them.</param>
internal sealed record Surroundings(Outline Outline, Func<double[], bool>? Territory, bool TouchesAnother, bool IsAlone, bool IsBest);

/// <summary>The sampling half of the recipe for one peak: look at its posterior, then place more calls or draw its samples.</summary>
/// <remarks>Making one draws a population.</remarks>
internal sealed class PeakEvaluation
{
    private readonly TrainedState state;
    private readonly Surroundings surroundings;
    private readonly CorrectedModel model;
    private readonly double[] data;
    private readonly Lazy<Finding[]> ofFit;
    private readonly PosteriorSampler sampler;
    private readonly Draws population;
    private readonly Finding[] learning;

    /// <summary>Whether its mass may lie where a sampler that starts at the peak would not go.</summary>
    private readonly bool hasTails;

    /// <exception cref="JobFailedException">The peak cannot be sampled.</exception>
    public PeakEvaluation(WaveformSpace space, Job job, TrainedState state, Surroundings surroundings, RandomStream random)
    {
        (data, this.state, this.surroundings) = (job.Data, state, surroundings);
        model = new CorrectedModel(space, state.Correction);
        Peak = Peak.At(model, state.Peak.Centre, state.Peak.Frame);
        ofFit = new(() => surroundings.IsBest ? [PeakCheck.Of(model, data, Peak, state.HeldOut.IsSmall)] : []);
        var outline = surroundings.Outline;
        hasTails = surroundings.TouchesAnother || outline.IsWide || outline.IsBlindTo(Peak.Frame, space.Parameters);
        Site = ChartSite.Near(space, state.Correction.Twin(Peak.Centre), state.Correction.TwinFrame, state.Tested?.Chart);
        sampler = new PosteriorSampler(() => Site.Open(space, data, job.Settings.Seed), random, outline, hasTails)
        {
            IsTooThin = state is { PeakMoved: <= Peak.ReusableMove, Tested.IsTooThin: true },
        };
        population = Explained(() => sampler.Population(PosteriorWith(varianceCap: 0), CarriedPopulation()));

        var drift = MeasureDrift();
        Finding[] ofHeight = surroundings.IsAlone ? [] : [state.HeldOut.HeightFinding];
        learning = [.. state.HeldOut.Findings, .. ofHeight, Drift.AfterLearning(drift)];

        // A tail can fall to a peak after its last batch, when the neighbour that held it proves to be a copy.
        var isTailTested = outline.HasOutpostsReachedBy([.. state.Twins.Select(twin => twin.Point)]);

        // Once the correction is good, more calls cannot mend a peak that does not fit the data.
        IsSettled = (isTailTested && learning.All(finding => finding.Check.Passed))
            || (state.HeldOut.IsSmall && drift is not null && Misfits.Any());
    }

    public Peak Peak { get; }

    public ChartSite Site { get; }

    /// <summary>Whether sampling it has use for an outline.</summary>
    public bool UsesOutline => hasTails || population.Sampler == MixtureSampler.Name;

    /// <summary>Whether more accurate calls would change nothing.</summary>
    public bool IsSettled { get; }

    /// <summary>All that is known before the samples are drawn.</summary>
    public IReadOnlyList<Finding> Findings => [.. ofFit.Value, .. learning];

    public string EdgeHint => EdgeCheck.Hint(model.Space.Parameters, Peak.Centre, Peak.Frame);

    private IEnumerable<Finding> Misfits => ofFit.Value.Where(finding => !finding.Check.Passed);

    /// <summary>The points of the next batch with their spares, and the posterior that they will test.</summary>
    public (double[][] Points, SampledPosterior Tested) NextBatch()
    {
        double[][] outposts = [.. surroundings.Outline.Outposts.Select(at => surroundings.Outline.Placed(at, model).Point)];
        var isCovered = state.HeldOut.Calls == 0 && outposts.Length == 0
            && state.EarlierTest?.Covers(model, Peak, population.Points) == true;
        return (
            isCovered
                ? CallPlacement.TopUp(state.Correction, population, state.Twins.Select(twin => twin.Point))
                : CallPlacement.Choose(state.Correction, population, outposts),
            new(Site, population.Points, [.. population.Points.Select(state.Correction.Twin)]) { IsTooThin = sampler.IsTooThin });
    }

    /// <summary>The corrected model's best fit, as the user's data would hold it.</summary>
    public BestFit BestFit() => new(model.Space.Parameters.ForUser(Peak.Centre), model.Spectrum(Peak.Centre));

    /// <summary>The samples, with every check on them.</summary>
    /// <param name="thorough">False gives samples that are only good enough to plot.</param>
    public Draws Draw(int count, bool thorough) => Explained(() =>
    {
        var posterior = PosteriorWith(state.HeldOut.VarianceCap);
        var draws = thorough ? sampler.Thorough(posterior, count, population.Points) : sampler.Rough(posterior, count, population.Points);

        // A mixture proposes along the whole outline, past the valid range's edge and the cell's rim, so it loses nothing there.
        Finding[] ofReach = draws.Sampler == MixtureSampler.Name
            ? [SeamCheck.Of(posterior, draws.Points, keptInCell: false)]
            :
            [
                EdgeCheck.OfTwins(model, draws.Points),
                SeamCheck.Of(posterior, draws.Points),
                TailCheck.Of(surroundings.Outline, posterior, draws.Points),
            ];
        return draws with
        {
            Findings = [.. draws.Findings, .. ofReach],
            LogLikelihoods = [.. draws.Points.Zip(draws.LogDensities, posterior.LogLikelihood)],
        };
    });

    private Posterior PosteriorWith(double varianceCap) =>
        new(model, data, Peak, Posterior.NoiseCorrected(varianceCap)) { Territory = surroundings.Territory };

    /// <summary>The last population, each member moved so that it keeps its twin.</summary>
    private double[][]? CarriedPopulation() => state is { PeakMoved: <= Peak.ReusableMove, Tested: { } tested }
        ? [.. tested.Population.Zip(tested.Twins, (point, twin) => twin - state.Correction.Shift(point))]
        : null;

    private double? MeasureDrift() => state is not { PeakMoved: not null, Tested: { } tested } ? null
        : hasTails ? Drift.BetweenRanks(tested.Population, population.Points)
        : Drift.Between(tested.Population, population.Points);

    /// <summary>Adds the likely causes to the reason of a step that fails.</summary>
    private T Explained<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception fault) when (fault is JobFailedException or WaveformException)
        {
            string[] sentences = [fault.Message, .. Misfits.Select(finding => finding.Complaint), EdgeHint];
            throw new JobFailedException(string.Join(' ', sentences.Where(text => text.Length > 0)), fault);
        }
    }
}
