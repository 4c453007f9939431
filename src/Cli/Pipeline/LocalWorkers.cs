using Microsoft.Extensions.Logging;
using Wavemend.Evaluator;
using Wavemend.Inference.Jobs;
using Wavemend.Ingest;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;
using Wavemend.Trainer;

namespace Wavemend.Cli.Pipeline;

/// <summary>Builds workers from settings, and runs them in this process.</summary>
internal static class LocalWorkers
{
    public static readonly string[] All = ["ingest", "trainer", "evaluator"];

    /// <param name="report">If given, shows progress, and only warnings are logged.</param>
    public static async Task RunAsync(Settings settings, string[] names, Action<StageProgress>? report, CancellationToken stop)
    {
        using var logs = Logs.OnStandardError(settings, report is null ? LogLevel.Information : LogLevel.Warning, Machine.Clock);
        var log = logs.CreateLogger("wavemend");
        using var store = Stores.Open(settings);
        (store as FolderStore)?.RequireHardLinks();
        using var device = names is ["ingest"] ? null : settings.OpenDevice(log.Warning);
        using var catalogue = ModelCatalogue.Of(settings);
        IWorker Worker(string name) => name switch
        {
            "ingest" => new IngestWorker(),
            "trainer" => new TrainerWorker(device!),
            _ => new EvaluatorWorker(device!),
        };

        using var host = new WorkerHost(settings, store, catalogue, [.. names.Select(Worker)], log, Machine.Clock, report);
        await host.RunAsync(stop);
    }
}
