using MathNet.Numerics.Statistics;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Summaries;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Inheriting;

/// <summary>A whole batch of held-out calls that an earlier job's correction passed, and the posterior on which it lay.</summary>
/// <remarks>It is handed down unchanged until a job makes a whole batch again, so many small moves add up.</remarks>
internal sealed record PassedTest(HeldOutError Error, StoredPeak Peak, IReadOnlyList<double[]> Population)
{
    /// <summary>In σ: a move of 1, and twice the noise of comparing two populations.</summary>
    private const double MaxMove = 1.5;

    /// <summary>In the log of a width. Errors grow as the noise falls, so a test in much more noise says little.</summary>
    private const double MaxNarrowing = 0.4;

    private const double Tail = 0.05;

    /// <summary>Null if the correction has passed no batch.</summary>
    public static PassedTest? Of(TrainedState state) =>
        !state.HeldOut.Findings.All(finding => finding.Check.Passed) || state.Tested is null
            ? null
            : state.EarlierTest ?? new(state.HeldOut, state.Peak, state.Tested.Population);

    public static PassedTest? From(NamedArrays arrays) => arrays.Has("error")
        ? new(HeldOutError.From(arrays.Row("error")), StoredPeak.From(arrays.Part("peak")), arrays.Rows("population"))
        : null;

    public NamedArrays ToArrays() =>
        new NamedArrays().Add("error", Error.ToRow()).Add("peak", Peak.ToArrays()).Add("population", Population);

    /// <summary>Whether a posterior lies within about a σ of the tested one, in its best waveform and in every parameter's tails.</summary>
    public bool Covers(CorrectedModel model, Peak peak, IReadOnlyList<double[]> population) =>
        model.Predict(Peak.Centre).Waveform.DistanceTo(peak.Waveform) < MaxMove
        && Peak.Frame.LogVolume - peak.Frame.LogVolume < MaxNarrowing * peak.Frame.Dimension
        && Population.Columns().Zip(population.Columns()).All(column =>
        {
            var (was, now) = column;
            var reach = MaxMove * Moments.Of(was).Sigma;
            return now.Quantile(Tail) > was.Quantile(Tail) - reach && now.Quantile(1 - Tail) < was.Quantile(1 - Tail) + reach;
        });
}
