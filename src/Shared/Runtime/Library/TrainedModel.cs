using Wavemend.Contracts.Arrow;
using Wavemend.Contracts.Iterations;
using Wavemend.Faults;
using Wavemend.Inference.Jobs;
using Wavemend.Numerics.Devices;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Steps;
using Wavemend.Runtime.Storage;
using Wavemend.Waveforms.Models;

namespace Wavemend;

/// <summary>A model that Trainer has published. It gives corrected waveforms without calling the accurate model.</summary>
public sealed class TrainedModel : IDisposable
{
    private readonly ModelCatalogue catalogue;
    private readonly ICorrectedWaveforms waveforms;

    private TrainedModel(ModelCatalogue catalogue, PinnedJob job, ErrorModel model)
    {
        var (plan, data) = (job.Plan, job.Data.Data);
        RecipeSteps.RequireKnownVersion(plan.Recipe, model);
        var bench = Workbench.Local(new CpuDevice());
        this.catalogue = catalogue;
        waveforms = plan.Recipe.Open(plan.Assemble(job.Data).Job.Templates, model, bench);
        Parameters = [.. plan.Parameters.Select(parameter => parameter.Name)];
        Channels = data.Channels;
        FrequenciesHz = [.. Enumerable.Range(0, data.Grid.Bins).Select(data.Grid.FrequencyHz)];
    }

    /// <summary>The names of the parameters that the job inferred.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The frequencies of the job's band.</summary>
    public IReadOnlyList<double> FrequenciesHz { get; }

    private IReadOnlyList<string> Channels { get; }

    /// <summary>Loads a model from the pipeline's store. Settings also come from <c>WAVEMEND_</c> variables, as for the workers.</summary>
    /// <param name="store">The store's location, as for <c>--store</c>.</param>
    /// <param name="job">The job's id, as in a model message or a result.</param>
    /// <param name="iteration">As in a model message; null takes the job's latest.</param>
    /// <param name="config">A settings file, if the job used outside models.</param>
    /// <exception cref="InvalidInputException">There is no such model, or it cannot be used with these waveform models.</exception>
    /// <exception cref="IOException">The store is out of reach.</exception>
    public static TrainedModel Load(string store, string job, int? iteration = null, string? config = null)
    {
        var settings = SettingsReader.Read(config, [new("store", store)]);
        using var objects = Stores.Open(settings);
        var stored = new StoredJob(objects, job);
        var number = iteration ?? stored.ReadProgress().TrainedIterations - 1;
        var catalogue = ModelCatalogue.Of(settings);
        try
        {
            var model = (number < 0 ? null : objects.Find(stored.Models.Numbered(number), IterationTables.ReadModel))
                ?? throw new InvalidInputException("job", "the store has no such model of it", "Check the id, and that it was not pruned.");
            return new(catalogue, PinnedJob.From(objects, stored, catalogue), model);
        }
        catch (Exception fault)
        {
            catalogue.Dispose();
            if (fault is CorruptObjectException or JobFailedException or NewerFormatException or WaveformException)
            {
                throw new InvalidInputException("job", "its model cannot be used", fault.Message);
            }

            throw;
        }
    }

    /// <summary>The corrected waveform at a value of each of <see cref="Parameters"/>.</summary>
    /// <exception cref="InvalidInputException">A name is unknown or missing, or the point lies outside the trained region.</exception>
    public CorrectedWaveform Predict(IReadOnlyDictionary<string, double> parameters)
    {
        InvalidInputException.ThrowIfAny(
        [
            .. parameters.Keys.Except(Parameters)
                .Select(name => new InputFault(name, "it was not inferred", Spelling.Suggest(name, Parameters))),
            .. Parameters.Where(name => !double.IsFinite(parameters.GetValueOrDefault(name, double.NaN)))
                .Select(name => new InputFault(name, "it has no finite value", "Give one for each inferred parameter.")),
        ]);
        try
        {
            var (spectrum, variance) = waveforms.Predict([.. Parameters.Select(name => parameters[name])]);
            return new(Channels.Zip(spectrum.Chunk(FrequenciesHz.Count)).ToDictionary(), variance);
        }
        catch (WaveformException fault)
        {
            throw new InvalidInputException("parameters", "the approximate model has no waveform there", fault.Message);
        }
    }

    /// <summary>Stops the processes of outside models.</summary>
    public void Dispose() => catalogue.Dispose();
}
