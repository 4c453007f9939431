using CsCheck;
using Wavemend.Contracts.Iterations;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Arrow;

public class IterationTablesTests
{
    [Fact]
    public void NamedArrays_OfAnyShape_ComeBackBitForBit() =>
        Gen.Dictionary(Gen.String[0, 5].Where(name => !name.Any(char.IsSurrogate)), Gen.Double.Array[0, 3000].Array[0, 5])[0, 4].Sample(
            entries =>
            {
                var arrays = new NamedArrays();
                entries.ToList().ForEach(entry => arrays.Add(entry.Key, entry.Value));
                var document = ArrayTables.Write(arrays);
                var bytes = document.ToBytes();

                var read = ArrayTables.Read(bytes);

                Assert.Equal(arrays.Names, read.Names);
                Assert.All(entries, entry => Assert.Equal(Bits(entry.Value), Bits(read.Rows(entry.Key))));
                Assert.InRange(bytes.Length, 0, document.SizeHint);
            },
            seed: "0000000000a1",
            iter: 30);

    [Fact]
    public void LargeModel_IsSealedWithOneCopy()
    {
        var rows = Enumerable.Range(0, 20).Select(_ => new double[100_000]).ToList();
        var model = new ErrorModel("auto", 1, 0, 3, new NamedArrays().Add("basis", rows));
        var before = GC.GetAllocatedBytesForCurrentThread();

        var bytes = SealedObjects.Seal(new("model"), IterationTables.Write(model));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 16e6, 1.15 * bytes.Length);
    }

    [Fact]
    public void Request_KeepsItsPointsAndNotes()
    {
        var request = new TrainingRequest(2, [[1, 2], [3, 4]], new NamedArrays().Add("points", 5));

        var read = IterationTables.ReadRequest(IterationTables.Write(request).ToBytes());

        Assert.Equal((2, 5.0), (read.Iteration, read.Notes.Number("points")));
        Assert.Equal(request.Points, read.Points);
    }

    private static IEnumerable<string> Bits(IEnumerable<double[]> rows) =>
        rows.Select(row => string.Join(',', row.Select(BitConverter.DoubleToInt64Bits)));
}
