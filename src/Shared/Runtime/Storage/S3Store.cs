using System.Net;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Amazon.S3;
using Amazon.S3.Model;

namespace Wavemend.Runtime.Storage;

/// <summary>A store under a prefix of an S3 bucket. The first write wins through conditional writes (<c>If-None-Match: *</c>).</summary>
internal sealed partial class S3Store : IStore
{
    public const string Scheme = "s3://";

    /// <summary>Not a <see cref="StoreKey"/>, so no job can meet it.</summary>
    private const string ProbeName = ".conditional-writes";

    /// <summary>A request is given up if it takes this long, plus the time that its bytes need at the slowest tolerated speed.</summary>
    private const double PatienceSeconds = 60, SlowestBytesPerSecond = 1e6;

    private readonly string bucket, root;
    private readonly AmazonS3Client client;
    private volatile bool probed;

    /// <param name="location"><c>s3://bucket</c> or <c>s3://bucket/prefix</c>.</param>
    /// <param name="folder">Where the settings' relative paths count from.</param>
    public S3Store(string location, S3Settings settings, string folder)
    {
        if (Location().Match(location) is not { Success: true } parts)
        {
            throw new InvalidInputException(
                "store", "this is not a place in S3", "Give s3://bucket or s3://bucket/prefix, with letters, digits, '.', '_' and '-'.");
        }

        (bucket, root) = (parts.Groups["bucket"].Value, $"{parts.Groups["prefix"].Value}/"[1..]);
        client = settings.CreateClient(folder);
    }

    public ReadOnlyMemory<byte> Add(StoreKey key, ReadOnlyMemory<byte> bytes)
    {
        RequireConditionalWrites();
        return TryCreate(root + key, bytes) ? bytes : Read(key) ?? throw Unavailable($"another process is writing or deleting {key}");
    }

    public byte[]? Read(StoreKey key) => Reach(async deadline =>
    {
        try
        {
            using var response = await client.GetObjectAsync(bucket, root + key, deadline.Token);
            deadline.CancelAfter(Patience(response.ContentLength));
            var bytes = new byte[response.ContentLength];
            await response.ResponseStream.ReadExactlyAsync(bytes, deadline.Token);
            return bytes;
        }
        catch (NoSuchKeyException)
        {
            return null;
        }
    });

    // HEAD answers alike for a missing key and a missing bucket, so this asks for the object's first byte.
    public bool Contains(StoreKey key) => Reach(async deadline =>
    {
        try
        {
            var firstByte = new GetObjectRequest { BucketName = bucket, Key = root + key, ByteRange = new(0, 0) };
            using var response = await client.GetObjectAsync(firstByte, deadline.Token);
            return true;
        }
        catch (NoSuchKeyException)
        {
            return false;
        }
        catch (AmazonS3Exception empty) when (empty.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
        {
            return true;
        }
    });

    public IReadOnlyList<StoreEntry> List(StoreKey prefix) => Reach<IReadOnlyList<StoreEntry>>(async deadline =>
    {
        var entries = new List<StoreEntry>();
        var pages = client.Paginators.ListObjectsV2(new() { BucketName = bucket, Prefix = $"{root}{prefix}/" }).Responses;
        await foreach (var page in pages.WithCancellation(deadline.Token))
        {
            deadline.CancelAfter(Patience(0));
            entries.AddRange(page.S3Objects?.Select(EntryOf).OfType<StoreEntry>() ?? []);
        }

        return [.. entries.OrderBy(entry => entry.Key.ToString(), StringComparer.Ordinal)];
    });

    public void Delete(StoreKey key) => Reach(deadline => client.DeleteObjectAsync(bucket, root + key, deadline.Token));

    public void Dispose() => client.Dispose();

    private static TimeSpan Patience(long bytes) => TimeSpan.FromSeconds(PatienceSeconds + bytes / SlowestBytesPerSecond);

    /// <summary>Null for an object that is not ours.</summary>
    private StoreEntry? EntryOf(S3Object item) => StoreKey.TryParse(item.Key[root.Length..], out var key)
        ? new StoreEntry(key, item.Size ?? 0, item.LastModified?.ToUniversalTime() ?? DateTime.UtcNow)
        : null;

    /// <summary>Some servers ignore the condition and overwrite. Two workers could then give one job two different results.</summary>
    private void RequireConditionalWrites()
    {
        if (!probed && TryCreate(root + ProbeName, new byte[1]) && TryCreate(root + ProbeName, new byte[1]))
        {
            throw Unavailable("the server overwrites objects in spite of If-None-Match. Upgrade it, or use a shared folder");
        }

        probed = true;
    }

    /// <summary>False if the name is taken, or another writer is taking it.</summary>
    private bool TryCreate(string name, ReadOnlyMemory<byte> bytes) => Reach(async deadline =>
    {
        var array = MemoryMarshal.TryGetArray(bytes, out var shared) ? shared : bytes.ToArray();
        using var content = new MemoryStream(array.Array ?? [], array.Offset, array.Count, writable: false);
        deadline.CancelAfter(Patience(bytes.Length));
        try
        {
            await client.PutObjectAsync(
                new() { BucketName = bucket, Key = name, InputStream = content, IfNoneMatch = "*", UseChunkEncoding = false },
                deadline.Token);
            return true;
        }
        catch (AmazonS3Exception taken) when (taken.StatusCode is HttpStatusCode.PreconditionFailed or HttpStatusCode.Conflict)
        {
            return false;
        }
    });

    private T Reach<T>(Func<CancellationTokenSource, Task<T>> request)
    {
        using var deadline = new CancellationTokenSource(Patience(0));
        try
        {
            return request(deadline).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The SDK's failures share no base type: they come from its credentials, its parsers, HTTP and sockets.
            throw Unavailable(deadline.IsCancellationRequested ? "it did not answer in time" : fault.Message.TrimEnd('.'), fault);
        }
    }

    private StoreUnavailableException Unavailable(string cause, Exception? fault = null) =>
        new($"The store {Scheme}{bucket}/{root} cannot be used: {cause}.", fault);

    [GeneratedRegex(@"\As3://(?<bucket>[a-z0-9][a-z0-9.-]{2,62})(?<prefix>(/[A-Za-z0-9_-][A-Za-z0-9._-]*)*)/?\z")]
    private static partial Regex Location();
}
