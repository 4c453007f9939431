using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Deployment;

/// <summary>A real Prometheus that scrapes some workers twice a second and evaluates the shipped alert rules.</summary>
internal sealed class PrometheusServer : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly HttpClient http = new() { BaseAddress = new($"http://127.0.0.1:{LocalPorts.Take()}/api/v1/") };

    public PrometheusServer(IEnumerable<string> targets)
    {
        File.WriteAllText(folder.PathTo("prometheus.yaml"), $$"""
            global: {scrape_interval: 500ms, evaluation_interval: 500ms}
            rule_files: [{{Path.Combine(ApiServer.Chart, "files/alerts.yaml")}}]
            scrape_configs: [{job_name: wavemend, static_configs: [{targets: ["{{string.Join("\", \"", targets)}}"]}]}]
            """);
        Service = new(new(Installed.Tool("cluster", "bin/prometheus"),
        [
            $"--config.file={folder.PathTo("prometheus.yaml")}", $"--storage.tsdb.path={folder.PathTo("data")}",
            $"--web.listen-address={http.BaseAddress.Authority}",
        ]));
    }

    public Service Service { get; }

    /// <summary>The present value of each series that a query gives.</summary>
    public async Task<string[]> QueryAsync(string query)
    {
        var answer = JsonNode.Parse(await http.GetStringAsync($"query?query={Uri.EscapeDataString(query)}"));
        return [.. answer["data"]["result"].AsArray().Select(series => (string)series["value"][1])];
    }

    public void Dispose()
    {
        Service.Dispose();
        http.Dispose();
        folder.Dispose();
    }
}
