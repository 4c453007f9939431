using System.Runtime.InteropServices;
using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging.Abstractions;
using Wavemend.Fixtures;
using Wavemend.Pipeline.Tests.Workers;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka;
using Wavemend.Runtime.Kafka.Embedded;

namespace Wavemend.Pipeline.Tests.Kafka;

public class ClusterTests
{
    /// <summary>The hashes are those that Apache Kafka's own tests expect of its murmur2.</summary>
    [Fact]
    public void Send_ChoosesJavasPartitionAndAddsCloudEventsHeaders()
    {
        Dictionary<string, int> hashes = new() { ["21"] = -973932308, ["foobar"] = -790332482, ["a-little-bit-long-string"] = -985981536 };
        using var pipeline = new Deployment(settings => settings with { Partitions = 11, TopicPrefix = "trial" });
        using var consumer = pipeline.Client.Cluster.NewConsumer("test");
        foreach (var (key, hash) in hashes)
        {
            pipeline.Send(Topic.Results, [1], key);
            consumer.Assign(new TopicPartitionOffset("trial.results", (hash & int.MaxValue) % 11, Offset.Beginning));

            var headers = Enumerable.Range(0, 3).Select(_ => consumer.Consume(Deployment.Patience).Message.Headers)
                .Select(all => all.ToDictionary(header => header.Key, header => Encoding.UTF8.GetString(header.GetValueBytes())))
                .First(all => all["ce_subject"] == key);

            Assert.Equal(("1.0", "/trial", "wavemend.result.v1"), (headers["ce_specversion"], headers["ce_source"], headers["ce_type"]));
            Assert.StartsWith("4bf5122f3445", headers["ce_id"]);
        }
    }

    [Fact]
    public void Options_ComeFromSettingsEnvironmentAndFiles()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathTo("password"), "hunter2\n");
        File.WriteAllText(
            folder.PathTo("c.json"), """{ "kafka": { "linger.ms": 5 }, "kafka_secret_files": { "sasl.password": "password" } }""");
        var environment = new Dictionary<string, string>
        {
            ["WAVEMEND_KAFKA__SECURITY_PROTOCOL"] = "sasl_ssl",
            ["WAVEMEND_BROKERS"] = "b:1",
        };

        var options = new KafkaOptions(SettingsReader.Read(folder.PathTo("c.json"), [new("kafka.client.id", "me")], environment));

        var (producer, consumer) = (options.ForProducer(), options.ForConsumer("group", embedded: false));
        Assert.Equal(("5", "hunter2", "sasl_ssl"), (producer["linger.ms"], producer["sasl.password"], producer["security.protocol"]));
        Assert.Equal(("me", "cooperative-sticky"), (consumer["client.id"], consumer["partition.assignment.strategy"]));
        Assert.Equal("bad [secret]", options.WithoutSecrets("bad hunter2"));
    }

    [Theory]
    [InlineData("enable.auto.offset.store", "delivery depends")]
    [InlineData("sasl.pasword", "No such configuration property")]
    [InlineData("security.protocol", "Invalid value \"[secret]\"")]
    public void BadOption_IsRefusedAtStartWithoutQuotingASecret(string name, string cause)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathTo("secret"), "hunter2");
        using var broker = new EmbeddedBroker(new Settings());
        var settings = new Settings
        {
            Brokers = broker.Address,
            KafkaSecretFiles = new Dictionary<string, string> { [name] = folder.PathTo("secret") },
        };

        var message = Assert.Throws<InvalidInputException>(() => new Cluster(settings, NullLogger.Instance)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Fact]
    public void Topics_ThatCannotBeCreated_AreNamed()
    {
        var client = MockCluster.NewClient(0, MockCluster.NewConfiguration(), 0, 0);
        var bare = MockCluster.New(client, brokers: 1);
        Assert.All(
            Topic.All.Except([Topic.Models]),
            topic => Assert.Equal(ErrorCode.NoError, MockCluster.CreateTopic(bare, $"wavemend.{topic.Name}", 1, 1)));
        var settings = new Settings { Brokers = Marshal.PtrToStringUTF8(MockCluster.Address(bare)) };

        using (var cluster = new Cluster(settings, NullLogger.Instance))
        {
            Assert.StartsWith(
                "topics: wavemend.models cannot be found or created",
                Assert.Throws<InvalidInputException>(() => cluster.EnsureTopics()).Message);
        }

        MockCluster.Destroy(bare);
        MockCluster.DestroyClient(client);
    }
}
