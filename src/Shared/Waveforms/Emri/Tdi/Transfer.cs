using System.Runtime.CompilerServices;
using Wavemend.Numerics.Vectors;
using Wavemend.Waveforms.Emri.Synthesis;

namespace Wavemend.Waveforms.Emri.Tdi;

/// <summary>A mode in each lane: H = αe^(iΨ) + βe^(−iΨ), with dΨ/dτ = 2π times the frequency. Or else the rates of these three.</summary>
internal readonly record struct ModeLanes<T>(T FrequencyHz, T Alpha, T Beta)
    where T : unmanaged, ILanes<T>;

/// <summary>The fast form of TDI: the slow factor T by which the light paths turn a mode into the channel Re(T·e^(iΨ)).</summary>
/// <remarks>
/// For a steady mode, with ω = dΨ/dτ, ω′ = ω(1 − k·v̄) and z = ½ωL(1 − k·n), the T of X is
/// <code>
/// Yᵢⱼ = −½iωL · (sin z)/z · exp(−iz − iωk·(xᵢ − x̄)) · (αξ + βξ*)        Dᵢⱼ = exp(−iω′Lᵢⱼ)        Rⱼ = D₁ⱼDⱼ₁
/// T = e^(2igℓω′) · [(1 − R₂)(Y₁₃ + D₁₃Y₃₁) − (1 − R₃)(Y₁₂ + D₁₂Y₂₁)] · (1 − R₂R₃)^(g−1)
/// </code>
/// TDI takes nearly a derivative of order g + 1, so a drift of the mode or the arms adds g + 1 times its rate over ω: up to 1e-3 of
/// the signal. Those terms are kept to first order, with rates from the cubics through the four points of a block.
/// </remarks>
internal static class Transfer<T>
    where T : unmanaged, ILanes<T>
{
    private const int Points = 4;

    /// <summary>Keeps (sin z)/z from being 0/0.</summary>
    private const double Tiny = 1e-100;

    /// <summary>Writes T of X, Y and Z at each of the <see cref="Cubic.Points"/> of a block, point by point.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Of(Links[] links, int generation, double halfSeconds, ReadOnlySpan<ModeLanes<T>> modes, Span<ComplexLanes<T>> result)
    {
        Span<ComplexLanes<T>> shifts = stackalloc ComplexLanes<T>[Points * Links.Count];
        Span<ModeLanes<T>> rates = stackalloc ModeLanes<T>[Points];
        for (var point = 0; point < Points; point++)
        {
            rates[point] = RateOf(modes, Cubic.SlopeWeights(point), 1 / halfSeconds);
            Shifts(links[point], modes[point], rates[point], shifts[(point * Links.Count)..]);
        }

        for (var point = 0; point < Points; point++)
        {
            var michelsons = result[(3 * point)..];
            Steady(links[point], generation, modes[point].FrequencyHz, shifts[(point * Links.Count)..], michelsons);
            AddDrift(generation, modes[point].FrequencyHz, rates[point].FrequencyHz, shifts, point, 1 / halfSeconds, michelsons);
        }
    }

    /// <summary>The numbers of the links 12, 21, 13 and 31 of X, or of their like in Y and Z.</summary>
    [MethodImpl(Compile.Inline)]
    private static (int FromNext, int ToNext, int FromLast, int ToLast) LinksOf(int corner) =>
        (2 * corner, (2 * corner + 3) % Links.Count, 2 * corner + 1, (2 * corner + 4) % Links.Count);

    [MethodImpl(Compile.Inline)]
    private static ModeLanes<T> RateOf(ReadOnlySpan<ModeLanes<T>> modes, ReadOnlySpan<double> weights, double perSecond)
    {
        T frequency = 0.0, alpha = 0.0, beta = 0.0;
        for (var point = 0; point < Points; point++)
        {
            T weight = weights[point] * perSecond;
            frequency = T.MultiplyAdd(weight, modes[point].FrequencyHz, frequency);
            alpha = T.MultiplyAdd(weight, modes[point].Alpha, alpha);
            beta = T.MultiplyAdd(weight, modes[point].Beta, beta);
        }

        return new(frequency, alpha, beta);
    }

    /// <summary>Writes Y of every link.</summary>
    /// <remarks>
    /// With P = αξ + βξ*, u = ω(sin z)/z, c = L(1 − k·n) and the offset o = −k·(xᵢ − x̄) − c/2 of the middle of the link,
    /// Y = −½L·e^(iωo)·[P·(iu + ω̇·(io cos z − ½(o² + c²/4)u)) + Ṗ·(cos z + iou)].
    /// </remarks>
    [MethodImpl(Compile.HotLoop)]
    private static void Shifts(Links links, in ModeLanes<T> mode, in ModeLanes<T> rate, Span<ComplexLanes<T>> shifts)
    {
        T frequency = mode.FrequencyHz, chirp = Math.Tau * rate.FrequencyHz;
        for (var link = 0; link < Links.Count; link++)
        {
            var half = links.Crossings[link] / 2;
            var offset = links.Leads[link / 2] - half;
            var turns = T.MultiplyAdd(frequency, half, Tiny);
            var z = Phasors.Of(turns);
            var u = frequency * z.Im / turns;
            var xi = -links.Lengths[link] / 2 * links.Patterns[link];
            var pattern = new ComplexLanes<T>((mode.Alpha + mode.Beta) * xi.Real, (mode.Alpha - mode.Beta) * xi.Imaginary);
            var patternRate = new ComplexLanes<T>((rate.Alpha + rate.Beta) * xi.Real, (rate.Alpha - rate.Beta) * xi.Imaginary);
            var shift = pattern * new ComplexLanes<T>(chirp * u * (-(offset * offset + half * half) / 2), u + chirp * offset * z.Re);
            shifts[link] = shift.PlusProduct(patternRate, new(z.Re, offset * u)) * Phasors.Of(frequency * offset);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void Steady(
        Links links, int generation, in T frequencyHz, ReadOnlySpan<ComplexLanes<T>> shifts, Span<ComplexLanes<T>> michelsons)
    {
        Span<ComplexLanes<T>> delays = stackalloc ComplexLanes<T>[Links.Count];
        for (var link = 0; link < Links.Count; link++)
        {
            delays[link] = Phasors.Of(frequencyHz * -links.Delays[link]);
        }

        ComplexLanes<T> lag = Phasors.Of(frequencyHz * links.Lag), one = new(1.0, 0.0);
        for (var corner = 0; corner < 3; corner++)
        {
            var (fromNext, toNext, fromLast, toLast) = LinksOf(corner);
            ComplexLanes<T> nextTrip = delays[fromNext] * delays[toNext], lastTrip = delays[fromLast] * delays[toLast];
            var michelson = (one - nextTrip) * shifts[fromLast].PlusProduct(delays[fromLast], shifts[toLast])
                - (one - lastTrip) * shifts[fromNext].PlusProduct(delays[fromNext], shifts[toNext]);
            michelsons[corner] = lag * (generation == 1 ? michelson : michelson * (one - nextTrip * lastTrip));
        }
    }

    /// <summary>
    /// A link that is taken s later than the middle of the paths adds e^(iωs)·(sẎ + ½iω̇s²Y). Equal arms are good enough here: the
    /// links that leave the corner come at s = −ℓ and ℓ, and for g = 2 at ±3ℓ too. Those that arrive come one ℓ later.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private static void AddDrift(
        int generation, in T frequencyHz, in T hzPerSecond, ReadOnlySpan<ComplexLanes<T>> shifts, int point, double perSecond,
        Span<ComplexLanes<T>> michelsons)
    {
        // The sums of ±e^(iωs) times 1, s/ℓ and (s/ℓ)², over the links that leave.
        var once = Phasors.Of(frequencyHz * Seconds.PerArm);
        var thrice = once.Square() * once;
        ComplexLanes<T> zeroth = new(0.0, 2.0 * once.Im), first = new(2.0 * once.Re, 0.0), second = zeroth;
        if (generation == 2)
        {
            zeroth = new(2.0 * (thrice.Re - once.Re), 0.0);
            first = new(0.0, 6.0 * thrice.Im - 2.0 * once.Im);
            second = new(18.0 * thrice.Re - 2.0 * once.Re, 0.0);
        }

        var chirp = new ComplexLanes<T>(0.0, Math.PI * Seconds.PerArm * Seconds.PerArm * hzPerSecond);
        ComplexLanes<T> arrivingRate = once * (first + zeroth), arrivingChirp = chirp * once * (second + first + first + zeroth);
        var leavingChirp = chirp * second;
        var weights = Cubic.SlopeWeights(point);
        for (var corner = 0; corner < 3; corner++)
        {
            var (fromNext, toNext, fromLast, toLast) = LinksOf(corner);
            ComplexLanes<T> arriving = default, leaving = default;
            for (var other = 0; other < Points; other++)
            {
                var there = shifts[(other * Links.Count)..];
                T weight = weights[other] * perSecond * Seconds.PerArm;
                arriving = arriving.Plus(weight, there[fromLast] - there[fromNext]);
                leaving = leaving.Plus(weight, there[toLast] - there[toNext]);
            }

            var here = shifts[(point * Links.Count)..];
            michelsons[corner] = michelsons[corner].PlusProduct(arrivingRate, arriving).PlusProduct(first, leaving)
                .PlusProduct(arrivingChirp, here[fromLast] - here[fromNext]).PlusProduct(leavingChirp, here[toLast] - here[toNext]);
        }
    }
}
