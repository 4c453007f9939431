using System.Net.Sockets;
using System.Text;
using Wavemend.Runtime.Monitoring;

namespace Wavemend.Pipeline.Tests.Monitoring;

public class StatusServerTests
{
    [Fact]
    public void Liveness_FailsOnlyWhenALoopThatHasRunStandsStill()
    {
        var clock = new Clock();
        var health = new WorkerHealth("trainer", clock);
        using var server = new StatusServer("127.0.0.1:0", new PipelineMetrics(), [health]);
        (string, string) Probes() => (Ask(server, "GET /healthz")[9..12], Ask(server, "GET /readyz")[9..12]);

        clock.Seconds += 1000;
        Assert.Equal(("200", "503"), Probes());
        health.LoopTurned();
        clock.Seconds += 100;
        Assert.Equal(("200", "200"), Probes());
        clock.Seconds += 100;
        Assert.EndsWith("trainer: its loop is stuck\n", Ask(server, "GET /healthz"));
    }

    [Fact]
    public void Server_WithASilentCallerAndOddRequests_GoesOnAnswering()
    {
        using var server = new StatusServer("127.0.0.1:0", new PipelineMetrics(), []);
        using var silent = new TcpClient();
        silent.Connect(server.Address);

        Assert.StartsWith("HTTP/1.1 400", Ask(server, "\0\0"));
        Assert.StartsWith("HTTP/1.1 404", Ask(server, "POST /metrics"));
        Assert.Contains("\nwavemend_jobs_total{verdict=\"failed\"} 0\n", Ask(server, "GET /metrics?x=1"));
    }

    [Fact]
    public void Address_ThatIsTaken_IsRefusedByTheSettingsName()
    {
        using var first = new StatusServer("127.0.0.1:0", new PipelineMetrics(), []);

        var fault = Assert.Throws<InvalidInputException>(() => new StatusServer($"{first.Address}", new PipelineMetrics(), []));

        Assert.Contains($"listen: {first.Address} cannot be used", fault.Message);
    }

    private static string Ask(StatusServer server, string request)
    {
        using var client = new TcpClient();
        client.Connect(server.Address);
        client.GetStream().Write(Encoding.ASCII.GetBytes($"{request} HTTP/1.1\r\nHost: test\r\n\r\n"));
        return new StreamReader(client.GetStream()).ReadToEnd();
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; } = 1;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
