using Wavemend.Inference.Summaries;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Walkers;

/// <summary>One coordinate of a <see cref="TriangularMap"/>: a polynomial for the valley's floor, and the log of its width.</summary>
/// <param name="Terms">Monomials of the earlier standardised z, each as its factors' indices.</param>
/// <param name="LogWidth">Coefficients of <see cref="TriangularMap.WidthFeatures"/>.</param>
internal sealed record MapRow(int[][] Terms, double[] Coefficients, double[] LogWidth);

/// <summary>Straightens a curved posterior: z_k = p_k(z₁ … z_{k−1}) + s_k·y_k, so that y is nearly a unit Gaussian.</summary>
/// <param name="scales">What standardises each z before it enters a polynomial.</param>
internal sealed class TriangularMap(Moments[] scales, MapRow[] rows)
{
    /// <summary>Beyond this many σ there are too few walkers to say how a width changes, so it stays as it is.</summary>
    private const double WidthReach = 3;

    /// <summary>What ln s_k is linear in: 1, each earlier y, and y₁².</summary>
    public static double[] WidthFeatures(double[] y, int k)
    {
        var features = new double[k == 0 ? 1 : k + 2];
        features[0] = 1;
        for (var j = 0; j < k; j++)
        {
            features[j + 1] = Math.Clamp(y[j], -WidthReach, WidthReach);
        }

        if (k > 0)
        {
            features[^1] = features[1] * features[1];
        }

        return features;
    }

    /// <summary>z from y, with ln det ∂z/∂y.</summary>
    public (double[] Z, double LogVolume) Bend(double[] y)
    {
        var z = new double[y.Length];
        return (z, Convert(y, z, (k, floor, width) => z[k] = floor + width * y[k]));
    }

    /// <summary>y from z, with ln det ∂z/∂y.</summary>
    public (double[] Y, double LogVolume) Straighten(double[] z)
    {
        var y = new double[z.Length];
        return (y, Convert(y, z, (k, floor, width) => y[k] = (z[k] - floor) / width));
    }

    private double Convert(double[] y, double[] z, Action<int, double, double> fill)
    {
        var (standard, logVolume) = (new double[z.Length], 0.0);
        for (var k = 0; k < z.Length; k++)
        {
            var floor = 0.0;
            for (var t = 0; t < rows[k].Terms.Length; t++)
            {
                var product = rows[k].Coefficients[t];
                foreach (var j in rows[k].Terms[t])
                {
                    product *= standard[j];
                }

                floor += product;
            }

            var logWidth = rows[k].LogWidth.Dot(WidthFeatures(y, k));
            fill(k, floor, Math.Exp(logWidth));
            standard[k] = scales[k].Standardise(z[k]);
            logVolume += logWidth;
        }

        return logVolume;
    }
}
