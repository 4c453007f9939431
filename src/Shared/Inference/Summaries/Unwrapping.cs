using Wavemend.Inference.Priors;

namespace Wavemend.Inference.Summaries;

/// <summary>Joins the two halves of a posterior that wraps round the ends of a periodic prior.</summary>
internal static class Unwrapping
{
    /// <summary>A new cut must narrow the samples to this fraction. A posterior that fills the period keeps the prior's own ends.</summary>
    private const double WorthwhileNarrowing = 0.9;

    /// <summary>The samples in one piece. They may then pass an end of the prior, but their median lies inside it.</summary>
    public static double[] Join(Prior prior, double[] values)
    {
        if (prior is not PeriodicPrior)
        {
            return values;
        }

        var radians = Math.Tau / (prior.High - prior.Low);
        var (sines, cosines) = (values.Sum(value => Math.Sin(radians * value)), values.Sum(value => Math.Cos(radians * value)));
        var circularMean = Math.Atan2(sines, cosines) / radians;
        var joined = Array.ConvertAll(values, value => Nearest(prior, value, circularMean));
        return Moments.Of(joined).Sigma < WorthwhileNarrowing * Moments.Of(values).Sigma
            ? MoveNear(prior, joined, (prior.Low + prior.High) / 2)
            : values;
    }

    /// <summary>Moves all samples by whole periods, so that their median is as near as it can be to the target.</summary>
    public static double[] MoveNear(Prior prior, double[] values, double target)
    {
        var move = WholePeriods(prior, target - Marginal.Of(values).Median);
        return Array.ConvertAll(values, value => value + move);
    }

    /// <summary>Of all values that mean the same as this one, the nearest to the target.</summary>
    public static double Nearest(Prior prior, double value, double target) => value + WholePeriods(prior, target - value);

    private static double WholePeriods(Prior prior, double distance) =>
        prior is PeriodicPrior ? Math.Round(distance / (prior.High - prior.Low)) * (prior.High - prior.Low) : 0;
}
