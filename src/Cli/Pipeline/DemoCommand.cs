using System.CommandLine;
using Wavemend.Cli.Files;
using Wavemend.Cli.Options;
using Wavemend.Cli.Results;
using Wavemend.Cli.Simulation;
using Wavemend.Cli.Terminal;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Messages;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Clients;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Kafka.Embedded;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Storage;
using Wavemend.Runtime.Workers;

namespace Wavemend.Cli.Pipeline;

/// <summary>
/// The source of Liu, Li and Chua (arXiv:2307.07233) in noise, or <see cref="MissionDemo"/>, through all three workers on the embedded
/// broker.
/// </summary>
internal static class DemoCommand
{
    /// <summary>Half a year, in whole steps of 50 s.</summary>
    private const double DurationSeconds = 15_779_100;

    private delegate Parcel ParcelMaker(ModelCatalogue catalogue, Workbench bench);

    /// <summary>The distance gives a signal-to-noise ratio of 100.</summary>
    private static ReadOnlySpan<byte> Source => """
        {
          "id": "demo",
          "approximate": { "model": "aak-5pn", "options": { "sample_step_s": 50, "blend_4pn": 1e-4 } },
          "accurate": { "model": "aak-5pn", "options": { "sample_step_s": 50 } },
          "estimate": { "M": 1e6, "mu": 10, "a": 0.9, "p0": 6.97, "e0": 0.1, "Y0": 0.54 },
          "fixed": { "dist": 0.8254, "qS": 0.2, "phiS": 0.2, "qK": 0.8, "phiK": 0.8, "Phi_phi0": 0, "Phi_theta0": 0, "Phi_r0": 0 },
          "band_hz": [0.0033, 0.0083]
        }
        """u8;

    public static Command Create()
    {
        var folder = new Option<string>("--out") { Description = "The folder for the samples, plot and report.", HelpName = "folder" };
        var json = new Option<bool>("--json") { Description = "Print the result as JSON instead of a table." };
        var mission = new Option<bool>("--mission") { Description = "Take a year of TDI with gaps and changing noise, sent day by day." };
        var days = new Option<int?>("--days") { Description = "A shorter span for --mission, from 30 days up.", HelpName = "n" };
        var command = new Command("demo", "Watch a badly biased EMRI pass through the three workers and come out right.")
        {
            mission, days, folder, json,
        };
        var settings = new SettingsOptions(command, "store", "device");
        command.SetAction(async (line, stop) =>
        {
            var scratch = Directory.CreateTempSubdirectory("wavemend-demo-");
            try
            {
                var given = settings.Read(line);
                var make = Chosen(line.GetValue(mission), line.GetValue(days));
                return await RunAsync(
                    make, given with { Store = given.Store ?? scratch.FullName }, line.GetValue(folder), line.GetValue(json), stop);
            }
            finally
            {
                scratch.Delete(recursive: true);
            }
        });
        return command;
    }

    private static ParcelMaker Chosen(bool isMission, int? days) => (isMission, days) switch
    {
        (false, null) => OfPaper,
        (false, _) => throw new InvalidInputException("--days", "only the mission's demo has a span", "Give --mission as well."),
        (true, < MissionDemo.FewestDays or > MissionDemo.YearDays) => throw new InvalidInputException(
            "--days", $"{days} is not allowed", $"Give a number from {MissionDemo.FewestDays} to {MissionDemo.YearDays}."),
        _ => new MissionDemo(days ?? MissionDemo.YearDays).Make,
    };

    private static Parcel OfPaper(ModelCatalogue catalogue, Workbench bench)
    {
        var source = SimulatedSource.Make(CandidateReader.Read(Source.ToArray()), new Recording(DurationSeconds), catalogue, bench);
        return Parcel.Of(source.Data, source.Candidate, name: null, catalogue);
    }

    private static async Task<int> RunAsync(ParcelMaker make, Settings settings, string? folder, bool asJson, CancellationToken stop)
    {
        if (folder is not null)
        {
            OutputFile.MakeFolder(folder);
        }

        // Whatever cluster the environment describes, the demo stays on its own broker.
        using var broker = new EmbeddedBroker(new Settings());
        var result = await ThroughWorkersAsync(
            make, new Settings { Brokers = broker.Address, Store = settings.Store, Device = settings.Device }, stop);
        if (folder is not null)
        {
            using var store = Stores.Open(settings);
            ResultDelivery.Write(folder, result, store);
        }

        var status = Conclusion.Print(result.Result, asJson);
        Notices.Say(folder is null
            ? "Give --out FOLDER for the samples, a corner plot and a report."
            : $"Open {Path.Combine(folder, "report.html")}.");
        return status;
    }

    private static async Task<ResultMessage> ThroughWorkersAsync(ParcelMaker make, Settings settings, CancellationToken stop)
    {
        using var progress = ProgressDisplay.OnStandardError();
        using var done = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var workers = LocalWorkers.RunAsync(settings, LocalWorkers.All, progress.Report, done.Token);
        var user = OwnThread.Start(() => Submit(make, settings, progress.Report, done.Token));
        await Task.WhenAny(workers, user);
        await done.CancelAsync();
        await Task.WhenAll(workers, user);
        return await user;
    }

    private static ResultMessage Submit(ParcelMaker make, Settings settings, Action<StageProgress> report, CancellationToken stop)
    {
        using var catalogue = new ModelCatalogue();
        var bench = Workbench.Local(new CpuDevice(), report, stop);
        var parcel = make(catalogue, bench);
        using var client = new PipelineClient(settings, Machine.Clock, Notices.Say);
        report(new("Sending the segments and the candidate"));
        client.Send(parcel.Segments, stop);
        return client.Run(parcel.Candidate!, stop);
    }
}
