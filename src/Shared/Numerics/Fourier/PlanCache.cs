namespace Wavemend.Numerics.Fourier;

/// <summary>The plans used most recently, up to a bound on their number and their total length. Thread-safe.</summary>
internal sealed class PlanCache<TPlan>(Func<int, TPlan> create, int mostPlans = 16, int mostSamples = 1 << 22)
{
    private readonly Lock gate = new();
    private readonly List<(int Length, Lazy<TPlan> Plan)> newestFirst = [];

    /// <summary>The plan for this length. One that is too long to keep is made anew each time.</summary>
    public TPlan For(int length) => length > mostSamples ? create(length) : Remember(length).Value;

    private Lazy<TPlan> Remember(int length)
    {
        lock (gate)
        {
            var plan = newestFirst.Find(entry => entry.Length == length).Plan
                ?? new(() => create(length), LazyThreadSafetyMode.PublicationOnly);
            newestFirst.RemoveAll(entry => entry.Length == length);
            newestFirst.Insert(0, (length, plan));
            while (newestFirst.Count > mostPlans || newestFirst.Sum(entry => (long)entry.Length) > mostSamples)
            {
                newestFirst.RemoveAt(newestFirst.Count - 1);
            }

            return plan;
        }
    }
}
