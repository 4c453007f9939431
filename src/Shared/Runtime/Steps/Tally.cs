using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using Wavemend.Inference.Jobs;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Steps;

/// <summary>
/// Counts one step's calls of the approximate model and notes its failed accurate calls, on top of what the steps before it counted.
/// The totals travel in each request and model. They are the same however often a step is repeated or its cache is lost.
/// </summary>
internal sealed class Tally
{
    private const string Name = "tally";

    /// <summary>In a cache entry: the calls that making it took.</summary>
    private const string CostName = "cost_in_calls";

    private readonly HashSet<double> usedEntries;
    private readonly SortedSet<double> failed;
    private readonly bool isComplete;
    private long calls;

    /// <param name="before">The arrays of the step's input.</param>
    /// <param name="isFirst">Whether it is a job's first step. A later one has no totals if an earlier release began the job.</param>
    public Tally(NamedArrays before, bool isFirst)
    {
        var totals = before.Part(Name);
        double[] Row(string name) => totals.Has(name) ? totals.Row(name) : [];
        (usedEntries, failed) = ([.. Row("entries")], [.. Row("failed")]);
        (calls, isComplete) = ((long)Row("calls").Sum(), isFirst || Row("calls").Length > 0);
    }

    /// <summary>Null if the job's first steps were not counted.</summary>
    public long? ApproximateCalls => isComplete ? Interlocked.Read(ref calls) : null;

    /// <summary>The numbers of the accurate calls that gave no waveform.</summary>
    public IEnumerable<int> Failed => failed.Select(number => (int)number);

    public void NoteFailure(int number) => failed.Add(number);

    public Job Counting(Job job) =>
        job with { Templates = job.Templates with { Approximate = new Generator(job.Templates.Approximate, this) } };

    public Workbench Counting(Workbench bench) => bench with { Cache = new Cache(bench.Cache, this) };

    /// <summary>Adds the totals to a step's output.</summary>
    public void AddTo(NamedArrays arrays) => arrays.Add(Name, new NamedArrays()
        .AddOptional("calls", ApproximateCalls).Add("entries", usedEntries.Order().ToArray()).Add("failed", failed.ToArray()));

    private sealed class Generator(IWaveformGenerator model, Tally tally) : IWaveformGenerator
    {
        public int Concurrency => model.Concurrency;

        public void Generate(ReadOnlySpan<double> parameters, Span<Complex> spectrum)
        {
            Interlocked.Increment(ref tally.calls);
            model.Generate(parameters, spectrum);
        }
    }

    /// <summary>An entry's calls count when a job first uses it, whoever made it.</summary>
    private sealed class Cache(IJobCache cache, Tally tally) : IJobCache
    {
        public NamedArrays GetOrAdd(string name, Func<NamedArrays> make)
        {
            var before = tally.calls;
            var entry = cache.GetOrAdd(name, () => make().Add(CostName, tally.calls - before));
            var isNew = tally.usedEntries.Add(BinaryPrimitives.ReadUInt32LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name))));
            tally.calls = before + (isNew && entry.Has(CostName) ? (long)entry.Number(CostName) : 0);
            return entry.Names.Where(other => other != CostName).Aggregate(
                new NamedArrays(), (rest, other) => rest.Add(other, entry.Rows(other)));
        }
    }
}
