using Wavemend.Contracts.Arrow;

namespace Wavemend.Contracts.Messages;

/// <summary>Says that a job's next step can run: a training request, or a trained model, lies in the store.</summary>
internal sealed record StepMessage(string Job, int Iteration, ObjectReference Stored)
{
    public static readonly ArrowFormat RequestFormat = new("training-request", 1);
    public static readonly ArrowFormat ModelFormat = new("model", 1);

    public static StepMessage Read(ReadOnlyMemory<byte> bytes, ArrowFormat format)
    {
        var table = ArrowTable.Read(bytes, format);
        return new(JobIds.Checked(table.Text("job")), table.Count("iteration"), ObjectReference.Read(table));
    }

    public ArrowDocument Write(ArrowFormat format) =>
        new(format, [ArrowColumn.Texts("job", Job), ArrowColumn.Integers("iteration", Iteration), .. ObjectReference.Columns(Stored)]);
}
