using Wavemend.Contracts.Messages;
using Wavemend.Contracts.Records;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Planning;
using Wavemend.Runtime.Sharing;
using Wavemend.Runtime.Steps;

namespace Wavemend.Runtime.Calls;

/// <summary>The step gives its worker to other work. It runs again from its start, and finds its calls, when they are all made.</summary>
internal sealed class StepSetAsideException() : OperationCanceledException("The step waits for its accurate calls.");

/// <summary>Hands each call of a batch to whichever Trainer is free, this one included, and reads the answers from the store.</summary>
internal sealed class QueuedCalls(JobDriver job, int iteration, AssembledJob assembled, JobCalls calls, Turn turn, CancellationToken stop)
    : IAccurateCalls
{
    /// <exception cref="StepSetAsideException">The calls take long, and another step waits for this worker.</exception>
    public IEnumerable<AccurateCall> Make(int firstNumber, IReadOnlyList<double[]> points)
    {
        stop.ThrowIfCancellationRequested();
        var model = assembled.Plan.Models.Accurate.Model.Name;
        var wanted = points.Select((point, i) => (Number: firstNumber + i, Point: point)).ToList();
        var unpaid = wanted.FindAll(call => !calls.IsPaid(call.Number, call.Point));
        job.Ask(unpaid.Select(call => new CallRequest(
            iteration, new WantedCall(call.Number, model, calls.SpectrumKeyOf(call.Point)), call.Point, assembled.Layout)));
        turn.BeginBatch();
        foreach (var (number, point) in wanted)
        {
            yield return !unpaid.Contains((number, point)) || turn.WaitUntil(() => calls.Has(number), stop)
                ? calls.Obtain(number, point)
                : throw new StepSetAsideException();
        }
    }

    public AccurateCall Recall(int number) => calls.Recall(number);
}
