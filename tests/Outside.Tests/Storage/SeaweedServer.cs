using System.Net;
using System.Net.Sockets;
using Wavemend.Fixtures;
using Wavemend.Outside.Tests.Storage;
using Wavemend.Runtime.Storage;

[assembly: AssemblyFixture(typeof(SeaweedServer))]

namespace Wavemend.Outside.Tests.Storage;

/// <summary>One SeaweedFS on the loopback address, with one bucket, started for the first test that asks for it.</summary>
public sealed class SeaweedServer : IDisposable
{
    public const string AccessKey = "test", SecretKey = "test-secret";

    private const string Bucket = "wavemend";

    private readonly TemporaryFolder folder = new();
    private readonly Lazy<S3Settings> started;

    /// <summary>Holds a port and never listens on it.</summary>
    private readonly Socket dead = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private Service server;

    public SeaweedServer()
    {
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        dead.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        started = new(Start);
    }

    internal S3Settings Settings => started.Value;

    public string DeadEndpoint => $"http://{dead.LocalEndPoint}";

    /// <summary>An empty store.</summary>
    public static string NewLocation() => $"s3://{Bucket}/tests/{Guid.NewGuid():N}";

    public void Dispose()
    {
        server?.Dispose();
        dead.Dispose();
        folder.Dispose();
    }

    private S3Settings Start()
    {
        var port = LocalPorts.Take();
        File.WriteAllText(folder.PathTo("access"), AccessKey);
        File.WriteAllText(folder.PathTo("secret"), SecretKey + "\n");
        File.WriteAllText(folder.PathTo("s3.json"), $$"""
            {"identities": [{"name": "test", "credentials": [{"accessKey": "{{AccessKey}}", "secretKey": "{{SecretKey}}"}],
                             "actions": ["Admin", "Read", "Write", "List"]}]}
            """);
        string[] otherPorts =
            ["master.port", "master.port.grpc", "volume.port", "volume.port.grpc", "filer.port", "filer.port.grpc", "s3.port.grpc"];
        server = new(new(Installed.Tool("cluster", "bin/weed"),
        [
            "server", $"-dir={folder.Root}", "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false", "-master.peers=none",
            "-master.volumeSizeLimitMB=64", "-volume.max=100", "-s3", $"-s3.port={port}", "-s3.port.iceberg=0",
            $"-s3.config={folder.PathTo("s3.json")}", .. otherPorts.Select(name => $"-{name}={LocalPorts.Take()}"),
        ]));

        var settings = new S3Settings
        {
            Endpoint = $"http://127.0.0.1:{port}",
            AccessKeyFile = folder.PathTo("access"),
            SecretKeyFile = folder.PathTo("secret"),
        };
        using var client = settings.CreateClient(".");
        server.UntilAsync(() => client.ListBucketsAsync()).Wait();
        client.PutBucketAsync(Bucket).Wait();

        // The first write fails until the server has made its volumes.
        server.UntilAsync(
            () => client.PutObjectAsync(new() { BucketName = Bucket, Key = "first", ContentBody = new('x', 100_000) })).Wait();
        return settings;
    }
}
