using Wavemend.Cli.Results;
using Wavemend.Contracts.Messages;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;

namespace Wavemend.Cli.Pipeline;

/// <summary>Hands the pipeline's results to the user, as <c>infer</c> does its own.</summary>
internal static class ResultDelivery
{
    /// <summary>Writes the folder, with all samples if there is a store to take them from.</summary>
    public static void Write(string folder, ResultMessage message, IStore? store)
    {
        if (message.Whole is { } whole && store is not null && new StoredJob(store, message.Result.Job) is { IsFinished: true } job)
        {
            message = store.Follow(job.Result, whole, ResultMessage.Read);
        }

        var best = message.Result.BestFit is null ? null : store?.Find(new StoredJob(store, message.Result.Job).BestFit, Segment.Read);
        if (message.Samples.Count < message.Result.Samples)
        {
            Notices.Say(
                $"{folder} gets {message.Samples.Count} of the {message.Result.Samples} samples. The workers' --store has them all.");
        }

        var waveform = best is null ? null : Segment.Write(best).ToBytes();
        ResultFolder.Write(folder, message.Result, message.Samples, message.ApproximateSamples, waveform, message.LogLikelihoods);
    }
}
