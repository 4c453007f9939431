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
    /// <summary>Samples go through each stage in runs of this many, so that all the rows below stay in the first-level cache.</summary>
    private const int RunSamples = 160;

    private readonly LaneSeries<T> scratch = new((int)Row.Count * RunSamples);

    private enum Row
    {
        W,
        ConjugateW,
        C,
        Harmonic,
        Phasor,
        Points,
        Count,
    }

    private static int RunVectors => RunSamples / T.Count;

    /// <summary>Fills whole vectors with the samples at x = start, start + spacing and so on.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Sample(Block block, double start, double spacing, Span<ComplexLanes<T>> first, Span<ComplexLanes<T>> second)
    {
        var amplitudes = block.Amplitudes;
        for (var done = 0; done < first.Length; done += RunVectors)
        {
            var x = MemoryMarshal.Cast<ComplexLanes<T>, T>(this[Row.Points])[..Math.Min(RunVectors, first.Length - done)];
            var index = T.Indices + (double)(done * T.Count);
            for (var i = 0; i < x.Length; i++, index += (double)T.Count)
            {
                x[i] = T.MultiplyAdd(index, spacing, start);
            }

            SumHarmonics(block, amplitudes, x);
            Phasors.Fill<T>(block.Periapsis, x, this[Row.Phasor]);
            Precess(x.Length);
            Phasors.Fill<T>(block.Plane, x, this[Row.Phasor]);
            Polarise(block, x);
            Respond(block[Slow.FirstReal], block[Slow.FirstImaginary], x, first[done..]);
            Respond(block[Slow.SecondReal], block[Slow.SecondImaginary], x, second[done..]);
        }
    }

    public void Dispose() => scratch.Dispose();

    private Span<ComplexLanes<T>> this[Row row]
    {
        [MethodImpl(Compile.Inline)]
        get => scratch.Vectors.Slice((int)row * RunVectors, RunVectors);
    }

    /// <summary>e^(ix_n) is e^(ix_(n−1)) times the radial phasor.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void SumHarmonics(Block block, ReadOnlySpan<Cubic> amplitudes, ReadOnlySpan<T> x)
    {
        var harmonic = this[Row.Harmonic][..x.Length];
        var radial = this[Row.Phasor][..x.Length];
        Phasors.Fill(block.Shared, x, harmonic);
        Phasors.Fill(block.Radial, x, radial);
        scratch.Vectors[..((int)Row.Harmonic * RunVectors)].Clear();
        for (var term = 0; term < amplitudes.Length; term++)
        {
            if (term % TermsPerHarmonic == 0)
            {
                for (var i = 0; i < harmonic.Length; i++)
                {
                    harmonic[i] *= radial[i];
                }
            }

            if (!amplitudes[term].IsZero)
            {
                AddTerm(amplitudes[term], term % 2 == 1, x, harmonic, this[(Row)(term % TermsPerHarmonic / 2)]);
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void AddTerm(in Cubic amplitude, bool conjugate, ReadOnlySpan<T> x, Span<ComplexLanes<T>> harmonic, Span<ComplexLanes<T>> sum)
    {
        T c0 = amplitude.C0, c1 = amplitude.C1, c2 = amplitude.C2, c3 = amplitude.C3, sign = conjugate ? -1.0 : 1.0;
        harmonic = harmonic[..x.Length];
        sum = sum[..x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            var point = x[i];
            var weight = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(c3, point, c2), point, c1), point, c0);
            sum[i] = sum[i].Plus(weight, new(harmonic[i].Re, sign * harmonic[i].Im));
        }
    }

    /// <summary>Applies e^(±2iγ), and leaves Re W in the row of W and Im W in that of W*.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Precess(int count)
    {
        var periapsis = this[Row.Phasor][..count];
        var direct = this[Row.W][..count];
        var conjugate = this[Row.ConjugateW][..count];
        for (var i = 0; i < periapsis.Length; i++)
        {
            var w = direct[i] * periapsis[i];
            var conjugateW = conjugate[i].TimesConjugate(periapsis[i]);
            direct[i] = w + conjugateW;
            conjugate[i] = new(w.Im - conjugateW.Im, conjugateW.Re - w.Re);
        }
    }

    /// <summary>Leaves h₊ in the row of W and h× in that of W*.</summary>
    /// <remarks>
    /// U± = u ± v, with u = cos δ − iσ sin δ and v = ρs + Yσ cos δ − iY sin δ, and U₀ = Yρ − σs cos δ + is sin δ.
    /// So h₊ + ih× = (u² + v²)·Re W − 2iuv·Im W + U₀²C.
    /// </remarks>
    [MethodImpl(Compile.HotLoop)]
    private void Polarise(Block block, ReadOnlySpan<T> x)
    {
        T sigma = block.Viewpoint.SpinCosine, minusSigma = -block.Viewpoint.SpinCosine, rho = block.Viewpoint.SpinSine;
        ref readonly var tiltCosine = ref block[Slow.TiltCosine];
        ref readonly var tiltSine = ref block[Slow.TiltSine];
        var plane = this[Row.Phasor][..x.Length];
        var plus = this[Row.W][..x.Length];
        var cross = this[Row.ConjugateW][..x.Length];
        var breathing = this[Row.C][..x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            T y = tiltCosine.At(x[i]), s = tiltSine.At(x[i]), cos = plane[i].Re, sin = plane[i].Im;
            var sigmaCos = sigma * cos;
            var u = new ComplexLanes<T>(cos, minusSigma * sin);
            var v = new ComplexLanes<T>(T.MultiplyAdd(y, sigmaCos, rho * s), (0.0 - y) * sin);
            var zero = new ComplexLanes<T>(T.MultiplySubtract(s, sigmaCos, y * rho), s * sin).Square();
            var squares = u.Square() + v.Square();
            var product = (u + u) * v;
            var real = plus[i];
            var imaginary = cross[i];
            plus[i] = (squares.Re * real).Plus(product.Im, imaginary).Plus(zero.Re, breathing[i]);
            cross[i] = (squares.Im * real).Minus(product.Re, imaginary).Plus(zero.Im, breathing[i]);
        }
    }

    /// <summary>Re(G·(h₊ + ih×)) = Re G·h₊ − Im G·h×.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Respond(in Cubic real, in Cubic imaginary, ReadOnlySpan<T> x, Span<ComplexLanes<T>> channel)
    {
        var plus = this[Row.W][..x.Length];
        var cross = this[Row.ConjugateW][..x.Length];
        channel = channel[..x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            channel[i] = (real.At(x[i]) * plus[i]).Minus(imaginary.At(x[i]), cross[i]);
        }
    }
}
