using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Noise.Series;

/// <summary>
/// The filters that whiten steady noise from its past: each sample, less its best prediction from those before it, over the error of
/// that prediction. They are the rows of C^(−1/2) in Cholesky's form, so a series that starts abruptly needs no taper.
/// </summary>
/// <remarks>
/// This is Levinson's recursion, run on the spectrum √S itself (Szegő's form). On the autocovariance it would square the noise's
/// range, which is more than double precision holds for raw LISA data. The order, which is the noise's memory, is measured: it is
/// doubled until the filter follows the density in the band.
/// </remarks>
internal sealed class Predictor
{
    /// <summary>The mean of |ln(S·|W|²)| over the band, at which the filter is long enough.</summary>
    private const double Tolerance = 2e-3;

    private readonly List<double[]> rows = [];

    /// <param name="band">In cycles a sample.</param>
    public Predictor(NoiseSurface noise, double seconds, double stepSeconds, (double Low, double High) band, int mostOrder)
    {
        var (density, knotsHz) = (noise.At(seconds), noise.FrequenciesHz);
        var tolerance = Math.Max(Tolerance, noise.Scatter / 2);
        var (cycles, widths) = Quadrature.Nodes(f => density(f / stepSeconds), Array.ConvertAll(knotsHz, f => f * stepSeconds), mostOrder);
        var weights = Quadrature.InBand(cycles, widths, band);
        var errors = new Errors(cycles, [.. cycles.Zip(widths, (f, width) => Math.Sqrt(density(f / stepSeconds) * width / stepSeconds))]);
        double[] taps = [1];
        while (true)
        {
            var variance = errors.Variance;
            rows.Add(Array.ConvertAll(taps, tap => tap / Math.Sqrt(variance)));
            if (Order == mostOrder || ((Order & (Order - 1)) == 0 && errors.Colouredness(widths, weights) < tolerance))
            {
                break;
            }

            var reflection = errors.Advance(variance);
            double[] longer = [0, .. taps];
            for (var i = 0; i < taps.Length; i++)
            {
                longer[i] += reflection * taps[^(i + 1)];
            }

            taps = longer;
        }
    }

    /// <summary>How many earlier samples the longest filter takes.</summary>
    public int Order => rows.Count - 1;

    /// <summary>The filter for a sample that has this many before it. The sample's own weight comes last.</summary>
    public double[] Row(int earlier) => rows[Math.Min(earlier, Order)];

    /// <summary>W(f) = Σ w_lag·e^(−2πi f·lag) of the longest filter, at frequencies in cycles a sample.</summary>
    [MethodImpl(Compile.HotLoop)]
    public Complex[] Response(int count, Func<int, double> cycles)
    {
        const int Piece = 256;
        var response = new Complex[count];
        double[] cos = new double[Piece], sin = new double[Piece], real = new double[Piece], imaginary = new double[Piece];
        for (var start = 0; start < count; start += Piece)
        {
            for (var i = 0; i < Piece; i++)
            {
                (sin[i], cos[i]) = Math.SinCos(-Math.Tau * cycles(start + i));
            }

            Array.Clear(real);
            Array.Clear(imaginary);
            foreach (var tap in rows[^1])
            {
                for (var i = 0; i < Piece; i += Vector<double>.Count)
                {
                    Vector<double> x = new(real, i), y = new(imaginary, i), c = new(cos, i), s = new(sin, i);
                    (x * c - y * s + new Vector<double>(tap)).CopyTo(real, i);
                    (x * s + y * c).CopyTo(imaginary, i);
                }
            }

            for (var i = 0; i < Math.Min(Piece, count - start); i++)
            {
                response[start + i] = new(real[i], imaginary[i]);
            }
        }

        return response;
    }

    /// <summary>The spectra of the errors of predicting forwards and backwards, on the nodes, as real and imaginary parts.</summary>
    private sealed class Errors(double[] cycles, double[] amplitudes)
    {
        private readonly double[] cos = Array.ConvertAll(cycles, f => Math.Cos(Math.Tau * f));
        private readonly double[] sin = Array.ConvertAll(cycles, f => -Math.Sin(Math.Tau * f));
        private readonly double[] forwardRe = [.. amplitudes], forwardIm = new double[cycles.Length];
        private readonly double[] backwardRe = [.. amplitudes], backwardIm = new double[cycles.Length];

        public double Variance => TensorPrimitives.SumOfSquares<double>(forwardRe) + TensorPrimitives.SumOfSquares<double>(forwardIm);

        public double Colouredness(double[] widths, double[] weights)
        {
            var variance = Variance;
            return Enumerable.Range(0, weights.Length).Where(i => weights[i] > 0).Sum(i =>
                weights[i] * Math.Abs(Math.Log((forwardRe[i] * forwardRe[i] + forwardIm[i] * forwardIm[i]) / (2 * widths[i] * variance))));
        }

        /// <summary>Goes to the next order, and returns its reflection coefficient.</summary>
        [MethodImpl(Compile.HotLoop)]
        public double Advance(double variance)
        {
            for (var i = 0; i < cos.Length; i += Vector<double>.Count)
            {
                Vector<double> x = new(backwardRe, i), y = new(backwardIm, i), c = new(cos, i), s = new(sin, i);
                (x * c - y * s).CopyTo(backwardRe, i);
                (x * s + y * c).CopyTo(backwardIm, i);
            }

            var overlap = TensorPrimitives.Dot<double>(forwardRe, backwardRe) + TensorPrimitives.Dot<double>(forwardIm, backwardIm);
            Mix(forwardRe, backwardRe, -overlap / variance);
            Mix(forwardIm, backwardIm, -overlap / variance);
            return -overlap / variance;
        }

        [MethodImpl(Compile.HotLoop)]
        private static void Mix(double[] forward, double[] backward, double reflection)
        {
            for (var i = 0; i < forward.Length; i += Vector<double>.Count)
            {
                Vector<double> f = new(forward, i), b = new(backward, i);
                (f + reflection * b).CopyTo(forward, i);
                (b + reflection * f).CopyTo(backward, i);
            }
        }
    }
}
