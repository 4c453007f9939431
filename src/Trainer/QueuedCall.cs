using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Calls;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Trainer;

/// <summary>One accurate call that a job's step has asked for.</summary>
internal sealed class QueuedCall(QueuedStep step, WantedCall call, Work work)
{
    private readonly StoredJob job = step.Job.Stored;

    private bool IsMade => work.Store.Contains(job.Calls.Numbered(call.Number));

    /// <summary>Stores the call, and then removes its request.</summary>
    public void Make()
    {
        if (ReadRequest() is { } request)
        {
            CrashMarker.Require(work.Turn!.Crashes, step.Job.MaxCrashes);
            var model = AccurateModel.Of(PinnedJob.PlanOf(work.Store, job, work.Services.Catalogue).Models.Accurate, request.Layout);
            var calls = new JobCalls(work.Store, job.Calls, model, work.Cancellation) { Watch = (work, work.Services.Clock) };
            if (calls.SpectrumKeyOf(request.Point) != request.Call.SpectrumKey)
            {
                throw new JobFailedException(
                    $"Two Trainers set up the model {call.Model} differently. Give every worker the same release, and retry the job.");
            }

            work.Turn.ModelTakes(calls.Concurrency);
            work.Cancellation.ThrowIfCancellationRequested();
            calls.Obtain(call.Number, request.Point);
        }

        work.Store.Delete(job.CallRequests.Numbered(call.Number));
    }

    /// <summary>Null if the call has been made, perhaps this moment by a worker that was thought dead.</summary>
    private CallRequest? ReadRequest()
    {
        var key = job.CallRequests.Numbered(call.Number);
        if (work.Store.Read(key) is var bytes && IsMade)
        {
            return null;
        }

        return bytes is not null && SealedObjects.Unseal(key, bytes, CallRequest.Stored.Read) is var request
            && (step.Stored, call) == (key.Refer(bytes), request.Call)
                ? request
                : throw new BadMessageException($"The message does not match the stored object {key}.");
    }
}
