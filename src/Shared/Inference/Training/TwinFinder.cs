using Wavemend.Inference.Geometry;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Training;

/// <summary>An accurate call split as H = h_app(θ + m) + D.</summary>
/// <param name="Shift">m.</param>
/// <param name="Imitation">h_app(θ + m).</param>
internal sealed record Twin(WhitenedCall Call, double[] Shift, double[] Imitation)
{
    /// <summary>|D|²/|H|².</summary>
    public double RemainderShare => Call.Waveform.SquaredDistanceTo(Imitation) / Call.Waveform.NormSquared;
}

/// <summary>Finds the shift with which the approximate model best imitates an accurate call, on a leash.</summary>
internal sealed record TwinFinder(WaveformSpace Space, Leash Leash)
{
    /// <summary>In squared norm. The Gaussian process must see the shift's variation and not the fit's rounding.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>A remainder of a tenth of the waveform's length is still easy to learn.</summary>
    private const double EasyRemainderShare = 0.01;

    /// <summary>
    /// A longer leash must cut the remainder's power to this share. It will not if the remainder is, say, a missing harmonic.
    /// </summary>
    private const double WorthwhileShare = 0.5;

    /// <summary>Enough for a bias of hundreds of marginal σ, and then for any.</summary>
    private static readonly double[] Lengthenings = [30, 1000];

    /// <param name="guess">The predicted twin.</param>
    /// <param name="nearby">A frame from a point nearby.</param>
    public Twin Find(WhitenedCall call, double[] guess, Frame nearby)
    {
        var parameters = Space.Parameters;
        var aligned = new Alignment(Space, call.Waveform, nearby.Into(parameters.Valid, guess), Leash.Lengths).Find(nearby);
        var (frame, tangents) = FisherFrame.Find(Space.Approximate, aligned, nearby.Constrained(Leash.Lengths), Leash.Lengths);
        var fit = new GaussNewton(Space.Approximate, call.Waveform, frame, parameters.Valid)
        {
            Pulls = twin => Leash.Pulls(twin - call.Point),
            Tolerance = Tolerance,
        };
        var best = fit.From(aligned, tangents);
        return new Twin(call, parameters.NearestBranch(best.Point, guess) - call.Point, best.Vector);
    }

    /// <summary>The twin of a call about which nothing is known yet, and the finder for the calls after it.</summary>
    /// <remarks>
    /// With few free parameters, or little degeneracy among them, the bias can be hundreds of marginal σ, which the leash forbids.
    /// Then a longer leash finds the shift, and the short one is anchored there.
    /// </remarks>
    public (TwinFinder Finder, Twin Twin) FindFirst(WhitenedCall call, double[] guess, Frame nearby)
    {
        var (finder, twin) = (this, Find(call, guess, nearby));
        foreach (var lengthening in Lengthenings.TakeWhile(_ => twin.RemainderShare > EasyRemainderShare))
        {
            var freer = (this with { Leash = Leash with { Lengths = lengthening * Leash.Lengths } }).Find(call, guess, nearby);
            if (freer.RemainderShare < WorthwhileShare * twin.RemainderShare)
            {
                finder = this with { Leash = Leash with { Anchor = freer.Shift } };
                twin = finder.Find(call, call.Point + freer.Shift, nearby);
            }
        }

        return (finder, twin);
    }
}
