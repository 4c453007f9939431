using Wavemend.Inference.Priors;

namespace Wavemend.Inference.Summaries;

/// <summary>Joins the two halves of a posterior that wraps round the ends of a periodic prior.</summary>
internal static class Unwrapping
{
    /// <summary>A new cut must narrow the samples to this fraction. A posterior that fills the period keeps the prior's own ends.</summary>
    private const double WorthwhileNarrowing = 0.9;

    /// <summary>The places at which a period with several lobes may be cut. Eight equal lobes leave eight between each two.</summary>
    private const int Cuts = 64;

    /// <summary>A cut is in a valley if it has at most this many times the samples near it that the emptiest cut has.</summary>
    private const int ValleyDepth = 2;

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

    /// <summary>
    /// The middle of the period in which samples with several lobes are best shown. Its ends lie in a valley between lobes: the prior's
    /// own ends if they will do, else those that leave the samples narrowest. The samples' median lies inside the prior.
    /// </summary>
    /// <param name="others">Further samples, whose lobes are not to be split either.</param>
    public static double CentreOfLobes(Prior prior, double[] values, double[] others)
    {
        var (middle, period) = ((prior.Low + prior.High) / 2, prior.High - prior.Low);
        if (prior is not PeriodicPrior)
        {
            return middle;
        }

        double[] all = [.. values, .. others];
        var counts = new int[Cuts];
        foreach (var value in all)
        {
            counts[Math.Clamp((int)((value - prior.Low) / period * Cuts), 0, Cuts - 1)]++;
        }

        int Near(int cut) => counts[cut] + counts[(cut + Cuts - 1) % Cuts];
        double Centre(int cut) => middle + period * cut / Cuts;
        double[] Around(double[] samples, int cut) => Array.ConvertAll(samples, value => Nearest(prior, value, Centre(cut)));

        var emptiest = Enumerable.Range(0, Cuts).Min(Near);
        var best = Enumerable.Range(0, Cuts).Where(cut => Near(cut) <= ValleyDepth * emptiest)
            .MinBy(cut => Moments.Of(Around(all, cut)).Sigma * (cut == 0 ? WorthwhileNarrowing : 1));
        return Centre(best) + WholePeriods(prior, middle - Marginal.Of(Around(values, best)).Median);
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
