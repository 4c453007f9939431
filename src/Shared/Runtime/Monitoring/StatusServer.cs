using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Wavemend.Faults;

namespace Wavemend.Runtime.Monitoring;

/// <summary>Answers <c>/metrics</c>, <c>/work</c>, <c>/healthz</c> and <c>/readyz</c> over HTTP, even while every core is busy.</summary>
/// <remarks>
/// Kestrel runs without a web host, which would take over the process's signals. HttpListener will not do: on Linux it takes neither
/// an IPv6 address nor port 0, and it refuses a caller that knows the machine by another name.
/// </remarks>
internal sealed class StatusServer : IHttpApplication<HttpContext>, IDisposable
{
    private const string Setting = "listen";

    /// <summary>Far more than probes and scrapers open. Further callers are turned away.</summary>
    private const int MostConnections = 256;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly KestrelServer server;
    private readonly PipelineMetrics metrics;
    private readonly IReadOnlyList<WorkerHealth> workers;

    public StatusServer(string address, PipelineMetrics metrics, IReadOnlyList<WorkerHealth> workers)
    {
        if (!IPEndPoint.TryParse(address, out var endpoint) || !address.Contains(':', StringComparison.Ordinal))
        {
            throw new InvalidInputException(Setting, $"'{Quote.Short(address)}' is not an address", "Give one such as 0.0.0.0:9464.");
        }

        this.metrics = metrics;
        this.workers = workers;
        var options = new KestrelServerOptions
        {
            AddServerHeader = false,
            Limits = { MaxConcurrentConnections = MostConnections, RequestHeadersTimeout = Patience, KeepAliveTimeout = Patience },
        };
        ListenOptions? bound = null;
        options.Listen(endpoint, listen => bound = listen);
        var sockets = new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        server = new KestrelServer(Options.Create(options), sockets, NullLoggerFactory.Instance);
        try
        {
            server.StartAsync(this, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            var cause = fault.GetBaseException().Message;
            throw new InvalidInputException(Setting, $"{endpoint} cannot be used: {cause}", "Choose another port.");
        }

        Address = bound!.IPEndPoint!;
    }

    /// <summary>With the port that the system chose, if port 0 was asked for.</summary>
    public IPEndPoint Address { get; }

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public Task ProcessRequestAsync(HttpContext context)
    {
        var (status, text) = (context.Request.Method, context.Request.Path.Value) switch
        {
            ("GET", "/metrics") => (HttpStatusCode.OK, metrics.Export(workers)),
            ("GET", "/work") => metrics.ExportWork() is { } json
                ? (HttpStatusCode.OK, json)
                : (HttpStatusCode.ServiceUnavailable, "Only an Ingest knows, after its first sweep.\n"),
            ("GET", "/healthz") => Judge(worker => worker.IsStuck ? ["its loop is stuck"] : []),
            ("GET", "/readyz") => Judge(worker => worker.Troubles),
            _ => (HttpStatusCode.NotFound, "GET /metrics, /work, /healthz or /readyz.\n"),
        };
        var response = context.Response;
        response.StatusCode = (int)status;
        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        response.ContentLength = Encoding.UTF8.GetByteCount(text);
        response.Headers.Connection = "close";
        return response.WriteAsync(text);
    }

    public void DisposeContext(HttpContext context, Exception? exception)
    {
        // A context holds nothing of its own.
    }

    public void Dispose() => server.Dispose();

    private (HttpStatusCode Status, string Text) Judge(Func<WorkerHealth, IEnumerable<string>> troubles)
    {
        var text = string.Concat(workers.SelectMany(troubles, (worker, trouble) => $"{worker.Name}: {trouble}\n"));
        return text.Length > 0 ? (HttpStatusCode.ServiceUnavailable, text) : (HttpStatusCode.OK, "ok\n");
    }
}
