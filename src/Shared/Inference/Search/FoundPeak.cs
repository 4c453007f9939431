using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Search;

/// <summary>A model's local best fit, as far as it takes to compare it with others.</summary>
/// <param name="Residual">|x − h|² there.</param>
internal sealed record FoundPeak(double[] Centre, Frame Frame, double Residual)
{
    public static FoundPeak Of(Peak peak, double[] data) => new(peak.Centre, peak.Frame, data.SquaredDistanceTo(peak.Waveform));

    public static FoundPeak From(NamedArrays arrays) =>
        new(arrays.Row("centre"), Frame.FromRows(arrays.Rows("frame")), arrays.Number("residual"));

    public NamedArrays ToArrays() => new NamedArrays().Add("centre", Centre).Add("frame", Frame.Rows).Add("residual", Residual);

    /// <summary>The copy of a point that lies nearest to this peak, of all that whole periods give.</summary>
    public double[] NearestCopy(double[] point, ParameterSpace parameters) => parameters.Cell(Centre, Frame).Into(point);

    /// <summary>In this peak's σ.</summary>
    public double DistanceTo(double[] point, ParameterSpace parameters) => Frame.Length(NearestCopy(point, parameters) - Centre);

    /// <summary>This peak, and then those of a list that are not this one.</summary>
    public List<FoundPeak> Before(IEnumerable<FoundPeak> peaks, ParameterSpace parameters) =>
        [this, .. peaks.Where(peak => DistanceTo(peak.Centre, parameters) >= PeakList.CoreSigmas)];

    /// <summary>The log of the prior's mass under a Gaussian with this frame.</summary>
    /// <remarks>A prior may vanish or soar at the centre itself, so each is taken at its highest within a σ, and holds at most 1.</remarks>
    public double LogPriorMass(ParameterSpace parameters) => Frame.LogVolume + parameters.Parameters.Select((parameter, j) =>
    {
        var (prior, sigma) = (parameter.Prior, Frame.Sigmas[j]);
        var logDensity = new[] { -sigma, 0, sigma }.Max(step => prior.LogDensity(Math.Clamp(Centre[j] + step, prior.Low, prior.High)));
        return Math.Min(logDensity + Math.Log(Math.Tau) / 2, -Math.Log(sigma));
    }).Sum();

    /// <summary>By Laplace's approximation.</summary>
    public double LogEvidence(ParameterSpace parameters) => LogPriorMass(parameters) - Residual / 2;

    /// <summary>In words, for a verdict.</summary>
    public string Place(ParameterSpace parameters) =>
        string.Join(", ", parameters.Parameters.Zip(parameters.ForUser(Centre), (parameter, value) => $"{parameter.Name} = {value:G7}"));
}
