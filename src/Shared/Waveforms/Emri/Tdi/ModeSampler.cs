using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>The fast parts of two TDI channels: sums the terms of a <see cref="ModeBlock{T}"/>, each times its e^(iΨ).</summary>
/// <remarks>A sample takes three phasors, and those of the modes are their products.</remarks>
internal readonly ref struct ModeSampler<T>()
    where T : unmanaged, ILanes<T>
{
    /// <summary>Samples go through each stage in runs of at most this many, so that the rows stay in the first-level cache.</summary>
    private const int RunSamples = 256;

    private readonly LaneSeries<T> scratch = new(((int)Row.Points + 1) * RunSamples);

    private enum Row
    {
        Radial,
        Periapsis,

        /// <summary>e^(i|n|Φ_r), for the n that is being summed.</summary>
        Harmonic,

        /// <summary>e^(i(nΦ_r + 2jγ)), for the n and j that are being summed.</summary>
        Family,

        /// <summary>e^(imδ) is this row plus m.</summary>
        Plane = Family + 3,
        Points = Plane + 3,
    }

    /// <summary>Fills whole vectors with the samples at u = start, start + spacing and so on.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Sample(ModeBlock<T> block, double start, double spacing, Span<ComplexLanes<T>> first, Span<ComplexLanes<T>> second)
    {
        // Runs of one length waste least on starting each term.
        var runs = (first.Length - 1) / (RunSamples / T.Count) + 1;
        var length = (first.Length - 1) / runs + 1;
        for (var done = 0; done < first.Length; done += length)
        {
            var count = Math.Min(length, first.Length - done);
            var u = T.MultiplyAdd(T.Indices + (double)(done * T.Count), spacing, start);
            FillPhasors(block, u, spacing * T.Count, count);
            SumTerms(block.Terms, u, spacing * T.Count, first.Slice(done, count), second.Slice(done, count));
        }
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Adds one mode to both channels.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static void Add(
        in ModeTerm term, in T u, double stride, ReadOnlySpan<ComplexLanes<T>> family, ReadOnlySpan<ComplexLanes<T>> plane,
        Span<ComplexLanes<T>> first, Span<ComplexLanes<T>> second)
    {
        CubicSteps<T> firstRe = new(term.FirstRe, u, stride), firstIm = new(term.FirstIm, u, stride);
        CubicSteps<T> secondRe = new(term.SecondRe, u, stride), secondIm = new(term.SecondIm, u, stride);
        family = family[..first.Length];
        plane = plane[..first.Length];
        second = second[..first.Length];
        for (var i = 0; i < first.Length; i++)
        {
            var phasor = family[i] * plane[i];
            first[i] = first[i].PlusProduct(new(firstRe.Next(), firstIm.Next()), phasor);
            second[i] = second[i].PlusProduct(new(secondRe.Next(), secondIm.Next()), phasor);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static ComplexLanes<T> Conjugate(ComplexLanes<T> z) => new(z.Re, 0.0 - z.Im);

    [MethodImpl(Compile.HotLoop)]
    private void FillPhasors(ModeBlock<T> block, in T u, double stride, int count)
    {
        var x = MemoryMarshal.Cast<ComplexLanes<T>, T>(Of(Row.Points))[..count];
        var clock = new Cubic<T>(block.Clock);
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = clock.At(u + i * stride);
        }

        Span<ComplexLanes<T>> planes = scratch.Vectors[((int)(Row.Plane - 2) * RunSamples / T.Count)..], plane = Of(Row.Plane + 1);
        Phasors.Fill<T>(block.Radial, x, Of(Row.Radial));
        Phasors.Fill<T>(block.Periapsis, x, Of(Row.Periapsis));
        Phasors.Fill<T>(block.Plane, x, plane);
        for (var i = 0; i < x.Length; i++)
        {
            var square = plane[i].Square();
            planes[i] = Conjugate(square);
            planes[plane.Length + i] = Conjugate(plane[i]);
            planes[2 * plane.Length + i] = new(1.0, 0.0);
            planes[4 * plane.Length + i] = square;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void SumTerms(ReadOnlySpan<ModeTerm> terms, in T u, double stride, Span<ComplexLanes<T>> first, Span<ComplexLanes<T>> second)
    {
        first.Clear();
        second.Clear();
        Span<ComplexLanes<T>> radial = Of(Row.Radial)[..first.Length], harmonic = Of(Row.Harmonic);
        radial.CopyTo(harmonic);
        var (n, last) = (1, default(Mode));
        foreach (ref readonly var term in terms)
        {
            for (; n < Math.Abs(term.Mode.Radial); n++)
            {
                for (var i = 0; i < radial.Length; i++)
                {
                    harmonic[i] *= radial[i];
                }
            }

            if (term.Mode.Radial != last.Radial || term.Mode.Periapsis != last.Periapsis)
            {
                FillFamily(term.Mode, first.Length);
            }

            Add(term, u, stride, Of(Row.Family), Of(Row.Plane + term.Mode.Plane), first, second);
            last = term.Mode;
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void FillFamily(Mode mode, int count)
    {
        Span<ComplexLanes<T>> family = Of(Row.Family)[..count], harmonic = Of(Row.Harmonic), periapsis = Of(Row.Periapsis);
        T radialSign = Math.Sign(mode.Radial), periapsisSign = mode.Periapsis;
        for (var i = 0; i < family.Length; i++)
        {
            var own = new ComplexLanes<T>(harmonic[i].Re, radialSign * harmonic[i].Im);
            family[i] = mode.Periapsis == 0 ? own : own * new ComplexLanes<T>(periapsis[i].Re, periapsisSign * periapsis[i].Im);
        }
    }

    [MethodImpl(Compile.Inline)]
    private Span<ComplexLanes<T>> Of(Row row) => scratch.Vectors.Slice((int)row * RunSamples / T.Count, RunSamples / T.Count);
}
