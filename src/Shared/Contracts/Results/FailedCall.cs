using Wavemend.Faults;
using Wavemend.Inference.Jobs;

namespace Wavemend.Contracts.Results;

/// <summary>An accurate call that gave no waveform, as <c>result.json</c> holds it.</summary>
/// <param name="Number">Among the job's calls, from 0.</param>
internal sealed record FailedCall(int Number, OrderedDictionary<string, double> Point, string Cause)
{
    /// <summary>Room for a model's own message and the start of its traceback, after the point that it repeats.</summary>
    private const int CauseLength = 1500;

    public static FailedCall Of(AccurateCall call, IReadOnlyList<FreeParameter> parameters) => new(
        call.Number,
        new(parameters.Zip(call.Point, (parameter, value) => KeyValuePair.Create(parameter.Name, value))),
        Quote.Start(call.Failure ?? "", CauseLength));
}
