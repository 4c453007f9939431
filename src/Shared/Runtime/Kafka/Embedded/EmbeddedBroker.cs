using System.Net;
using System.Runtime.InteropServices;
using Confluent.Kafka;
using Wavemend.Runtime.Configuration;

namespace Wavemend.Runtime.Kafka.Embedded;

/// <summary>librdkafka's in-memory cluster, on this machine's loopback address. It is for trials: it forgets everything on exit.</summary>
internal sealed class EmbeddedBroker : IDisposable
{
    /// <summary>An empty topic by which clients recognise this broker, and adapt to its habits.</summary>
    public const string MarkerTopic = "wavemend-embedded-broker";

    /// <summary>Beyond this a partition drops its oldest messages, read or not.</summary>
    public const int PartitionBytes = 5 << 20;

    private const int HeartbeatMs = 200;

    /// <summary>The least that Apache Kafka allows. A killed worker's partitions are free again after this.</summary>
    private const int SessionMs = 6000;

    private readonly nint client;
    private readonly nint cluster;
    private readonly PortForwarder? forwarder;

    /// <param name="port">Null takes any free port.</param>
    public EmbeddedBroker(Settings settings, int? port = null)
    {
        forwarder = port is { } wanted ? new PortForwarder(wanted) : null;
        var configuration = MockCluster.NewConfiguration();
        _ = MockCluster.Configure(configuration, "log_level", "3", 0, 0); // errors only: it would say that it has no broker to connect to
        client = MockCluster.NewClient(type: 0, configuration, 0, 0);

        // The cluster shuts down for good if a signal interrupts its poll(): a model's process ending, or the shell's `fg`.
        cluster = client == 0 ? 0 : BlockedSignals.During(() => MockCluster.New(client, brokers: 1));
        if (cluster == 0)
        {
            throw new BrokerUnavailableException("The embedded broker cannot listen on 127.0.0.1.");
        }

        MockCluster.SetRebalanceDelay(cluster, 0);
        MockCluster.SetHeartbeatInterval(cluster, HeartbeatMs);
        MockCluster.SetSessionTimeout(cluster, SessionMs);
        CreateTopic(MarkerTopic, partitions: 1);
        foreach (var topic in Topic.All)
        {
            CreateTopic($"{settings.TopicPrefix}.{topic.Name}", settings.Partitions);
        }

        Address = Marshal.PtrToStringUTF8(MockCluster.Address(cluster))!;
        if (forwarder is not null)
        {
            MockCluster.Advertise(cluster, broker: 1, $"{forwarder.Address.Address}", forwarder.Address.Port);
            forwarder.ForwardTo(IPEndPoint.Parse(Address));
            Address = $"{forwarder.Address}";
        }
    }

    /// <summary>As host:port.</summary>
    public string Address { get; }

    /// <summary>For the functions of rdkafka_mock.h by which a test causes faults.</summary>
    public nint Handle => cluster;

    public void Dispose()
    {
        forwarder?.Dispose();
        MockCluster.Destroy(cluster);
        MockCluster.DestroyClient(client);
    }

    private void CreateTopic(string name, int partitions)
    {
        if (MockCluster.CreateTopic(cluster, name, partitions, replicas: 1) is not ErrorCode.NoError and var error)
        {
            throw new BrokerUnavailableException($"The embedded broker cannot create {name}: {error}.");
        }
    }
}
