using Wavemend.Inference.Geometry;
using Wavemend.Inference.Search;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>Which peaks could matter, from their heights and widths and from the model error that has been measured so far.</summary>
/// <remarks>At least one peak must have been measured.</remarks>
internal sealed class PeakOdds
{
    /// <summary>The lightest peaks are left out while together they could hold no more than this share.</summary>
    private const double NegligibleShare = 0.003;

    /// <summary>A peak's first calls lie on it, so its height is off by less than the error on its rim: by this share of that.</summary>
    private const double HeightErrorShare = 0.5;

    /// <summary>The error on the rim that is assumed until one peak has had a batch.</summary>
    private const double AssumedFirstError = 3;

    private readonly IReadOnlyList<PeakProgress> peaks;
    private readonly ParameterSpace parameters;
    private readonly MeasuredPeak[] measured;
    private readonly double unmeasuredError;

    public PeakOdds(IReadOnlyList<PeakProgress> peaks, ParameterSpace parameters, double[] data)
    {
        (this.peaks, this.parameters) = (peaks, parameters);
        measured = [.. peaks.Select(peak => peak.Measured).OfType<MeasuredPeak>()];
        unmeasuredError =
            ModelErrorReach.AtAnotherPeak(measured.Max(peak => peak.Remainder), data.NormSquared - measured.Min(peak => peak.Residual));
        var distinct = Enumerable.Range(0, peaks.Count).Where(index => !IsCopy(index)).ToList();
        var known = distinct.Where(index => peaks[index].Measured is not null).Select(LogEvidence).ToList();
        var allowance = NegligibleShare * known.Sum(log => Math.Exp(log - known.Max()));
        var mattering = distinct.OrderBy(MostLogEvidence)
            .SkipWhile(index => (allowance -= Math.Exp(MostLogEvidence(index) - known.Max())) > 0);
        Mattering = [.. mattering.ToList().OrderByDescending(LogEvidence)];
        Distinct = distinct;
    }

    /// <summary>The peaks that are not copies. Two peaks of the approximate model may be one of the accurate model.</summary>
    public IReadOnlyList<int> Distinct { get; }

    /// <summary>Heaviest first.</summary>
    public IReadOnlyList<int> Mattering { get; }

    /// <summary>By Laplace's approximation: under the corrected model if the peak has one, or else the approximate one.</summary>
    public double LogEvidence(int index) => LogExcessMass(index) + Fit(index).LogEvidence(parameters);

    /// <summary>The most that the accurate model could make of that.</summary>
    public double MostLogEvidence(int index) =>
        LogExcessMass(index) + ModelErrorReach.MostLogEvidence(Fit(index), parameters, measured.Min(peak => peak.Residual), Error(index));

    public FoundPeak Fit(int index) => peaks[index].Measured?.Fit ?? peaks[index].Approximate;

    private double LogExcessMass(int index) => peaks[index].Measured?.Outline.LogExcessMass ?? 0;

    /// <summary>How far the waveform that gave a peak's height may be from the accurate one.</summary>
    private double Error(int index) => peaks[index].Measured switch
    {
        null => unmeasuredError,
        { State.HeldOut: { Calls: > 0 } heldOut } => HeightErrorShare * heldOut.Waveform,
        _ => HeightErrorShare * (measured.Max(peak => peak.FirstError) ?? AssumedFirstError),
    };

    private bool IsCopy(int index) => peaks[index].Measured?.Fit is { } fit && peaks.Take(index).Any(earlier =>
        earlier is { IsAbandoned: false, Measured.Fit: var other }
        && Math.Max(fit.DistanceTo(other.Centre, parameters), other.DistanceTo(fit.Centre, parameters)) < PeakList.CoreSigmas);
}
