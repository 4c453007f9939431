using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Sampling.Charts;

/// <summary>Where a chart is anchored. This is all that a job must remember of it: the chart itself is a cache.</summary>
internal sealed record ChartSite(double[] Anchor, Frame Frame)
{
    /// <summary>Part of the cache's name. Raise it when charts are built or stored differently.</summary>
    private const int Version = 2;

    /// <summary>The last site if it is near these parameters of the approximate model, or else a new one there.</summary>
    public static ChartSite Near(WaveformSpace space, double[] parameters, Frame frame, ChartSite? last) =>
        last is not null && space.Approximate.At(last.Anchor).DistanceTo(space.Approximate.At(parameters)) <= Peak.ReusableMove
            ? last
            : new ChartSite(parameters, frame);

    public static ChartSite? From(NamedArrays arrays) =>
        arrays.Has("anchor") ? new(arrays.Row("anchor"), Frame.FromRows(arrays.Rows("frame"))) : null;

    public NamedArrays ToArrays() => new NamedArrays().Add("anchor", Anchor).Add("frame", Frame.Rows);

    /// <summary>The chart, or null if there is none here. Either answer is found once a job.</summary>
    public Chart? Open(WaveformSpace space, double[] data, long seed)
    {
        var name = $"chart-{Version}-{Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(Anchor.AsSpan())), 0, 8)}";
        var arrays = space.Bench.Cache.GetOrAdd(name, () =>
        {
            try
            {
                return ChartBuilder.Build(space, data, Anchor, Frame, new RandomStream(seed, "chart")).ToArrays();
            }
            catch (ChartUnfitException reason)
            {
                space.Bench.Report(new StageProgress($"No chart here: {reason.Message}"));
                return new NamedArrays();
            }
        });
        return arrays.Names.Any() ? Chart.From(arrays, space.Device) : null;
    }
}
