using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;

namespace Wavemend.Waveforms.Emri.Orbits;

/// <summary>A polynomial of degree eight on [−1, 1]. Element k is the coefficient of x^k.</summary>
[InlineArray(Degree + 1)]
internal struct Octic
{
    public const int Degree = 8;

    private double constant;

    [MethodImpl(Compile.HotLoop)]
    public readonly double At(double x)
    {
        var square = x * x;
        return this[0] + square * (this[2] + square * (this[4] + square * (this[6] + square * this[8])))
            + x * (this[1] + square * (this[3] + square * (this[5] + square * this[7])));
    }

    /// <summary>The derivative, times a factor.</summary>
    public readonly Octic Slope(double factor)
    {
        Octic slope = default;
        for (var k = 1; k <= Degree; k++)
        {
            slope[k - 1] = factor * k * this[k];
        }

        return slope;
    }

    /// <summary>The same polynomial as a function of (x − centre)/halfWidth.</summary>
    [MethodImpl(Compile.HotLoop)]
    public readonly Octic Zoom(double centre, double halfWidth)
    {
        var zoomed = this;
        var scale = 1.0;
        for (var k = 0; k <= Degree; k++, scale *= halfWidth)
        {
            for (var j = Degree - 1; j >= k; j--)
            {
                zoomed[j] += centre * zoomed[j + 1];
            }

            zoomed[k] *= scale;
        }

        return zoomed;
    }
}
