using Wavemend.Contracts.Iterations;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;

namespace Wavemend.Runtime.Calls;

/// <summary>Hears how a job came by its calls, from any thread.</summary>
internal interface ICallObserver
{
    /// <summary>The model was really called, and its answer is stored.</summary>
    /// <param name="isRepeat">Its spectrum had been paid for before.</param>
    void Made(AccurateCall call, TimeSpan duration, bool isRepeat);

    /// <summary>A spectrum that was in the store spared a call.</summary>
    void Reused();
}

/// <summary>
/// One job's accurate calls, by number. A record under the number holds the point and names the spectrum, which all jobs share.
/// A failure stays in the record, so that another job tries that point again.
/// </summary>
/// <param name="prefix">Where the records are.</param>
/// <param name="cancellation">A call that fails after it is not stored.</param>
internal sealed class JobCalls(IStore store, StoreKey prefix, AccurateModel model, CancellationToken cancellation)
{
    private readonly SharedSpectra spectra = new(store, model.Sha256);

    /// <summary>Who is told of calls, and the clock that times them.</summary>
    public (ICallObserver Observer, TimeProvider Clock)? Watch { get; init; }

    /// <summary>How many calls are worth running side by side.</summary>
    public int Concurrency => Math.Max(1, model.Generator.Concurrency);

    /// <summary>The call of this number: as it was made before, or from the shared spectra, or else from the model.</summary>
    public AccurateCall Obtain(int number, double[] point)
    {
        if (store.Find(prefix.Numbered(number), CallTables.ReadRecord) is { } earlier)
        {
            return Complete(earlier);
        }

        var call = new AccurateCall(number, point, spectra.Find(point));
        if (call.Spectrum is null)
        {
            call = Pay(call, isRepeat: false);
        }
        else
        {
            Watch?.Observer.Reused();
        }

        var mine = call.Spectrum is null ? new CallRecord(call) : new(call with { Spectrum = null }, SpectrumKeyOf(point));
        var kept = store.Keep(prefix.Numbered(number), mine, CallTables.Write, CallTables.ReadRecord);
        return ReferenceEquals(kept, mine) ? call : Complete(kept);
    }

    /// <exception cref="CorruptObjectException">There is no such call.</exception>
    public AccurateCall Recall(int number) => number < 0
        ? InheritedCalls.Recall(store, prefix, number)
        : Complete(store.Require(prefix.Numbered(number), CallTables.ReadRecord));

    public bool Has(int number) => store.Contains(prefix.Numbered(number));

    /// <summary>Whether <see cref="Obtain"/> needs no call of the model.</summary>
    public bool IsPaid(int number, double[] point) => Has(number) || spectra.Has(point);

    public string SpectrumKeyOf(double[] point) => $"{spectra.KeyOf(point)}";

    /// <summary>A spectrum that was damaged, or pruned just as the job came to refer to it, is paid for again.</summary>
    private AccurateCall Complete(CallRecord record)
    {
        var call = record.Call;
        return record.SpectrumKey is null ? call
            : spectra.Find(call.Point) is { } spectrum ? call with { Spectrum = spectrum }
            : Pay(call, isRepeat: true) is { Spectrum: not null } again ? again
            : throw new CorruptObjectException(spectra.KeyOf(call.Point), "is missing, and the model no longer gives it");
    }

    private AccurateCall Pay(AccurateCall asked, bool isRepeat)
    {
        var began = Watch?.Clock.GetTimestamp() ?? 0;
        var made = model.Call(asked, cancellation);
        var duration = Watch?.Clock.GetElapsedTime(began) ?? default;
        var kept = made.Spectrum is null ? made : made with { Spectrum = spectra.Keep(made.Point, made.Spectrum) };
        Watch?.Observer.Made(kept, duration, isRepeat || kept.Spectrum != made.Spectrum);
        return kept;
    }
}
