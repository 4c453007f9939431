using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Deployment;

/// <summary>
/// Stands in for a node. It runs a pod's container as process 1 of a sandbox, with the spec's arguments, environment, user and
/// mounts and no others, on a read-only root laid out as <c>examples/image</c> is. The network is the test's own.
/// </summary>
internal sealed class Kubelet(ApiServer cluster, string space) : IDisposable
{
    private static readonly string Dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));

    private static readonly (string From, string To)[] ImageFiles =
    [
        ("/usr", "/usr"), ("/bin", "/bin"), ("/lib", "/lib"), ("/lib64", "/lib64"), ("/etc/ld.so.cache", "/etc/ld.so.cache"),
        (Dotnet, "/opt/dotnet"),
        (AppContext.BaseDirectory, "/opt/wavemend"),
        (Installed.Tool("python", ""), "/opt/python"),
        (Repository.PathTo("python/src"), "/opt/package"),
        (Repository.PathTo("examples/ten-lines/model.py"), "/opt/models/ringdown.py"),
    ];

    private static readonly (string Name, string Value)[] ImageVariables =
    [
        ("PATH", "/opt/wavemend:/usr/bin:/bin"), ("DOTNET_ROOT", "/opt/dotnet"), ("PYTHONPATH", "/opt/package"),
        ("AWS_EC2_METADATA_DISABLED", "true"),
    ];

    private readonly TemporaryFolder volumes = new();

    public void Dispose() => volumes.Dispose();

    /// <summary>The address at which a container's probe is answered.</summary>
    public static Uri Probe(JsonNode pod, string probe)
    {
        var container = pod["containers"][0];
        var get = container[probe]["httpGet"];
        var port = container["ports"].AsArray().Single(named => (string)named["name"] == (string)get["port"]);
        return new($"http://127.0.0.1:{port["containerPort"]}{get["path"]}");
    }

    /// <param name="pod">The pod's spec.</param>
    public async Task<ProcessStartInfo> PrepareAsync(JsonNode pod)
    {
        var container = pod["containers"].AsArray().Single();
        List<string> sandbox = ["--unshare-user", "--unshare-pid", "--as-pid-1", "--clearenv", "--proc", "/proc", "--dev", "/dev"];
        sandbox.AddRange(["--uid", $"{pod["securityContext"]["runAsUser"]}", "--gid", $"{pod["securityContext"]["runAsGroup"]}"]);
        sandbox.AddRange(ImageFiles.SelectMany(file => new[] { "--ro-bind-try", file.From, file.To }));
        var variables = container["env"].AsArray().Select(variable => (Name: (string)variable["name"], Value: (string)variable["value"]));
        sandbox.AddRange(ImageVariables.Concat(variables).SelectMany(variable => new[] { "--setenv", variable.Name, variable.Value }));
        foreach (var mount in container["volumeMounts"].AsArray())
        {
            var volume = pod["volumes"].AsArray().Single(named => (string)named["name"] == (string)mount["name"]);
            var bind = (bool?)mount["readOnly"] == true ? "--ro-bind" : "--bind";
            sandbox.AddRange([bind, await FillAsync(volume), (string)mount["mountPath"]]);
        }

        var arguments = container["args"].AsArray().Select(argument => (string)argument);
        return new(Installed.Tool("cluster", "bin/bwrap"), [.. sandbox, "--remount-ro", "/", "--chdir", "/", "wavemend", .. arguments]);
    }

    /// <summary>The folder that holds a volume. Pods that name one claim share one folder.</summary>
    private async Task<string> FillAsync(JsonNode volume)
    {
        var claim = (string)volume["persistentVolumeClaim"]?["claimName"];
        var folder = Directory.CreateDirectory(volumes.PathTo(claim ?? $"{Guid.NewGuid()}"));
        var source = volume["configMap"] is { } map ? $"configmap/{map["name"]}"
            : volume["secret"] is { } secret ? $"secret/{secret["secretName"]}"
            : null;
        foreach (var (name, content) in source is null ? [] : (await cluster.GetAsync(space, source))["data"].AsObject())
        {
            var bytes = volume["secret"] is null ? Encoding.UTF8.GetBytes((string)content) : Convert.FromBase64String((string)content);
            File.WriteAllBytes(Path.Combine(folder.FullName, name), bytes);
        }

        return folder.FullName;
    }
}
