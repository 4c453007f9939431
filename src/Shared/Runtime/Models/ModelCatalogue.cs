using Wavemend.Faults;
using Wavemend.Runtime.Configuration;
using Wavemend.Runtime.Models.Outside;
using Wavemend.Waveforms.Emri;
using Wavemend.Waveforms.Inspiral;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Models;

/// <summary>The models that a candidate can name: the built-in ones and those of the operator's configuration, which it owns.</summary>
internal sealed class ModelCatalogue : IDisposable
{
    private static readonly IWaveformModel[] BuiltIn = [new EmriModel(), new TdiModel(), new InspiralModel()];

    private readonly List<IWaveformModel> models = [.. BuiltIn];

    public ModelCatalogue(params IEnumerable<IWaveformModel> configured)
    {
        foreach (var model in configured)
        {
            if (Names.Contains(model.Name))
            {
                throw new InvalidInputException($"models.{model.Name}", "another model has this name", "Rename it in the configuration.");
            }

            models.Add(model);
        }
    }

    public IEnumerable<string> Names => models.Select(model => model.Name);

    /// <summary>The built-in models and the outside ones of these settings. It starts no process.</summary>
    public static ModelCatalogue Of(Settings settings) =>
        new(settings.Models.Select(model => new OutsideModel(model.Key, model.Value with { Folder = settings.Folder })));

    public static bool IsBuiltIn(IWaveformModel model) => BuiltIn.Contains(model);

    /// <param name="field">Where the user wrote the name.</param>
    public IWaveformModel Named(string name, string field = "model") => models.Find(model => model.Name == name)
        ?? throw new InvalidInputException(
            field, $"there is no model '{name}'", $"{Spelling.Suggest(name, Names)} List your own under \"models\" in the --config file.");

    public void Dispose()
    {
        foreach (var model in models.OfType<IDisposable>())
        {
            model.Dispose();
        }
    }
}
