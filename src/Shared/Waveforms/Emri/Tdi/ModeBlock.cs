using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Orbits;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>
/// The slow parts of two TDI channels over a short stretch, as cubics in u, which runs from −1 to 1 with the detector's time.
/// One instance is fitted to one stretch after another.
/// </summary>
/// <remarks>
/// Every mode has its own transfer. One for all m of a harmonic would be wrong by a third of the norm, as their frequencies differ.
/// </remarks>
/// <param name="first">The weights of X, Y and Z in the first channel.</param>
internal sealed class ModeBlock<T>(Wave wave, TdiDetector detector, Direction first, Direction second, PassBand band)
    where T : unmanaged, ILanes<T>
{
    private const int Points = 4;

    /// <summary>The real and imaginary parts of both channels.</summary>
    private const int Parts = 4;

    private readonly Links[] links = [.. Enumerable.Range(0, Points).Select(_ => new Links(detector, wave.Sightline))];
    private readonly ModeTable[] tables = [.. Enumerable.Range(0, Points).Select(_ => new ModeTable(wave))];
    private readonly int[] chosen = new int[Mode.PerHarmonic * wave.Harmonics];
    private readonly ModeTerm[] terms = new ModeTerm[Mode.PerHarmonic * wave.Harmonics];
    private readonly Octic[] phases = new Octic[3];
    private int count;

    /// <summary>The point x of the phases' polynomials, which runs with the wave's time. It holds the whole Doppler shift.</summary>
    public Cubic Clock { get; private set; }

    /// <summary>Φ_r, in turns as all three phases are.</summary>
    public ref readonly Octic Radial => ref phases[0];

    /// <summary>2γ.</summary>
    public ref readonly Octic Periapsis => ref phases[1];

    /// <summary>δ.</summary>
    public ref readonly Octic Plane => ref phases[2];

    /// <summary>The modes that have any weight in this stretch, in the order of their numbers.</summary>
    public ReadOnlySpan<ModeTerm> Terms => terms.AsSpan(0, count);

    /// <summary>Fits a stretch of the detector's time, whose wave comes from this step.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Fit(TrajectoryStep step, double middleSeconds, double halfSeconds)
    {
        Span<double> x = stackalloc double[Points];
        for (var point = 0; point < Points; point++)
        {
            var seconds = middleSeconds + halfSeconds * Cubic.Points[point];
            x[point] = (seconds - step.StartSeconds + links[point].MoveTo(seconds)) / step.HalfSeconds - 1;
            tables[point].MoveTo(step, x[point]);
        }

        var clock = Cubic.Through(x);
        Clock = clock with { C0 = 0 };
        FitPhases(step, clock.C0);
        Choose();
        for (var done = 0; done < count; done += T.Count)
        {
            FitTerms(done, Math.Min(T.Count, count - done), halfSeconds);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static ComplexLanes<T> Mix(Direction weights, ReadOnlySpan<ComplexLanes<T>> michelsons) =>
        ((T)weights.X * michelsons[0]).Plus(weights.Y, michelsons[1]).Plus(weights.Z, michelsons[2]);

    [MethodImpl(Compile.HotLoop)]
    private void FitPhases(TrajectoryStep step, double centre)
    {
        var (azimuthal, polar, radial) = step.PhasesAround(centre, 1);
        for (var k = 0; k <= Octic.Degree; k++)
        {
            var turns = new Motions(azimuthal[k] / Math.Tau, polar[k] / Math.Tau, radial[k] / Math.Tau);
            (phases[0][k], phases[1][k], phases[2][k]) = wave.Angles(turns);
        }

        phases[2][0] += wave.PlaneOffset / Math.Tau;
    }

    /// <summary>Lists the modes that have a weight at some point. Most modes of a circular or an equatorial orbit are zero.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Choose()
    {
        count = 0;
        var (lowHz, highHz) = band.Reach;
        double[] a = tables[0].FrequenciesHz, b = tables[1].FrequenciesHz, c = tables[2].FrequenciesHz, d = tables[3].FrequenciesHz;
        for (var index = 0; index < a.Length; index++)
        {
            var least = double.MinNative(double.MinNative(a[index], b[index]), double.MinNative(c[index], d[index]));
            var most = double.MaxNative(double.MaxNative(a[index], b[index]), double.MaxNative(c[index], d[index]));
            if (most > lowHz && least < highHz && (tables[1].Amplitudes[index] != 0 || tables[1].Amplitudes[Mode.MirrorOf(index)] != 0))
            {
                chosen[count++] = index;
            }
        }
    }

    /// <summary>Fits as many of the chosen modes as there are lanes.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void FitTerms(int start, int lanes, double halfSeconds)
    {
        Span<ModeLanes<T>> modes = stackalloc ModeLanes<T>[Points];
        Span<T> weights = stackalloc T[Points];
        for (var point = 0; point < Points; point++)
        {
            Gather(tables[point], chosen.AsSpan(start, lanes), ref modes[point], ref weights[point]);
        }

        Span<ComplexLanes<T>> michelsons = stackalloc ComplexLanes<T>[3 * Points];
        Span<ComplexLanes<T>> channels = stackalloc ComplexLanes<T>[2 * Points];
        Transfer<T>.Of(links, detector.Generation, halfSeconds, modes, michelsons);
        for (var point = 0; point < Points; point++)
        {
            channels[2 * point] = weights[point] * Mix(first, michelsons[(3 * point)..]);
            channels[2 * point + 1] = weights[point] * Mix(second, michelsons[(3 * point)..]);
        }

        var values = MemoryMarshal.Cast<ComplexLanes<T>, double>(channels);
        for (var lane = 0; lane < lanes; lane++)
        {
            var own = values[lane..];
            var mode = Mode.Numbered(chosen[start + lane]);
            terms[start + lane] = new(mode, Through(own, 0), Through(own, 1), Through(own, 2), Through(own, 3));
        }
    }

    /// <summary>Puts modes into lanes, with their weights. A mode and its mirror each carry half of the real signal.</summary>
    [MethodImpl(Compile.Inline)]
    private void Gather(ModeTable table, ReadOnlySpan<int> numbers, ref ModeLanes<T> modes, ref T weights)
    {
        var parts = MemoryMarshal.Cast<ModeLanes<T>, double>(new Span<ModeLanes<T>>(ref modes));
        var shares = MemoryMarshal.Cast<T, double>(new Span<T>(ref weights));
        for (var lane = 0; lane < numbers.Length; lane++)
        {
            parts[lane] = table.FrequenciesHz[numbers[lane]];
            parts[T.Count + lane] = table.Amplitudes[numbers[lane]];
            parts[2 * T.Count + lane] = table.Amplitudes[Mode.MirrorOf(numbers[lane])];
            shares[lane] = band.Weight(parts[lane], 0) / 2;
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Cubic Through(ReadOnlySpan<double> values, int part)
    {
        var (start, stride) = (part * T.Count, Parts * T.Count);
        return Cubic.Through([values[start], values[start + stride], values[start + 2 * stride], values[start + 3 * stride]]);
    }
}
