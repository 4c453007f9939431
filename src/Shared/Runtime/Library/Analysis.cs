using System.Globalization;
using System.Text;
using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Inference.Jobs;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Local;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Models;

namespace Wavemend;

/// <summary>The job of <c>wavemend infer</c>, in this process. The same input gives the same samples.</summary>
public static class Analysis
{
    private const string FolderField = nameof(AnalysisOptions.StateFolder);

    /// <summary>Corrects one candidate's posterior and judges it. Blocks until there is a verdict.</summary>
    /// <param name="data">
    /// The columns of a data file: <c>frequency_hz</c> with <c>X_re</c>, <c>X_im</c> and optionally <c>X_psd</c> for each channel X,
    /// or <c>time_s</c> with one column a channel.
    /// </param>
    /// <param name="candidateJson">The text of a candidate file.</param>
    /// <param name="cancellation">The accurate calls in flight are finished and stored first.</param>
    /// <returns>A result for every job that could start, even if it failed: look at its verdict.</returns>
    /// <exception cref="InvalidInputException">The input cannot be used, or an outside model does not start.</exception>
    /// <exception cref="IOException">The accurate calls cannot be stored or read back, or the GPU broke.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static AnalysisResult Run(
        IReadOnlyDictionary<string, double[]> data,
        string candidateJson,
        AnalysisOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(candidateJson);
        options ??= new();
        if (options.StateFolder is "")
        {
            throw new InvalidInputException(FolderField, "it is empty", "Give a path, or null to keep nothing.");
        }

        var scratch = options.StateFolder is null ? Directory.CreateTempSubdirectory("wavemend-") : null;
        var hostCulture = CultureInfo.CurrentCulture;
        try
        {
            // A result's reason quotes numbers, and is the same in every locale.
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            var table = new DataTable([.. data.Select(column => new DataColumn(column.Key, column.Value ?? []))], options.Observable);
            using var state = new ResumeFolder(options.StateFolder ?? scratch!.FullName, FolderField);
            var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(candidateJson), CandidateReader.FileBytes);
            return Run(table, candidate, state, options, cancellation);
        }
        catch (Exception fault) when (fault is WaveformException or JobFailedException)
        {
            throw new InvalidInputException("candidate", "its models cannot be used", fault.Message);
        }
        catch (Exception fault) when (fault is CorruptObjectException or NewerFormatException)
        {
            throw new IOException(fault.Message, fault);
        }
        finally
        {
            CultureInfo.CurrentCulture = hostCulture;
            scratch?.Delete(recursive: true);
        }
    }

    private static AnalysisResult Run(
        DataTable table, Candidate candidate, ResumeFolder state, AnalysisOptions options, CancellationToken cancellation)
    {
        void Say(string text) => options.Progress?.Report(text);
        void Report(StageProgress step) => Say(step.Total > 0 ? $"{step.Stage}: {step.Done} of {step.Total}" : step.Stage);

        var settings = SettingsReader.Read(options.ConfigFile, flags: []);
        using var catalogue = ModelCatalogue.Of(settings);
        using var device = settings.OpenDevice(Say);
        var job = new LocalJob(table, candidate, catalogue, options.StateFolder is { } kept ? ResumeFolder.DataSha256(kept) : null);
        Say(job.DataDescription);
        var (result, outcome) = job.Run(state, Workbench.Local(device, Report, cancellation));
        return new(result, outcome);
    }
}
