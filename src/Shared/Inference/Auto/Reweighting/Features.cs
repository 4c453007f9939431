using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Priors;
using Wavemend.Inference.Summaries;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Reweighting;

/// <summary>Some parameters as a process's inputs: each periodic one as its sine and cosine, and all in the posterior's widths.</summary>
/// <param name="Periods">Of each of those parameters, or 0.</param>
internal sealed record Features(int[] Indices, double[] Periods, double[] Means, double[] Sigmas)
{
    /// <param name="members">Equally weighted points of the posterior.</param>
    public static Features Of(ParameterSpace parameters, IEnumerable<int> indices, IReadOnlyList<double[]> members)
    {
        double PeriodOf(int j) => parameters.Parameters[j].Prior is PeriodicPrior prior ? prior.High - prior.Low : 0;
        var raw = new Features([.. indices], [.. indices.Select(PeriodOf)], [], []);
        var moments = Array.ConvertAll(members.Select(raw.Raw).ToArray().Columns(), Moments.Of);
        return raw with
        {
            Means = [.. moments.Select(one => one.Mean)],
            Sigmas = [.. moments.Select(one => one.Sigma > 0 ? one.Sigma : 1)],
        };
    }

    public static Features From(NamedArrays arrays) =>
        new([.. arrays.Row("indices").Select(j => (int)j)], arrays.Row("periods"), arrays.Row("means"), arrays.Row("sigmas"));

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("indices", Array.ConvertAll(Indices, j => (double)j)).Add("periods", Periods).Add("means", Means).Add("sigmas", Sigmas);

    public double[] At(double[] point) => (Raw(point) - Means) / Sigmas;

    private static double[] Raw(double value, double period) =>
        period > 0 ? [Math.Sin(Math.Tau * value / period), Math.Cos(Math.Tau * value / period)] : [value];

    private double[] Raw(double[] point) => [.. Indices.SelectMany((j, k) => Raw(point[j], Periods[k]))];
}
