using Wavemend.Contracts.Iterations;
using Wavemend.Fixtures;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Storage;

public sealed class FolderStoreTests : StoreContract, IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    private protected override IStore Open() => new FolderStore(folder.PathTo("store"));

    /// <summary>A volume that goes away leaves its empty mount point.</summary>
    private protected override IStore OpenUnreachable()
    {
        var store = Open();
        store.Add(new("first"), new byte[1]);
        Directory.Move(folder.PathTo("store"), folder.PathTo("away"));
        Directory.CreateDirectory(folder.PathTo("store"));
        return store;
    }

    [Theory]
    [InlineData("../x")]
    [InlineData("a/../../x")]
    [InlineData("/etc/x")]
    [InlineData(@"a\..\x")]
    [InlineData("c:x")]
    [InlineData("a//b")]
    [InlineData(".writing/x")]
    [InlineData("a\n")]
    [InlineData("A")]
    [InlineData("")]
    public void StoreKey_ThatCouldLeaveTheRootOrCollide_IsRefusedButHasASafeName(string text)
    {
        Assert.Throws<ArgumentException>(() => new StoreKey(text));
        Assert.Throws<ArgumentException>(() => new StoreKey("jobs") / text);
        Assert.Matches("^jobs/[0-9a-f]{32}$", (new StoreKey("jobs") / StoreKey.NameFor(text)).ToString());
    }

    [Fact]
    public void SealedObject_MovedCutOrChangedAnywhere_IsCorrupt()
    {
        var key = new StoreKey("x");
        var bytes = SealedObjects.Seal(key, ArrayTables.Write(new NamedArrays().Add("x", 7))).ToArray();

        Assert.Equal(7, SealedObjects.Unseal(key, bytes, ArrayTables.Read).Number("x"));
        Assert.Throws<CorruptObjectException>(() => SealedObjects.Unseal(new("y"), bytes, ArrayTables.Read));
        for (var i = 0; i < bytes.Length; i += 7)
        {
            var changed = bytes.ToArray();
            changed[i] ^= 1;
            Assert.Throws<CorruptObjectException>(() => SealedObjects.Unseal(key, changed, ArrayTables.Read));
            Assert.Throws<CorruptObjectException>(() => SealedObjects.Unseal(key, bytes.AsMemory(0, i), ArrayTables.Read));
        }
    }
}
