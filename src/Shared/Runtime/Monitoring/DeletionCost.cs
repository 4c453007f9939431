using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;

namespace Wavemend.Runtime.Monitoring;

/// <summary>This process's own pod in Kubernetes' API.</summary>
internal sealed record PodSettings
{
    /// <summary>As <c>https://SERVER/api/v1/namespaces/NAMESPACE/pods/NAME</c>. Null tells Kubernetes nothing.</summary>
    public string? Url { get; init; }

    /// <summary>A folder with the files <c>token</c> and <c>ca.crt</c>.</summary>
    public string? Credentials { get; init; }
}

/// <summary>Tells Kubernetes whether this pod is busy. A Deployment that shrinks deletes the pods of the lowest cost first.</summary>
internal sealed class DeletionCost
{
    public const string Annotation = "controller.kubernetes.io/pod-deletion-cost";

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private readonly Uri pod;
    private readonly string credentials;
    private readonly ILogger log;

    public DeletionCost(PodSettings settings, string folder, ILogger log)
    {
        pod = Uri.TryCreate(settings.Url, UriKind.Absolute, out var url) && url.Scheme == Uri.UriSchemeHttps
            ? url
            : throw new InvalidInputException("pod.url", "it is no https address", "Give that of this pod in Kubernetes' API.");
        credentials = settings.Credentials is { } given
            ? Path.Combine(folder, given)
            : throw new InvalidInputException("pod.credentials", "it is not set", "Give a folder with the files token and ca.crt.");
        this.log = log;
    }

    /// <summary>Sends only changes. A failure is logged once, and stops no work.</summary>
    public void Run(Func<bool> isBusy, CancellationToken stop)
    {
        (bool? Told, string? Trouble) last = (null, null);
        do
        {
            if (isBusy() is var busy && busy != last.Told)
            {
                var trouble = TryTell(busy);
                if (trouble is not null && trouble != last.Trouble)
                {
                    log.Warning($"Kubernetes cannot be told whether this pod is busy, so scaling in may stop it in mid-call: {trouble}");
                }

                last = (trouble is null ? busy : null, trouble);
            }
        }
        while (!stop.WaitHandle.WaitOne(Interval));
    }

    /// <summary>Null on success, or else the cause. The files are read each time, since Kubernetes renews them.</summary>
    public string? TryTell(bool isBusy)
    {
        try
        {
            var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            trust.CustomTrustStore.ImportFromPemFile(Path.Combine(credentials, "ca.crt"));
            using var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
            handler.SslOptions.CertificateChainPolicy = trust;
            using var http = new HttpClient(handler) { Timeout = Interval };
            using var request = new HttpRequestMessage(HttpMethod.Patch, pod);
            request.Headers.Authorization = new("Bearer", File.ReadAllText(Path.Combine(credentials, "token")).Trim());
            request.Content = new StringContent(
                $$"""{"metadata": {"annotations": {"{{Annotation}}": "{{(isBusy ? 1 : 0)}}"} } }""",
                new MediaTypeHeaderValue("application/merge-patch+json"));
            using var response = http.Send(request);
            return response.IsSuccessStatusCode ? null : $"its API answers {(int)response.StatusCode} {response.ReasonPhrase}";
        }
        catch (Exception fault) when (fault is HttpRequestException or OperationCanceledException or IOException
            or UnauthorizedAccessException or CryptographicException)
        {
            return fault.Message;
        }
    }
}
