using Wavemend.Runtime.Storage;

namespace Wavemend.Pipeline.Tests.Storage;

/// <summary>What every store must do. A test project for another kind of store links this file.</summary>
public abstract class StoreContract
{
    private static readonly StoreKey Key = new("jobs/a/result.arrows");

    /// <summary>A new client of the test's store, which is empty when the test begins.</summary>
    private protected abstract IStore Open();

    /// <summary>A client whose store is out of reach.</summary>
    private protected abstract IStore OpenUnreachable();

    [Theory]
    [InlineData(0)]
    [InlineData(3_000_000)]
    public void Add_NewKey_IsReadBackByAnotherClient(int length)
    {
        using IStore writer = Open(), reader = Open();
        var bytes = new byte[length];
        new Random(1).NextBytes(bytes);

        Assert.True(writer.Add(Key, bytes).Equals((ReadOnlyMemory<byte>)bytes), "A write that wins returns its own memory.");
        Assert.True(reader.Contains(Key));
        Assert.True(reader.Read(Key).SequenceEqual(bytes));
    }

    [Fact]
    public void Add_TakenKey_ReturnsTheFirstBytesAndKeepsThem()
    {
        using var store = Open();
        store.Add(Key, new byte[] { 1 });

        Assert.Equal([1], store.Add(Key, new byte[] { 2, 3 }).ToArray());
        Assert.Equal([1], store.Read(Key));
    }

    [Fact]
    public async Task Add_RacingWriters_AllGetTheSameWinner()
    {
        using var start = new Barrier(4);
        var winners = await Task.WhenAll(Enumerable.Range(0, 4).Select(writer => Task.Factory.StartNew(
            () =>
            {
                using var store = Open();
                start.SignalAndWait();
                return Convert.ToHexString(store.Add(Key, Enumerable.Repeat((byte)writer, 1000).ToArray()).Span);
            },
            TaskCreationOptions.LongRunning)));

        using var reader = Open();
        Assert.Equal(Convert.ToHexString(reader.Read(Key)), Assert.Single(winners.Distinct()));
    }

    [Fact]
    public void MissingKey_IsAbsentAndNoError()
    {
        using var store = Open();
        store.Delete(Key);

        Assert.Null(store.Read(Key));
        Assert.False(store.Contains(Key));
        Assert.Empty(store.List(new("jobs")));
    }

    [Fact]
    public void List_GivesWholeNamesBelowThePrefixInOrder()
    {
        using var store = Open();
        foreach (var key in new[] { "jobs/a/z", "jobs/a/calls/2", "jobs/ab/x", "jobs/a/calls/1", "open/a" })
        {
            store.Add(new(key), new byte[3]);
        }

        var entries = store.List(new("jobs/a"));

        Assert.Equal(["jobs/a/calls/1", "jobs/a/calls/2", "jobs/a/z"], entries.Select(entry => entry.Key.ToString()));
        Assert.All(entries, entry => Assert.Equal(3, entry.Bytes));
        Assert.All(entries, entry => Assert.InRange((DateTimeOffset.UtcNow - entry.Written).TotalMinutes, -1, 30));
    }

    [Fact]
    public void Delete_FreesTheKey()
    {
        using var store = Open();
        store.Add(Key, new byte[] { 1 });
        store.Delete(Key);

        Assert.Empty(store.List(new("jobs")));
        Assert.Equal([2], store.Add(Key, new byte[] { 2 }).ToArray());
    }

    [Fact]
    public void UnreachableStore_IsUnavailableAndNeverEmpty()
    {
        using var store = OpenUnreachable();

        Assert.Throws<StoreUnavailableException>(() => store.Read(Key));
        Assert.Throws<StoreUnavailableException>(() => store.Contains(Key));
        Assert.Throws<StoreUnavailableException>(() => store.List(new("jobs")));
        Assert.Throws<StoreUnavailableException>(() => store.Add(Key, new byte[1]));
        Assert.Throws<StoreUnavailableException>(() => store.Delete(Key));
    }
}
