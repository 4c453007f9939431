using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Broad;

/// <summary>A parameter whose step δ multiplies the waveform by exp(i·(Rate + RatePerHz·f)·δ).</summary>
internal sealed record Turning(int Index, double Rate, double RatePerHz);

/// <summary>A parameter that multiplies the waveform by a power of itself, or by its exponential.</summary>
internal sealed record Scaling(int Index, double Exponent, bool IsPower)
{
    public double Factor(double from, double to) => IsPower ? Math.Pow(to / from, Exponent) : Math.Exp(Exponent * (to - from));

    public double ValueFor(double from, double factor) =>
        IsPower ? from * Math.Pow(factor, 1 / Exponent) : from + Math.Log(factor) / Exponent;

    /// <summary>The slope of the factor's log at a value.</summary>
    public double LogSlope(double value) => IsPower ? Exponent / value : Exponent;
}

/// <summary>
/// The parameters that only <i>place</i> a signal: one that turns its phase, one that delays it and one that scales it. They are found by
/// trying the approximate model, whatever their names. One call then shows the likelihood over all three.
/// </summary>
/// <param name="Time">Only with a <paramref name="Phase"/>, without which each cycle of delay would be a peak of its own.</param>
internal sealed record Placing(Turning? Phase, Turning? Time, Scaling? Size)
{
    /// <summary>
    /// An angle that turns a source one way from the front turns it the other way from behind, and this many points show that.
    /// </summary>
    private const int TriedPoints = 12;

    public static Placing None { get; } = new(null, null, null);

    public int[] Indices => [.. new[] { Phase?.Index, Time?.Index, Size?.Index }.OfType<int>()];

    public static Placing Find(WaveformSpace space, Peak peak, RandomStream random)
    {
        var priors = space.Parameters.Parameters.Select(parameter => parameter.Prior).ToList();
        double[][] points =
        [
            peak.Centre,
            .. ArrayAlgebra.Tabulate(TriedPoints, _ => priors.Select(prior => prior.Quantile(random.Uniform())).ToArray()),
        ];
        var found = Threads.Map([.. Enumerable.Range(0, priors.Count)], j => new PlacingTrial(space, peak, points, j).Run());
        var phase = found.Where(one => one.Placing.Phase is not null).OrderBy(one => one.Error).FirstOrDefault().Placing?.Phase;
        var time = found.Where(one => one.Placing.Time is not null).OrderBy(one => one.Error).FirstOrDefault().Placing?.Time;
        var placing = new Placing(
            phase, phase is null ? null : time, found.Select(one => one.Placing.Size).FirstOrDefault(size => size is not null));
        return placing.Indices.Length < priors.Count ? placing : None;
    }

    public static Placing From(NamedArrays arrays)
    {
        Turning? TurningOf(string name) => arrays.Row(name) is [var index, var rate, var perHz] ? new((int)index, rate, perHz) : null;
        var size = arrays.Row("size") is [var j, var exponent, var power] ? new Scaling((int)j, exponent, power != 0) : null;
        return new(TurningOf("phase"), TurningOf("time"), size);
    }

    public NamedArrays ToArrays()
    {
        static double[] Row(Turning? turning) => turning is null ? [] : [turning.Index, turning.Rate, turning.RatePerHz];
        double[] size = Size is null ? [] : [Size.Index, Size.Exponent, Size.IsPower ? 1 : 0];
        return new NamedArrays().Add("phase", Row(Phase)).Add("time", Row(Time)).Add("size", size);
    }
}
