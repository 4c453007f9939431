using System.Net;
using Wavemend.Pipeline.Tests.Storage;
using Wavemend.Runtime.Storage;

namespace Wavemend.Outside.Tests.Storage;

public class S3StoreTests(SeaweedServer server) : StoreContract
{
    private static readonly StoreKey Key = new("jobs/a");

    private readonly string location = SeaweedServer.NewLocation();

    private protected override IStore Open() => Open(location, server.Settings);

    private protected override IStore OpenUnreachable() => Open(location, server.Settings with { Endpoint = server.DeadEndpoint });

    [Fact]
    public void MissingBucketOrWrongKey_IsUnavailableAndNeverEmpty()
    {
        using var noBucket = Open("s3://no-such-bucket", server.Settings);
        using var wrongKey = Open(location, server.Settings with { SecretKeyFile = server.Settings.AccessKeyFile });

        Assert.All([noBucket, wrongKey], store =>
        {
            Assert.Throws<StoreUnavailableException>(() => store.Read(Key));
            Assert.Throws<StoreUnavailableException>(() => store.Contains(Key));
            Assert.Throws<StoreUnavailableException>(() => store.List(Key));
        });
    }

    [Fact]
    public void Prefixes_ThatStartAlike_ShareNothing()
    {
        using IStore store = Open(), neighbour = Open($"{location}2/", server.Settings);
        neighbour.Add(Key, new byte[1]);

        Assert.False(store.Contains(Key));
        Assert.Empty(store.List(new("jobs")));
        Assert.Equal(Key, Assert.Single(neighbour.List(new("jobs"))).Key);
    }

    [Fact]
    public void List_MoreThanOnePage_GivesEveryKey()
    {
        using var store = Open();
        var keys = Enumerable.Range(0, 1001).Select(Key.Numbered).ToList();
        keys.ForEach(key => store.Add(key, ReadOnlyMemory<byte>.Empty));

        Assert.Equal(keys, store.List(Key).Select(entry => entry.Key));
    }

    [Theory]
    [InlineData("s3://")]
    [InlineData("s3://bucket/../other")]
    [InlineData("s3://bucket//a")]
    [InlineData("s3://user:hunter2@bucket")]
    public void Open_LocationThatCouldLeaveItsRoot_IsRefusedWithoutRepeatingIt(string bad) =>
        Assert.Matches(
            @"^store: this is not a place in S3\. Give", Assert.Throws<InvalidInputException>(() => Open(bad, server.Settings)).Message);

    [Fact]
    public void Open_OneKeyFileOnly_NamesTheOther() => Assert.StartsWith(
        "s3.secret_key_file",
        Assert.Throws<InvalidInputException>(() => Open(location, server.Settings with { SecretKeyFile = null })).Message);

    [Fact]
    public async Task Add_ServerThatIgnoresTheCondition_IsRefusedBeforeAnyObjectIsWritten()
    {
        var endpoint = $"http://127.0.0.1:{LocalPorts.Take()}/";
        using var careless = new HttpListener { Prefixes = { endpoint } };
        careless.Start();
        using var store = Open(location, server.Settings with { Endpoint = endpoint });
        var adding = Task.Run(() => store.Add(Key, new byte[1]));

        for (var request = 0; request < 2; request++)
        {
            var context = await careless.GetContextAsync();
            Assert.DoesNotContain(Key.ToString(), context.Request.RawUrl);
            await context.Request.InputStream.CopyToAsync(Stream.Null, TestContext.Current.CancellationToken);
            context.Response.Close();
        }

        Assert.Contains("If-None-Match", (await Assert.ThrowsAsync<StoreUnavailableException>(() => adding)).Message);
    }

    private static IStore Open(string location, S3Settings s3) => Stores.Open(new() { Store = location, S3 = s3 });
}
