using Wavemend.Inference.Auto.Inheriting;
using Wavemend.Inference.Checks;
using Wavemend.Inference.Corrections;
using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Search;
using Wavemend.Inference.Training;
using Wavemend.Numerics.Algebra;
using Wavemend.Waveforms.Models;

namespace Wavemend.Inference.Auto.Joining;

/// <summary>Train for the whole posterior: search once, give one peak its batch, and measure each that could matter.</summary>
internal sealed class JoinedTraining
{
    /// <summary>Eight sky positions, each at two phases, and room to spare. A job with more is not trusted.</summary>
    public const int MaxMeasured = 24;

    private readonly WaveformSpace space;
    private readonly Job job;
    private readonly List<PeakProgress> peaks;
    private readonly List<EarlierPeak> earlier;
    private readonly SearchOutcome search;
    private readonly IReadOnlyList<Shoulder> shoulders = [];
    private readonly CallLedger ledger;
    private readonly PeakTraining training;

    public JoinedTraining(
        WaveformSpace space, Job job, Lazy<Peak> fit, List<EarlierPeak> earlier, ErrorModel? previous, IAccurateCalls accurate)
    {
        (this.space, this.job, this.earlier) = (space, job, earlier);
        var last = previous is null ? null : JoinedState.From(previous.Arrays);
        if (last is null)
        {
            var starts = earlier.Select(peak => peak.Candidate.Centre).Where(space.Parameters.Prior.Contains);
            (var found, search, shoulders) = PeakSearch.Run(space, job with { OtherStarts = [.. job.OtherStarts, .. starts] }, fit);
            peaks = [.. found.Select(peak => new PeakProgress(peak))];
        }
        else
        {
            (peaks, search) = ([.. last.Peaks], last.Search);
        }

        var failed = (int)(previous?.Arrays.Number("calls.failed") ?? 0);
        ledger = new CallLedger(accurate, space, AutoRecipe.Budget(job.Settings, peaks.Count), previous?.AccurateCalls ?? 0, failed)
        {
            Strays = [.. last?.Strays ?? []],
        };
        training = new PeakTraining(space, job.Data, ledger, job.Settings.Seed);
        if (previous is not null && last is null)
        {
            AdoptVersionOne(previous);
        }
    }

    public int Spent => ledger.Spent;

    /// <summary>The calls that some peak has had.</summary>
    private int Used => ledger.Spent - ledger.Strays.Count;

    private CorrectedModel Approximate => new(space, new NoCorrection());

    public JoinedState Train(TrainingRequest request)
    {
        var notes = BatchNotes.From(request.Notes);
        if (peaks[0].Measured is null)
        {
            Measure(0, () => Peak.At(Approximate, peaks[0].Approximate.Centre, peaks[0].Approximate.Frame));
        }

        if (request.Points.Count > 0)
        {
            var own = peaks[notes.Peak].Measured!;
            var lenders = notes.Finished.Where(_ => own.Batches == 0 && !CallPlacement.IsTopUp(request.Points))
                .Select(index => peaks[index].Measured!.State);
            Work(notes.Peak, () => new Borrowing(space, ledger).From(lenders, own.State)
                ?? training.Continue(own.State, request.Points, notes.Tested));
            var tested = peaks[notes.Peak].Measured!;
            var place = peaks.Count > 1 ? $", on peak {notes.Peak + 1}" : "";
            space.Bench.Report(Convergence.OfBatch(tested.Batches, ledger.Spent, tested.State.HeldOut.Findings[0].Check, place));
        }

        while (NextToMeasure() is { } index)
        {
            space.Bench.Report(new StageProgress($"Measuring the height of peak {index + 1} of {peaks.Count}"));
            var (centre, frame, _) = peaks[index].Approximate;
            Measure(index, () => Peak.Find(Approximate, job.Data, centre, frame));
        }

        // One hidden peak settles the verdict, and the next shoulder is often the same one.
        var known = peaks.Count;
        foreach (var shoulder in shoulders.TakeWhile(_ => peaks.Count == known))
        {
            Probe(shoulder);
        }

        var list = Listed();
        var found = peaks.Count(peak => peak.Calls > 0 || list.IsNear(peak.Approximate.Residual));
        return new(peaks, search with { PeaksFound = found }, notes.Finished, ledger.Failed, ledger.Strays);
    }

    private int? NextToMeasure() => ledger.Spent >= ledger.Budget || peaks.Count(peak => peak.Measured is not null) >= MaxMeasured
        ? null
        : new PeakOdds(peaks, space.Parameters, job.Data).Mattering
            .Cast<int?>()
            .FirstOrDefault(index => peaks[index!.Value] is { Measured: null, IsAbandoned: false });

    /// <summary>Gives a peak its first correction, from an earlier job's if that was on this peak.</summary>
    private void Measure(int index, Func<Peak> climb)
    {
        EarlierPeak? inherited = null;
        Work(index, () =>
        {
            var peak = climb();
            inherited = earlier.Where(known => NearestPeak(known.Candidate.Centre) == index)
                .Select(known => known.For(space, peak.Centre, peak.Waveform))
                .MaxBy(known => known?.Twins.Count);
            return training.Start(peak, inherited);
        });
        if (peaks[index].Measured is { } measured)
        {
            peaks[index] = peaks[index] with { Measured = measured with { FirstError = inherited?.FirstError } };
        }
    }

    /// <summary>A peak that the approximate model lacks cannot be corrected, so it is listed as one that was given up.</summary>
    private void Probe(Shoulder shoulder)
    {
        var (source, hidden) = (NearestPeak(shoulder.Source.Centre), new PeakProgress(shoulder.Place) { IsAbandoned = true });
        if (peaks[source].Measured is not { State.Twins: [.., var twin] }
            || !new PeakOdds([.. peaks, hidden], space.Parameters, job.Data).Mattering.Contains(peaks.Count))
        {
            return;
        }

        var usedBefore = Used;
        ledger.IsOnThisPeak = _ => false;
        try
        {
            if (shoulder.HidesAPeak(ledger.Recall(twin.Number, twin.Point), ledger, space.Parameters, job.Data))
            {
                source = peaks.Count;
                peaks.Add(hidden);
            }
        }
        catch (JobFailedException fault)
        {
            space.Bench.Report(new StageProgress($"An image of peak {source + 1} could not be tried: {fault.Message}"));
        }

        peaks[source] = peaks[source] with { Calls = peaks[source].Calls + Used - usedBefore };
    }

    /// <summary>Makes calls for one peak. If that fails, the job goes on with the other peaks, if it has any.</summary>
    private void Work(int index, Func<TrainedState> train)
    {
        var usedBefore = Used;
        ledger.IsOnThisPeak = point => NearestPeak(point) == index;
        try
        {
            Record(index, train());
        }
        catch (Exception fault) when (fault is JobFailedException or WaveformException && HasAnotherThan(index))
        {
            space.Bench.Report(new StageProgress($"Peak {index + 1} could not be corrected: {fault.Message}"));
            peaks[index] = peaks[index] with { IsAbandoned = true };
        }

        peaks[index] = peaks[index] with { Calls = peaks[index].Calls + Used - usedBefore };
    }

    private double[] Waveform(TrainedState state) => new CorrectedModel(space, state.Correction).Predict(state.Peak.Centre).Waveform;

    private PeakList Listed() => new(space, job.Data, peaks.Select(peak => peak.Approximate));

    private bool HasAnotherThan(int index) =>
        peaks.Where((peak, other) => other != index && peak is { Measured: not null, IsAbandoned: false }).Any();

    private int NearestPeak(double[] point) => Enumerable.Range(0, peaks.Count).MinBy(index =>
    {
        var (centre, frame, _) = peaks[index].Approximate;
        return ((space.Parameters.NearestBranch(point, centre) - centre) / frame.Sigmas).Norm;
    });

    /// <summary>Keeps a peak's new correction with its height and outline, and lists the peaks that the outline leads to.</summary>
    private void Record(int index, TrainedState state)
    {
        var last = peaks[index].Measured;
        var (centre, correction) = (state.Peak.Centre, state.Correction);
        var (residual, unexplained, isNearLast, target) = Heights(state, last);
        var (list, own) = (Listed(), peaks[index].Approximate);
        var outline = isNearLast
            ? last!.Outline
            : Outlining.Of(space, target, centre, correction.Shift(centre), correction.TwinFrame, at => list.Belongs(at, own));
        peaks[index] = peaks[index] with
        {
            Measured = new(
                state,
                residual,
                unexplained,
                outline,
                last?.Batches + 1 ?? 0,
                last?.FirstError ?? (state.HeldOut.Calls > 0 ? state.HeldOut.Waveform : null))
            {
                Errors = state.HeldOut.Calls > 0 ? [.. last?.Errors ?? [], state.HeldOut.Waveform] : [],
            },
        };

        peaks.AddRange(list.Peaks.Skip(peaks.Count).Select(peak => new PeakProgress(peak)).ToList());
    }

    /// <returns>See <see cref="MeasuredPeak"/> for the first two, and <see cref="Outlining.Of"/> for the target.</returns>
    private (double Residual, double Remainder, bool IsNearLast, double[] Target) Heights(TrainedState state, MeasuredPeak? last)
    {
        var (corrected, probes) = (Waveform(state), state.Correction.Probes);
        var isNearLast = last is not null && state.PeakMoved is not null && corrected.DistanceTo(Waveform(last.State)) <= Peak.ReusableMove;
        var remainder = corrected - space.Approximate.At(state.Correction.Twin(state.Peak.Centre));
        var target = job.Data - remainder;
        probes.AddCombinationTo(remainder, -1 * probes.Dots(remainder));
        return (job.Data.SquaredDistanceTo(corrected), remainder.Norm, isNearLast, target);
    }

    /// <summary>A job that the first release began has corrected one peak, without a search. That peak becomes the first.</summary>
    private void AdoptVersionOne(ErrorModel previous)
    {
        var state = TrainedState.From(previous.Arrays);
        var own = FoundPeak.Of(Peak.At(Approximate, state.Candidate.Centre, state.Candidate.Frame), job.Data);
        var found = own.Before(peaks.Select(peak => peak.Approximate), space.Parameters);
        peaks.Clear();
        peaks.AddRange(found.Select(peak => new PeakProgress(peak)));
        Record(0, state);
        peaks[0] = peaks[0] with { Calls = previous.AccurateCalls, Measured = peaks[0].Measured! with { Batches = previous.Iteration } };
    }
}
