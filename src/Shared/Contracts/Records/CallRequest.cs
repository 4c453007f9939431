using Wavemend.Contracts.Messages;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Contracts.Records;

/// <summary>One accurate call that a job waits for. It has the layout, so that a Trainer need not load the job's data.</summary>
internal sealed record CallRequest(int Iteration, WantedCall Call, double[] Point, SignalLayout Layout)
{
    public static readonly RecordFormat<CallRequest> Stored = new("call-request", 1);
}
