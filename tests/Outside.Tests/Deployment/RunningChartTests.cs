using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Wavemend.Fixtures;
using Wavemend.Outside.Tests.Storage;

namespace Wavemend.Outside.Tests.Deployment;

/// <summary>Installs the chart, reads its pods back from the API server, and runs them as they stand there.</summary>
public sealed partial class RunningChartTests(ApiServer cluster, SeaweedServer seaweed) : IAsyncLifetime
{
    private static readonly string[] Workers = ["ingest", "trainer", "evaluator"];

    private readonly TemporaryFolder folder = new();
    private readonly HttpClient http = new();
    private readonly Service broker = new(new(ChildProcess.Wavemend, ["broker"]));
    private readonly List<(Service Process, JsonNode Spec)> pods = [];
    private Kubelet kubelet;
    private string space, brokers;

    public async ValueTask InitializeAsync()
    {
        space = await cluster.NewNamespaceAsync();
        kubelet = new(cluster, space);
        await broker.UntilAsync(
            () => Task.FromResult(brokers = broker.Lines.First(line => line.StartsWith("127.0.0.1:", StringComparison.Ordinal))));
    }

    public ValueTask DisposeAsync()
    {
        pods.ForEach(pod => pod.Process.Dispose());
        Array.ForEach<IDisposable>([broker, kubelet, http, folder], part => part?.Dispose());
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task OnAClaim_TheCanaryPasses_AndPrometheusHasWhatTheAlertsAndTheDashboardNeed()
    {
        await InstallAsync("--set", "store.claim=store,canary.enabled=true,ingest.settings.sweep_s=1");
        using var prometheus = new PrometheusServer(pods.Select(pod => Kubelet.Probe(pod.Spec, "livenessProbe").Authority));
        await prometheus.Service.UntilAsync(async () => Assert.Equal(["3"], await prometheus.QueryAsync("sum(wavemend_ready)")));

        var job = (await cluster.GetAsync(space, "cronjob/wavemend-canary"))["spec"]["jobTemplate"]["spec"];
        var canary = await ChildProcess.RunAsync(await kubelet.PrepareAsync(job["template"]["spec"]));

        Assert.True(canary.ExitCode == 0, canary.Error);
        var dashboard = JsonNode.Parse(File.ReadAllText(Path.Combine(ApiServer.Chart, "files/dashboard.json")));
        var panels = dashboard["panels"].AsArray().SelectMany(panel => panel["targets"].AsArray())
            .Select(target => TimeVariable().Replace((string)target["expr"], "5m").Replace("$job", "wavemend"));
        var alerted = Selector().Matches(File.ReadAllText(Path.Combine(ApiServer.Chart, "files/alerts.yaml"))).Select(match => match.Value);
        foreach (var query in panels.Concat(alerted).Append("""sum(wavemend_jobs_total{verdict="trusted"}) == 1""").Distinct())
        {
            await prometheus.Service.UntilAsync(
                async () => Assert.True(await prometheus.QueryAsync(query) is [_, ..], $"No data for {query}"));
        }

        Assert.Empty(await prometheus.QueryAsync("""ALERTS{alertstate="firing"}"""));
    }

    [Fact]
    public async Task OnS3_WithTheExampleImagesPythonModel_GivesTheSamplesOfInfer()
    {
        var (store, s3) = (SeaweedServer.NewLocation(), seaweed.Settings);
        await cluster.RequireAsync(
            "kubectl", "-n", space, "create", "secret", "generic", "keys",
            $"--from-file=access-key={s3.AccessKeyFile}", $"--from-file=secret-key={s3.SecretKeyFile}");
        await InstallAsync(
            "-f", Repository.PathTo("examples/image/values.yaml"),
            "--set", $"store.s3.url={store},store.s3.endpoint={s3.Endpoint},store.s3.keySecret=keys");
        string[] input = ["--data", folder.PathTo("data.csv"), "--candidate", folder.PathTo("candidate.json")];

        await UseExampleAsync("simulate", "--candidate", "source.json", "--duration", "20000", "--out", folder.Root);
        await UseExampleAsync(["infer", .. input, "--out", folder.PathTo("inferred")]);
        await UseExampleAsync(
        [
            "submit", .. input, "--out", folder.PathTo("submitted"), "--brokers", brokers, "--store", store,
            "--set", $"s3.endpoint={s3.Endpoint}",
            "--set", $"s3.access_key_file={s3.AccessKeyFile}", "--set", $"s3.secret_key_file={s3.SecretKeyFile}",
        ]);

        Assert.Equal(File.ReadAllText(folder.PathTo("inferred/samples.csv")), File.ReadAllText(folder.PathTo("submitted/samples.csv")));
        Assert.DoesNotContain(pods.SelectMany(pod => pod.Process.Lines), line => line.Contains(SeaweedServer.SecretKey));
    }

    /// <summary>Exit status 0 means that a job ended trusted.</summary>
    private static async Task UseExampleAsync(params string[] arguments)
    {
        var example = Repository.PathTo("examples/ten-lines");
        var run = await ChildProcess.RunAsync(
            InstalledPython.Start(example, ChildProcess.Wavemend, [.. arguments, "--config", "config.json"]));
        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }

    /// <summary>Returns when every worker passes its three probes.</summary>
    private async Task InstallAsync(params string[] values)
    {
        var ports = string.Join(',', Workers.Select(worker => $"{worker}.port={LocalPorts.Take()}"));
        var local = $"kafka.brokers={brokers},workers.address=127.0.0.1,{ports}";
        await cluster.RequireAsync("helm", ["install", "wavemend", ApiServer.Chart, "-n", space, "--set", local, .. values]);
        foreach (var deployment in (await cluster.GetAsync(space, "deployments"))["items"].AsArray())
        {
            var spec = deployment["spec"]["template"]["spec"];
            pods.Add((new(await kubelet.PrepareAsync(spec)), spec));
        }

        foreach (var (process, spec) in pods)
        {
            foreach (var probe in new[] { "startupProbe", "livenessProbe", "readinessProbe" })
            {
                await process.UntilAsync(() => http.GetStringAsync(Kubelet.Probe(spec, probe)));
            }
        }
    }

    [GeneratedRegex(@"\$__(interval|range)")]
    private static partial Regex TimeVariable();

    /// <summary>A metric of the workers with its label matchers.</summary>
    [GeneratedRegex("""\w+\{job="wavemend"[^}]*\}""")]
    private static partial Regex Selector();
}
