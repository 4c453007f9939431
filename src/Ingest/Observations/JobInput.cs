using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Observations;
using Wavemend.Runtime.Storage;

namespace Wavemend.Ingest.Observations;

/// <summary>
/// The observations that one candidate needs: its data, and perhaps a noise table and upstream samples that were sent apart.
/// </summary>
internal sealed class JobInput(IStore store, Candidate candidate)
{
    private readonly StoredObservation data = StoredObservation.Of(store, candidate);
    private readonly StoredObservation? noise = candidate.Noise is SentNoise sent ? new(store, sent.Observation) : null;
    private readonly StoredObservation? upstream = candidate.Upstream is { } name ? new(store, name) : null;

    public IEnumerable<StoredObservation> Observations => new[] { data, noise, upstream }.OfType<StoredObservation>();

    /// <summary>In words, what has not come; null if everything has.</summary>
    public string? Missing => Cover().Missing ?? noise?.Cover(window: null).Missing ?? upstream?.Cover(window: null).Missing;

    /// <summary>Null if the candidate names no samples.</summary>
    public DataTable? JoinUpstream() => upstream?.Join(upstream.Cover(window: null));

    /// <summary>The data, and the noise table if the candidate names one. Nothing may be missing.</summary>
    public (DataTable Table, TabulatedNoise? Noise) Join()
    {
        var coverage = Cover();
        if (candidate is { Noise: null or NamedNoise { Name: NamedNoise.Welch }, Window: { } window })
        {
            // An estimate of the noise also takes what has come round the window.
            coverage = data.Around(coverage, window, SeriesEstimator.Margin);
        }

        var table = data.Join(coverage, candidate.Window);
        return (table, noise is null ? null : NoiseTables.Read(noise.Join(noise.Cover(window: null))));
    }

    /// <summary>No job waits for a stretch that it leaves out of all its channels.</summary>
    private Coverage Cover() => data.Cover(candidate.Window, candidate.Gaps.Where(gap => gap.Channels is null).Select(gap => gap.Stretch));
}
