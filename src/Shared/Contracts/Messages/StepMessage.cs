using Wavemend.Contracts.Arrow;

namespace Wavemend.Contracts.Messages;

/// <summary>Says that a job has work: a training request, a trained model or a request for one call lies in the store.</summary>
internal sealed record StepMessage(string Job, int Iteration, ObjectReference Stored)
{
    /// <summary>Version 2 asks for one accurate call. A whole step is still asked for in version 1.</summary>
    public static readonly ArrowFormat RequestFormat = new("training-request", 2);

    public static readonly ArrowFormat ModelFormat = new("model", 1);

    /// <summary>Null if the work is a whole step.</summary>
    public WantedCall? Call { get; init; }

    public int Version => Call is null ? 1 : 2;

    public static StepMessage Read(ReadOnlyMemory<byte> bytes, ArrowFormat format)
    {
        var table = ArrowTable.Read(bytes, format);
        return new(JobIds.Checked(table.Text("job")), table.Count("iteration"), ObjectReference.Read(table))
        {
            Call = table.MetadataInteger(ArrowFormat.VersionKey) == 1
                ? null
                : new(table.Count("call"), table.Text("model"), table.Text("spectrum")),
        };
    }

    public ArrowDocument Write(ArrowFormat format)
    {
        ArrowColumn[] call = Call is var (number, model, spectrum)
            ? [ArrowColumn.Integers("call", number), ArrowColumn.Texts("model", model), ArrowColumn.Texts("spectrum", spectrum)]
            : [];
        return new(
            format with { Version = Version },
            [ArrowColumn.Texts("job", Job), ArrowColumn.Integers("iteration", Iteration), .. ObjectReference.Columns(Stored), .. call]);
    }
}

/// <summary>What a Trainer must know of an accurate call before it takes it.</summary>
/// <param name="Number">Among its job's calls.</param>
/// <param name="Model">The accurate model's name.</param>
/// <param name="SpectrumKey">Where its answer will be. Two jobs that name the same key want the same call.</param>
internal sealed record WantedCall(int Number, string Model, string SpectrumKey);
