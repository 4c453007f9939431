using MathNet.Numerics.Statistics;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Checks;

/// <summary>How well a corrected model foresaw accurate calls that it had not learned from.</summary>
/// <remarks>A Gaussian process's own error estimate is no substitute: it passes about half of the models that this refuses.</remarks>
/// <param name="Waveform">The rms of |H − h|.</param>
/// <param name="Likelihood">The standard deviation of the error in ln L. A constant error changes no posterior.</param>
/// <param name="Calls">How many calls were compared.</param>
internal sealed record HeldOutError(double Waveform, double Likelihood, int Calls)
{
    /// <summary>
    /// For both errors. It is met at the least known points, so typical errors are far smaller, and smaller still after retraining.
    /// </summary>
    private const double Limit = 0.25;

    public static HeldOutError None { get; } = new(double.NaN, double.NaN, 0);

    /// <summary>The most variance that the model may claim: it was not measured to be worse, even where it knew least.</summary>
    public double VarianceCap => Calls == 0 ? 1 : Math.Min(Waveform * Waveform / 2, 1);

    /// <summary>Whether the model is good enough that a large misfit to the data cannot be its fault.</summary>
    public bool IsSmall => Waveform < 1;

    /// <summary>The mean error in ln L, which moves mass between peaks. Null if the first release measured the others.</summary>
    public double? Offset { get; init; }

    public Finding HeightFinding => new(
        new SelfCheck(
            "height_error",
            Math.Abs(Offset ?? double.NaN),
            Limit,
            "The mean error in the log-likelihood at those calls, which would misweigh one peak against another."),
        Offset is null ? Untested : $"The peak's height at held-out accurate calls was off by {Offset:G2}, and the limit is ±{Limit}.");

    public IReadOnlyList<Finding> Findings =>
    [
        new(
            new SelfCheck(
                "waveform_error",
                Waveform,
                Limit,
                "How far the corrected waveform was from accurate calls that it had not seen, in units of the noise."),
            Calls == 0 ? Untested : $"The corrected waveform missed held-out accurate calls by {Waveform:G2}, and the limit is {Limit}."),
        new(
            new SelfCheck("likelihood_error", Likelihood, Limit, "The scatter of the error in the log-likelihood at those calls."),
            Calls == 0 ? Untested
            : double.IsNaN(Likelihood) ? $"Only {Calls} of the last held-out calls gave a waveform, which is too few for a test."
            : $"The log-likelihood at held-out accurate calls was off by {Likelihood:G2}, and the limit is {Limit}."),
    ];

    private static string Untested => "The correction was not tested on held-out calls.";

    /// <param name="calls">Each call's point, and its whitened waveform.</param>
    /// <param name="needed">Fewer calls than this measure no scatter, and so cannot pass.</param>
    public static HeldOutError Measure(
        CorrectedModel model, double[] data, IEnumerable<(double[] Point, double[] Waveform)> calls, int needed)
    {
        var errors = Threads.Map([.. calls], call =>
        {
            var predicted = model.Predict(call.Point).Waveform;
            var error = (
                Power: predicted.SquaredDistanceTo(call.Waveform),
                LogLikelihood: (data.SquaredDistanceTo(predicted) - data.SquaredDistanceTo(call.Waveform)) / 2);
            model.Space.Approximate.Spares.Return(predicted);
            return error;
        });
        return new(
            Math.Sqrt(errors.Select(error => error.Power).Mean()),
            errors.Length < needed ? double.NaN : errors.Select(error => error.LogLikelihood).StandardDeviation(),
            errors.Length)
        {
            Offset = errors.Select(error => error.LogLikelihood).Mean(),
        };
    }

    /// <summary>A few calls can show that a correction is worse than a whole batch found it, but not that it is better.</summary>
    public HeldOutError AtLeast(HeldOutError batch) =>
        this with { Waveform = Math.Max(Waveform, batch.Waveform), Likelihood = Math.Max(Likelihood, batch.Likelihood) };

    public static HeldOutError From(double[] row) => new(row[0], row[1], (int)row[2]) { Offset = row.Length > 3 ? row[3] : null };

    public double[] ToRow() => Offset is { } offset ? [Waveform, Likelihood, Calls, offset] : [Waveform, Likelihood, Calls];
}
