using Wavemend.Numerics.Devices;

namespace Wavemend.Inference.Jobs;

/// <summary>What a host lends to one call of Train or Evaluate.</summary>
/// <param name="Report">Receives progress, from any thread.</param>
internal sealed record Workbench(IComputeDevice Device, IJobCache Cache, Action<StageProgress> Report, CancellationToken Cancellation)
{
    /// <summary>For a job that runs in one process, and so can keep its cache in memory.</summary>
    public static Workbench Local(IComputeDevice device, Action<StageProgress>? report = null, CancellationToken cancellation = default) =>
        new(device, new MemoryCache(), report ?? (_ => { }), cancellation);

    private sealed class MemoryCache : IJobCache
    {
        private readonly Dictionary<string, NamedArrays> entries = [];
        private readonly Lock gate = new();

        public NamedArrays GetOrAdd(string name, Func<NamedArrays> make)
        {
            lock (gate)
            {
                return entries.GetValueOrDefault(name) ?? (entries[name] = make());
            }
        }
    }
}

/// <summary>What a job is doing now, in words for its user. A total of 0 means that the length of the stage is unknown.</summary>
internal readonly record struct StageProgress(string Stage, int Done = 0, int Total = 0)
{
    /// <summary>Whether it should stay in view when the next stage begins.</summary>
    public bool IsMilestone { get; init; }
}

/// <summary>Keeps costly arrays of one job between iterations. Losing them costs time and changes no result.</summary>
internal interface IJobCache
{
    /// <param name="name">Lower-case letters, digits and hyphens.</param>
    NamedArrays GetOrAdd(string name, Func<NamedArrays> make);
}
