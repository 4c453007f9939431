using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;
using Wavemend.Fixtures;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Monitoring;

namespace Wavemend.Outside.Tests.Deployment;

public sealed class ChartTests(ApiServer cluster) : IDisposable
{
    private const string Least = "kafka.brokers=kafka:9092,store.claim=store";

    /// <summary>The kinds that other projects define. Their stand-ins accept any spec.</summary>
    private static readonly (string Group, string Version, string Kind)[] ForeignKinds =
    [
        ("keda.sh", "v1alpha1", "ScaledObject"), ("keda.sh", "v1alpha1", "TriggerAuthentication"), ("kafka.strimzi.io", "v1", "KafkaTopic"),
        ("monitoring.coreos.com", "v1", "ServiceMonitor"), ("monitoring.coreos.com", "v1", "PrometheusRule"),
    ];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Least, null)]
    [InlineData($"{Least},podSecurityContext.runAsUser=0", "violate PodSecurity")]
    [InlineData($"{Least},trainer.resources.limts.cpu=1", "unknown field")]
    public async Task Apply_InARestrictedNamespace_RefusesOnlyWhatIsWrong(string values, string? refusal)
    {
        var apply = await ApplyAsync(await cluster.NewNamespaceAsync(), "--set", values);

        Assert.True(refusal is null ? apply.ExitCode == 0 : apply.ExitCode != 0 && apply.Error.Contains(refusal), apply.Error);
    }

    [Fact]
    public async Task Apply_EverythingTurnedOn_IsAcceptedAndFitsTogether()
    {
        var space = await cluster.NewNamespaceAsync();
        await DefineForeignKindsAsync();

        var apply = await ApplyAsync(space, "-f", Repository.PathTo("helm/tests/everything.yaml"));

        Assert.True(apply.ExitCode == 0, apply.Error);
        var objects = JsonNode.Parse(apply.Output)["items"].AsArray()
            .ToDictionary(item => $"{item["kind"]}/{item["metadata"]["name"]}", item => item["spec"] ?? item["data"]);
        File.WriteAllText(folder.PathTo("settings.json"), (string)objects["ConfigMap/wavemend-trainer"]["settings.json"]);
        var settings = SettingsReader.Read(folder.PathTo("settings.json"), [], new Dictionary<string, string>());
        var trainer = objects["Deployment/wavemend-trainer"]["template"]["spec"]["containers"][0];
        var mounts = trainer["volumeMounts"].AsArray().Select(mount => (string)mount["mountPath"]).ToList();
        string[] files =
        [
            settings.S3.AccessKeyFile, settings.S3.SecretKeyFile, settings.KafkaSecretFiles["sasl.password"],
            settings.Kafka["ssl.ca.location"], settings.Kafka["ssl.certificate.location"], settings.Kafka["ssl.key.location"],
        ];
        Assert.All(files, file => Assert.Contains(Path.GetDirectoryName(file), mounts));
        Assert.Equal((DeviceChoice.Cuda, "1"), (settings.Device, (string)trainer["resources"]["limits"]["nvidia.com/gpu"]));
        Assert.Equal("nvidia", (string)objects["Deployment/wavemend-trainer"]["template"]["spec"]["runtimeClassName"]);
        Assert.DoesNotContain("nvidia", objects["Deployment/wavemend-evaluator"].ToJsonString());

        var scaler = objects["ScaledObject/wavemend-trainer"]["triggers"][0];
        Assert.Equal("scram_sha512", (string)scaler["metadata"]["sasl"]);
        Assert.Contains($"KafkaTopic/{scaler["metadata"]["topic"]}", objects.Keys);
        Assert.Contains($"TriggerAuthentication/{scaler["authenticationRef"]["name"]}", objects.Keys);
        var work = objects["ScaledObject/wavemend-trainer"]["triggers"][1]["metadata"];
        Assert.Equal(
            $"http://wavemend-ingest.{space}.svc:{objects["Service/wavemend-ingest"]["ports"][0]["port"]}/work", (string)work["url"]);
        Assert.Equal("trainer", (string)work["valueLocation"]);
        var grace = (int)objects["Deployment/wavemend-trainer"]["template"]["spec"]["terminationGracePeriodSeconds"];
        Assert.Equal((10_800, 10_810), (settings.StopGraceS, grace));
        var job = (string)objects["ServiceMonitor/wavemend"]["endpoints"][0]["relabelings"][0]["replacement"];
        Assert.All(
            objects["PrometheusRule/wavemend"]["groups"].AsArray().SelectMany(group => group["rules"].AsArray()),
            rule => Assert.Matches($"job=\"{job}\"|namespace=\"{space}\"", (string)rule["expr"]));
    }

    [Theory]
    [InlineData("store.s3.endpoint=", "9092 443", null)]
    [InlineData("store.s3.endpoint=https://s3.example.org", "9092 443", null)]
    [InlineData("store.s3.endpoint=http://minio.storage.svc:9000", "9092 9000", null)]
    [InlineData("store.s3.endpoint=http://minio.storage.svc", "9092 80", "storage")]
    [InlineData("store.s3.endpoint=https://minio.storage.svc.cluster.local:443", "9092 443", "storage")]
    [InlineData("store.s3.endpoint=http://minio", "9092 80", "its own")]
    [InlineData("store.s3.endpoint=http://minio.storage.svc,networkPolicy.podPorts={9000}", "9092 80 9000", null)]
    public async Task NetworkPolicy_LetsOutThePortsOfThePodsBehindTheServices(string values, string ports, string? openNamespace)
    {
        var space = await cluster.NewNamespaceAsync();

        var apply = await ApplyAsync(
            space, "-s", "templates/network-policy.yaml", "--set", $"kafka.brokers=kafka:9092,store.s3.url=s3://bucket,{values}");

        Assert.True(apply.ExitCode == 0, apply.Error);
        var egress = JsonNode.Parse(apply.Output)["spec"]["egress"].AsArray();
        string PortsOf(JsonNode rule) => string.Join(' ', rule["ports"].AsArray().Select(port => port["port"]));
        Assert.Equal(["53 53 5353 5353", ports], egress.Take(2).Select(PortsOf));
        Assert.Equal(
            openNamespace?.Replace("its own", space),
            (string)egress.Skip(2).SingleOrDefault()?["to"][0]["namespaceSelector"]["matchLabels"]["kubernetes.io/metadata.name"]);
    }

    [Fact]
    public async Task Trainer_ThatStopsIdleFirst_MaySetItsPodsDeletionCost()
    {
        var space = await cluster.NewNamespaceAsync();
        Task InstallAsync(bool stopsIdleFirst) => cluster.RequireAsync(
            "helm", "upgrade", "--install", "wavemend", ApiServer.Chart, "-n", space,
            "--set", $"{Least},trainer.autoscaling.stopIdleFirst={(stopsIdleFirst ? "true" : "false")}");
        await InstallAsync(stopsIdleFirst: false);
        File.WriteAllText(folder.PathTo("token"), await cluster.RequireAsync("kubectl", "create", "token", "wavemend", "-n", space));
        File.Copy(cluster.Authority, folder.PathTo("ca.crt"));
        var url = $"{cluster.Address}/api/v1/namespaces/{space}/pods/one";
        var cost = new DeletionCost(new() { Url = url, Credentials = folder.Root }, ".", NullLogger.Instance);
        Assert.Contains("403", cost.TryTell(isBusy: true));

        await InstallAsync(stopsIdleFirst: true);
        var spec = (await cluster.GetAsync(space, "deployment/wavemend-trainer"))["spec"]["template"]["spec"];
        var manifest = $$"""{"apiVersion": "v1", "kind": "Pod", "metadata": {"name": "one"}, "spec": {{spec}} }""";
        File.WriteAllText(folder.PathTo("pod.json"), manifest);
        await cluster.RequireAsync("kubectl", "create", "-n", space, "-f", folder.PathTo("pod.json"));

        foreach (var (isBusy, value) in new[] { (true, "1"), (false, "0") })
        {
            Assert.Null(cost.TryTell(isBusy));
            Assert.Equal(value, (string)(await cluster.GetAsync(space, "pod/one"))["metadata"]["annotations"][DeletionCost.Annotation]);
        }

        var variables = spec["containers"][0]["env"].AsArray().ToDictionary(one => (string)one["name"], one => (string)one["value"]);
        var pod = SettingsReader.Read(file: "", [], variables).Pod;
        Assert.EndsWith($"/namespaces/{space}/pods/$(POD_NAME)", pod.Url);
        Assert.Contains(pod.Credentials, spec["containers"][0]["volumeMounts"].AsArray().Select(mount => (string)mount["mountPath"]));
    }

    [Fact]
    public async Task Template_AutoscalingWithoutSasl_LeavesOutTheKeyThatOlderKedaRefuses()
    {
        var manifest = await cluster.RequireAsync(
            "helm", "template", "wavemend", ApiServer.Chart, "--set", $"{Least},trainer.autoscaling.enabled=true");

        Assert.Contains("kind: ScaledObject", manifest);
        Assert.DoesNotContain("sasl:", manifest);
    }

    [Theory]
    [InlineData("other.example/v1", "v1")]
    [InlineData("kafka.strimzi.io/v1beta2", "v1beta2")]
    [InlineData("kafka.strimzi.io/v1beta2,kafka.strimzi.io/v1", "v1")]
    public async Task Template_StrimziTopics_TakeAVersionThatTheClusterServes(string served, string version)
    {
        var manifest = await cluster.RequireAsync(
            "helm", "template", "wavemend", ApiServer.Chart, "--api-versions", served, "--set", $"{Least},strimzi.cluster=main");

        Assert.Contains($"apiVersion: kafka.strimzi.io/{version}\nkind: KafkaTopic", manifest);
    }

    [Fact]
    public async Task Upgrade_ThatChangesOneWorkersSettings_RestartsOnlyThatWorker()
    {
        var space = await cluster.NewNamespaceAsync();
        await cluster.RequireAsync("helm", "install", "wavemend", ApiServer.Chart, "-n", space, "--set", Least);

        await cluster.RequireAsync(
            "helm", "upgrade", "wavemend", ApiServer.Chart, "-n", space, "--set", $"{Least},trainer.settings.max_crashes=9");

        var generations = (await cluster.GetAsync(space, "deployments"))["items"].AsArray()
            .Select(item => $"{item["metadata"]["name"]} {item["metadata"]["generation"]}");
        Assert.Equal(["wavemend-evaluator 1", "wavemend-ingest 1", "wavemend-trainer 2"], generations);
    }

    [Theory]
    [InlineData("store.claim=store", "Set kafka.brokers")]
    [InlineData("kafka.brokers=kafka:9092", "Set either store.claim or store.s3.url")]
    [InlineData($"{Least},store.s3.url=s3://bucket", "Set either store.claim or store.s3.url")]
    [InlineData($"{Least},trainer.replica=3", "replica")]
    [InlineData($"{Least},ingest.autoscaling.minReplicas=0", "minReplicas")]
    [InlineData($"{Least},kafka.sasl.mechanism=PLAIN", "SASL needs")]
    [InlineData($"{Least},kafka.tls.caSecret=ca", "TLS is off")]
    [InlineData($@"{Least},kafka.properties.sasl\.password=x", "sasl.password")]
    public async Task Template_BadValues_NamesTheFault(string values, string fault)
    {
        var template = await cluster.RunAsync("helm", "template", "wavemend", ApiServer.Chart, "--set", values);

        Assert.NotEqual(0, template.ExitCode);
        Assert.Contains(fault, template.Error);
    }

    /// <summary>Helm itself lets misspelt fields and Pod Security warnings pass, so kubectl sends what it renders.</summary>
    private async Task<ProcessResult> ApplyAsync(string space, params string[] values)
    {
        var manifest = folder.PathTo("manifest.yaml");
        File.WriteAllText(manifest, await cluster.RequireAsync("helm", ["template", "wavemend", ApiServer.Chart, "-n", space, .. values]));
        return await cluster.RunAsync("kubectl", "apply", "--dry-run=server", "--warnings-as-errors", "-o", "json", "-f", manifest);
    }

    private async Task DefineForeignKindsAsync()
    {
        var definitions = folder.PathTo("definitions.yaml");
        File.WriteAllLines(definitions, ForeignKinds.Select(foreign => $$$"""
            ---
            apiVersion: apiextensions.k8s.io/v1
            kind: CustomResourceDefinition
            metadata: {name: {{{foreign.Kind.ToLowerInvariant()}}}s.{{{foreign.Group}}} }
            spec:
              group: {{{foreign.Group}}}
              scope: Namespaced
              names: {kind: {{{foreign.Kind}}}, plural: {{{foreign.Kind.ToLowerInvariant()}}}s}
              versions:
                - name: {{{foreign.Version}}}
                  served: true
                  storage: true
                  schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}
            """));
        await cluster.RequireAsync("kubectl", "apply", "-f", definitions);
        await cluster.RequireAsync("kubectl", "wait", "--for=condition=Established", "--timeout=4m", "-f", definitions);
    }
}
