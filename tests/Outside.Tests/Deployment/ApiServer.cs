using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Wavemend.Fixtures;
using Wavemend.Outside.Tests.Deployment;

[assembly: AssemblyFixture(typeof(ApiServer))]

namespace Wavemend.Outside.Tests.Deployment;

/// <summary>Kubernetes' own API server on the loopback address, started for the first test that asks for it. It runs no pods.</summary>
public sealed class ApiServer : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Lazy<Task> started;
    private Service etcd, server;

    public ApiServer() => started = new(StartAsync);

    public static string Chart { get; } = Repository.PathTo("helm/wavemend");

    /// <summary>Known once a namespace has been made.</summary>
    public string Address { get; private set; }

    /// <summary>The file with the certificates that vouch for it.</summary>
    public string Authority => folder.PathTo("certs/apiserver.crt");

    /// <summary>Makes a namespace that refuses pods below the restricted Pod Security level, and warns of their templates.</summary>
    public async Task<string> NewNamespaceAsync()
    {
        await started.Value;
        var name = $"n{Guid.NewGuid():N}";
        await RequireAsync("kubectl", "create", "namespace", name);
        await RequireAsync(
            "kubectl", "label", "namespace", name,
            "pod-security.kubernetes.io/enforce=restricted", "pod-security.kubernetes.io/warn=restricted");
        return name;
    }

    /// <summary>Runs <c>kubectl</c> or <c>helm</c> against this server, and no other.</summary>
    public Task<ProcessResult> RunAsync(string tool, params string[] arguments) => ChildProcess.RunAsync(
        new ProcessStartInfo(Installed.Tool("cluster", $"bin/{tool}"), ["--kubeconfig", folder.PathTo("kubeconfig"), .. arguments])
        {
            Environment = { ["HOME"] = folder.Root },
        });

    /// <summary>The output of a command that must succeed.</summary>
    public async Task<string> RequireAsync(string tool, params string[] arguments)
    {
        var run = await RunAsync(tool, arguments);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output;
    }

    public async Task<JsonNode> GetAsync(string space, string name) =>
        JsonNode.Parse(await RequireAsync("kubectl", "get", name, "-n", space, "-o", "json"));

    public void Dispose()
    {
        server?.Dispose();
        etcd?.Dispose();
        folder.Dispose();
    }

    private async Task StartAsync()
    {
        var (clients, peers, port) = ($"http://127.0.0.1:{LocalPorts.Take()}", $"http://127.0.0.1:{LocalPorts.Take()}", LocalPorts.Take());
        Address = $"https://127.0.0.1:{port}";
        using var key = RSA.Create();
        File.WriteAllText(folder.PathTo("sa.key"), key.ExportRSAPrivateKeyPem());
        File.WriteAllText(folder.PathTo("tokens.csv"), "test-token,admin,1,system:masters\n");
        File.WriteAllText(folder.PathTo("kubeconfig"), $$$"""
            apiVersion: v1
            kind: Config
            clusters: [{name: test, cluster: {server: "https://127.0.0.1:{{{port}}}", certificate-authority: certs/apiserver.crt}}]
            users: [{name: test, user: {token: test-token}}]
            contexts: [{name: test, context: {cluster: test, user: test}}]
            current-context: test
            """);

        Service Start(string tool, params string[] arguments) =>
            new(new(Installed.Tool("cluster", $"bin/{tool}"), arguments) { WorkingDirectory = folder.Root });

        etcd = Start(
            "etcd", "--data-dir=etcd", $"--listen-client-urls={clients}", $"--advertise-client-urls={clients}",
            $"--listen-peer-urls={peers}",
            $"--initial-advertise-peer-urls={peers}", $"--initial-cluster=default={peers}");
        server = Start(
            "kube-apiserver", $"--etcd-servers={clients}", "--bind-address=127.0.0.1", "--advertise-address=127.0.0.1",
            $"--secure-port={port}",
            "--endpoint-reconciler-type=none", "--cert-dir=certs", "--token-auth-file=tokens.csv", "--authorization-mode=RBAC",
            "--service-cluster-ip-range=10.0.0.0/24", $"--service-account-issuer=https://127.0.0.1:{port}",
            "--service-account-key-file=sa.key", "--service-account-signing-key-file=sa.key");
        await server.UntilAsync(() => RequireAsync("kubectl", "get", "--raw", "/readyz"));
    }
}
