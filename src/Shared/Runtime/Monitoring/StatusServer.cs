using System.Net;
using System.Net.Sockets;
using System.Text;
using Wavemend.Waveforms.Input;

namespace Wavemend.Runtime.Monitoring;

/// <summary>Answers <c>/metrics</c>, <c>/healthz</c> and <c>/readyz</c> over HTTP, even while every core is busy.</summary>
internal sealed class StatusServer : IDisposable
{
    private const int RequestBytes = 16_384;
    private const int PatienceMs = 5000;

    private readonly ThreadedListener listener;
    private readonly PipelineMetrics metrics;
    private readonly IReadOnlyList<WorkerHealth> workers;

    public StatusServer(string address, PipelineMetrics metrics, IReadOnlyList<WorkerHealth> workers)
    {
        (this.metrics, this.workers) = (metrics, workers);
        listener = IPEndPoint.TryParse(address, out var endpoint) && address.Contains(':', StringComparison.Ordinal)
            ? new ThreadedListener(endpoint, "listen")
            : throw new InvalidInputException("listen", $"'{Quote.Short(address)}' is not an address", "Give one such as 0.0.0.0:9464.");
        listener.Serve(Answer);
    }

    public IPEndPoint Address => listener.Address;

    public void Dispose() => listener.Dispose();

    /// <summary>Reads the whole head of the request: closing with bytes unread would reset the connection.</summary>
    private static string? PathOfRequest(NetworkStream stream)
    {
        var (head, length) = (new byte[RequestBytes], 0);
        while (head.AsSpan(0, length).IndexOf("\r\n\r\n"u8) < 0 && length < head.Length
            && stream.Read(head.AsSpan(length)) is > 0 and var read)
        {
            length += read;
        }

        return Encoding.ASCII.GetString(head, 0, length).Split(' ', 3) is ["GET", var target, _] ? target.Split('?')[0] : null;
    }

    private void Answer(Socket caller)
    {
        using var stream = new NetworkStream(caller) { ReadTimeout = PatienceMs, WriteTimeout = PatienceMs };
        var (status, text) = PathOfRequest(stream) switch
        {
            "/metrics" => (HttpStatusCode.OK, metrics.Export(workers)),
            "/healthz" => Judge(worker => worker.IsStuck ? ["its loop is stuck"] : []),
            "/readyz" => Judge(worker => worker.Troubles),
            _ => (HttpStatusCode.NotFound, "GET /metrics, /healthz or /readyz.\n"),
        };
        stream.Write(Encoding.UTF8.GetBytes($"HTTP/1.1 {(int)status} {status}\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\n"
            + $"Content-Length: {Encoding.UTF8.GetByteCount(text)}\r\nConnection: close\r\n\r\n{text}"));
    }

    private (HttpStatusCode Status, string Text) Judge(Func<WorkerHealth, IEnumerable<string>> troubles) =>
        string.Concat(workers.SelectMany(troubles, (worker, trouble) => $"{worker.Name}: {trouble}\n")) is { Length: > 0 } text
            ? (HttpStatusCode.ServiceUnavailable, text)
            : (HttpStatusCode.OK, "ok\n");
}
