using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Training;

/// <summary>A best fit as it is stored: its waveform and tangents are made again from these.</summary>
internal sealed record StoredPeak(double[] Centre, Frame Frame)
{
    public static StoredPeak From(NamedArrays arrays) => new(arrays.Row("centre"), Frame.FromRows(arrays.Rows("frame")));

    public NamedArrays ToArrays() => new NamedArrays().Add("centre", Centre).Add("frame", Frame.Rows);
}
