using MathNet.Numerics.LinearAlgebra;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Training;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;
using Wavemend.Numerics.Vectors;
using static Wavemend.Numerics.Algebra.ArrayAlgebra;

namespace Wavemend.Inference.Auto;

/// <summary>h_acc(θ) = h_app(θ + m(θ)) + D(θ), with one Gaussian process for the shift m and one for the remainder D.</summary>
/// <remarks>
/// Nearly all of a model's error is a shift, and the shift is smooth in physical parameters, so its inputs are (θ − centre)/σ and are
/// not decorrelated. D also follows the waveform's own phase, so its inputs add u = J(h_app(θ + m) − h₀).
/// </remarks>
/// <param name="Centre">The θ about which it was trained.</param>
/// <param name="Sigmas">σ: the posterior's marginal widths.</param>
/// <param name="TwinFrame">B at the centre's twin. The shift's process learns B⁻¹(m − m₀), whose length is a waveform distance.</param>
/// <param name="Probes">J at the centre's twin.</param>
/// <param name="ProbedOrigin">J·h₀.</param>
/// <param name="FirstShift">m₀.</param>
internal sealed record ShiftCorrection(
    double[] Centre,
    double[] Sigmas,
    Frame TwinFrame,
    IReadOnlyList<double[]> Probes,
    double[] ProbedOrigin,
    double[] FirstShift,
    Kriging Shifts,
    IReadOnlyList<double[]> Basis,
    Kriging Remainders) : ICorrection
{
    /// <summary>
    /// A call whose twin is further than this share of |h₀| from h₀ is out of phase, and its D says nothing about the posterior.
    /// </summary>
    private const double RemainderReach = 0.3;

    /// <summary>A faint signal's posterior itself reaches further than that, to about this distance.</summary>
    private const double LeastReach = 8;

    /// <summary>What compression may lose of each remainder: a fiftieth of the held-out limit.</summary>
    private const double CompressionError = 5e-3;

    /// <summary>D is linear in u until the waveform has turned by a radian, so the length of u starts long.</summary>
    private const double StartingProbeLength = 300;

    /// <summary>In σ: one start that is almost linear across the posterior, and one that bends.</summary>
    private static readonly double[] StartingLengths = [30, 8];

    /// <param name="twin">The centre's twin, as far as it is known.</param>
    /// <param name="frame">The posterior's latest frame.</param>
    public static ShiftCorrection Train(
        WaveformSpace space, CallLedger ledger, IReadOnlyList<StoredTwin> twins, double[] centre, double[] twin, Frame frame)
    {
        var (origin, local, dimension) = (space.Approximate.At(twin), FisherFrame.Find(space.Approximate, twin, frame), centre.Length);
        var probedOrigin = local.Tangents.Dots(origin);
        double[] Inputs(StoredTwin known) => (known.Point - centre) / frame.Sigmas;

        var shifts = KrigingTraining.Train(
            [.. twins.Select(Inputs)],
            [.. twins.Select(known => local.Frame.Inverse * (known.Shift - twins[0].Shift))],
            groups: Tabulate(dimension, j => j),
            [.. StartingLengths.Select(length => Tabulate(dimension, _ => length))]);

        var reach = Math.Max(LeastReach, RemainderReach * origin.Norm);
        var imitations = Threads.Map(twins, known => space.Approximate.At(known.Point + known.Shift));
        var distances = Array.ConvertAll(imitations, origin.DistanceTo);
        int[] near = [.. Enumerable.Range(0, twins.Count).Where(i => distances[i] < reach || distances[i] == distances.Min())];
        var probed = space.Device.InnerProducts(imitations, local.Tangents);

        // Each remainder takes its imitation's place, so that the calls are never all in memory.
        foreach (var i in near)
        {
            RowKernels.Mix(1, ledger.Recall(twins[i].Number, twins[i].Point).Waveform, -1, imitations[i], imitations[i]);
        }

        var basis = new LowRankBasis(space.Device, CompressionError);
        var remainders = KrigingTraining.Train(
            [.. near.Select(double[] (i) => [.. Inputs(twins[i]), .. probed[i] - probedOrigin])],
            basis.Absorb([.. near.Select(i => imitations[i])]),
            groups: Tabulate(2 * dimension, j => Math.Min(j, dimension)),
            [.. StartingLengths.Select(length => Tabulate(dimension + 1, j => j < dimension ? length : StartingProbeLength))]);

        return new(centre, frame.Sigmas, local.Frame, local.Tangents, probedOrigin, twins[0].Shift, shifts, basis.Directions, remainders);
    }

    public static ShiftCorrection From(NamedArrays arrays) => new(
        arrays.Row("centre"),
        arrays.Row("sigmas"),
        Frame.FromRows(arrays.Rows("twin_frame")),
        arrays.Rows("probes"),
        arrays.Row("probed_origin"),
        arrays.Row("first_shift"),
        Kriging.From(arrays.Part("shifts")),
        arrays.Rows("basis"),
        Kriging.From(arrays.Part("remainders")));

    public NamedArrays ToArrays() => new NamedArrays()
        .Add("centre", Centre).Add("sigmas", Sigmas).Add("twin_frame", TwinFrame.Rows)
        .Add("probes", Probes).Add("probed_origin", ProbedOrigin)
        .Add("first_shift", FirstShift).Add("shifts", Shifts.ToArrays()).Add("basis", Basis).Add("remainders", Remainders.ToArrays());

    public double[] Inputs(double[] point) => (point - Centre) / Sigmas;

    public double[] Shift(double[] point) => FirstShift + TwinFrame.Axes * Shifts.Mean(Inputs(point));

    public double[] Twin(double[] point) => point + Shift(point);

    public Matrix<double> TwinSlope(double[] point)
    {
        var slope = Shifts.Slope(Inputs(point));
        return SmallMatrices.FromColumns(Tabulate(point.Length, j =>
        {
            var column = 1 / Sigmas[j] * (TwinFrame.Axes * slope[j]);
            column[j] += 1;
            return column;
        }));
    }

    public (double[] Weights, double Variance) Remainder(double[] point, double[] probed)
    {
        var inputs = Inputs(point);
        double[] both = [.. inputs, .. probed - ProbedOrigin];
        return (Remainders.Mean(both), (Shifts.SquaredError(inputs) + Remainders.SquaredError(both)) / 2);
    }
}
