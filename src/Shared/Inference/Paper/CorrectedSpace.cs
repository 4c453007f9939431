using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;

namespace Wavemend.Inference.Paper;

/// <summary>h_GPR in the place of the approximate model, so that a chart can be made of it.</summary>
/// <remarks>A chart of h_app would not do: at the corrected posterior, far from its own, its valley runs in another direction.</remarks>
internal static class CorrectedSpace
{
    public static WaveformSpace Of(TemplateFamily templates, WaveformSpace space, PaperState state) =>
        new(templates, space.Bench with { Cache = new PrefixedCache(space.Bench.Cache, $"process-{state.TrainingSets}-") })
        {
            Approximate = new CorrectedModel(space, state.Process).Surface,
        };

    /// <summary>Two processes may share a best fit, and must not share its chart.</summary>
    private sealed class PrefixedCache(IJobCache cache, string prefix) : IJobCache
    {
        public NamedArrays GetOrAdd(string name, Func<NamedArrays> make) => cache.GetOrAdd(prefix + name, make);
    }
}
