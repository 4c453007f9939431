using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Geometry;

/// <summary>One period of each periodic parameter, sheared so that it follows a posterior's ridge.</summary>
/// <remarks>
/// A phase that is correlated with other parameters can wind through several periods along one ridge, which a cut at fixed values
/// would break into pieces that no local sampler joins. So each phase is measured from its regression on the parameters that have no
/// period and on the looser phases. Every point has exactly one copy in the cell, so the posterior there is the whole posterior.
/// </remarks>
internal sealed class PeriodCell
{
    private readonly double[] centre;
    private readonly Frame frame;
    private readonly List<Phase> phases = [];

    /// <param name="periods">Null for a parameter that is not to be wrapped.</param>
    public PeriodCell(IReadOnlyList<double?> periods, double[] centre, Frame frame)
    {
        (this.centre, this.frame) = (centre, frame);

        // Gram-Schmidt on the frame's rows leaves of each the part that the earlier parameters do not predict.
        var rows = GramSchmidt.Pivoted(frame.Axes.ToRowArrays(), (j, row) => row.Norm / periods[j] ?? double.PositiveInfinity);
        foreach (var (j, row) in rows)
        {
            if (periods[j] is { } period)
            {
                phases.Add(new(j, period, 1 / period * row));
            }
        }
    }

    public IReadOnlyList<Phase> Phases => phases;

    public bool Contains(double[] point) => phases.TrueForAll(phase => Math.Abs(Turns(phase, point)) <= 0.5);

    /// <summary>The copy of a point that lies in the cell.</summary>
    public double[] Into(double[] point) => phases.Aggregate(
        point, (moved, phase) => moved.With(phase.Index, moved[phase.Index] - phase.Period * Math.Round(Turns(phase, moved))));

    /// <summary>How far a point is from the ridge, in periods of one phase. The cell ends at ±½.</summary>
    public double Turns(Phase phase, double[] point) => phase.Slope.Dot(frame.Inverse * (point - centre));

    /// <param name="Slope">Of <see cref="Turns"/>, in the frame's z. Its length is the ridge's width, in periods.</param>
    internal sealed record Phase(int Index, double Period, double[] Slope)
    {
        /// <summary>Whether the earlier parameters all but fix it: a straight ridge then ends 6σ short of the cell.</summary>
        public bool IsNarrow => Slope.Norm < 1.0 / 12;
    }
}
