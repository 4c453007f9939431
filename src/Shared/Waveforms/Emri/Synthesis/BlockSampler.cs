using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Vectors;
using static Wavemend.Waveforms.Emri.Synthesis.Block;

namespace Wavemend.Waveforms.Emri.Synthesis;

/// <summary>The fast parts of a waveform: turns a <see cref="Block"/> into samples of both channels.</summary>
/// <remarks>
/// The quadrupole of Barack and Cutler (2004), with its angles multiplied out: h₊ + ih× = ½U₋²W + ½U₊²W* + U₀²C, where
/// W = e^(2iγ) Σ (a_n cos x_n + ib_n sin x_n) and C = Σ c_n cos x_n. A pass band weights the terms of W, W* and C apart, so
/// that the samples are complex. Nothing accumulates from one sample to the next.
/// </remarks>
internal readonly ref struct BlockSampler<T>()
    where T : unmanaged, ILanes<T>
{
    /// <summary>Samples go through each stage in runs of this many, so that the rows below stay in the first-level cache.</summary>
    private const int RunSamples = 256;

    private const int Rows = 5;

    private readonly LaneSeries<T> scratch = new(Rows * RunSamples);

    /// <summary>Fills whole vectors with the samples at x = start, start + spacing and so on.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Sample(Block block, double start, double spacing, Span<ComplexLanes<T>> first, Span<ComplexLanes<T>> second)
    {
        // Each stage overwrites the rows that it reads.
        Span<ComplexLanes<T>> a = Row(0), b = Row(1), c = Row(2), plane = Row(3);
        var points = MemoryMarshal.Cast<ComplexLanes<T>, T>(Row(4));
        for (var done = 0; done < first.Length; done += a.Length)
        {
            var x = points[..Math.Min(a.Length, first.Length - done)];
            var index = T.Indices + (double)(done * T.Count);
            for (var i = 0; i < x.Length; i++, index += (double)T.Count)
            {
                x[i] = T.MultiplyAdd(index, spacing, start);
            }

            Phasors.Fill<T>(block.Shared, x, a);
            Phasors.Fill<T>(block.Radial, x, b);
            Phasors.Fill<T>(block.Periapsis, x, c);
            Phasors.Fill<T>(block.Plane, x, plane);
            SumHarmonics(block.Terms, x, a, b, c);
            Polarise(block, x, plane, a, b, c);
            Respond(block[Slow.FirstReal], block[Slow.FirstImaginary], x, a, b, first[done..]);
            Respond(block[Slow.SecondReal], block[Slow.SecondImaginary], x, a, b, second[done..]);
        }
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Replaces the shared, radial and periapsis phasors by Re W, Im W and C.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void SumHarmonics(
        ReadOnlySpan<Term> terms, ReadOnlySpan<T> x, Span<ComplexLanes<T>> a, Span<ComplexLanes<T>> b, Span<ComplexLanes<T>> c)
    {
        for (var i = 0; i < x.Length; i++)
        {
            var point = x[i];
            ComplexLanes<T> harmonic = a[i], radial = b[i], w = default, conjugateW = default, breathing = default;
            var n = 0;
            foreach (ref readonly var term in terms)
            {
                for (; n < term.Harmonic; n++)
                {
                    harmonic *= radial;
                }

                var amplitude = new Cubic<T>(term.Amplitude).At(point);
                var phasor = new ComplexLanes<T>(harmonic.Re, term.IsConjugate ? 0.0 - harmonic.Im : harmonic.Im);
                if (term.Sum == HarmonicSum.W)
                {
                    w = w.Plus(amplitude, phasor);
                }
                else if (term.Sum == HarmonicSum.C)
                {
                    breathing = breathing.Plus(amplitude, phasor);
                }
                else
                {
                    conjugateW = conjugateW.Plus(amplitude, phasor);
                }
            }

            var periapsis = c[i];
            w *= periapsis;
            conjugateW = conjugateW.TimesConjugate(periapsis);
            a[i] = w + conjugateW;
            b[i] = new(w.Im - conjugateW.Im, conjugateW.Re - w.Re);
            c[i] = breathing;
        }
    }

    /// <summary>Replaces Re W and Im W, in <paramref name="a"/> and <paramref name="b"/>, by h₊ and h×.</summary>
    /// <remarks>
    /// U± = u ± v, with u = cos δ − iσ sin δ and v = ρs + Yσ cos δ − iY sin δ, and U₀ = Yρ − σs cos δ + is sin δ.
    /// So h₊ + ih× = (u² + v²)·Re W − 2iuv·Im W + U₀²C.
    /// </remarks>
    [MethodImpl(Compile.HotLoop)]
    private static void Polarise(
        Block block, ReadOnlySpan<T> x,
        Span<ComplexLanes<T>> plane, Span<ComplexLanes<T>> a, Span<ComplexLanes<T>> b, Span<ComplexLanes<T>> c)
    {
        T sigma = block.Sightline.SpinCosine, minusSigma = -block.Sightline.SpinCosine, rho = block.Sightline.SpinSine;
        Cubic<T> tiltCosine = new(block[Slow.TiltCosine]), tiltSine = new(block[Slow.TiltSine]);
        for (var i = 0; i < x.Length; i++)
        {
            T y = tiltCosine.At(x[i]), s = tiltSine.At(x[i]), cos = plane[i].Re, sin = plane[i].Im;
            var sigmaCos = sigma * cos;
            var u = new ComplexLanes<T>(cos, minusSigma * sin);
            var v = new ComplexLanes<T>(T.MultiplyAdd(y, sigmaCos, rho * s), (0.0 - y) * sin);
            var zero = new ComplexLanes<T>(T.MultiplySubtract(s, sigmaCos, y * rho), s * sin).Square();
            var squares = u.Square() + v.Square();
            var product = (u + u) * v;
            ComplexLanes<T> real = a[i], imaginary = b[i], breathing = c[i];
            a[i] = (squares.Re * real).Plus(product.Im, imaginary).Plus(zero.Re, breathing);
            b[i] = (squares.Im * real).Minus(product.Re, imaginary).Plus(zero.Im, breathing);
        }
    }

    /// <summary>Re(G·(h₊ + ih×)) = Re G·h₊ − Im G·h×.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void Respond(
        in Cubic gRe, in Cubic gIm, ReadOnlySpan<T> x,
        Span<ComplexLanes<T>> plus, Span<ComplexLanes<T>> cross, Span<ComplexLanes<T>> channel)
    {
        Cubic<T> real = new(gRe), imaginary = new(gIm);
        for (var i = 0; i < x.Length; i++)
        {
            channel[i] = (real.At(x[i]) * plus[i]).Minus(imaginary.At(x[i]), cross[i]);
        }
    }

    private Span<ComplexLanes<T>> Row(int index) => scratch.Vectors.Slice(index * RunSamples / T.Count, RunSamples / T.Count);
}
