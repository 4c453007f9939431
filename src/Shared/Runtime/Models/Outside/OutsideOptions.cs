using System.Text.Json;
using Wavemend.Faults;
using Wavemend.Waveforms.Models;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>
/// The options of an outside model. Two are facts about the data, which a model asks for by naming them: a time series brings
/// them itself, and for a spectrum the candidate gives them.
/// </summary>
internal static class OutsideOptions
{
    public const string SampleStep = "sample_step_s";
    public const string Epoch = "epoch_s";

    /// <summary>A step or an epoch that a user typed agrees with the data's own if it does so to this many parts.</summary>
    private const double Agreement = 1e-9;

    /// <summary>The candidate's options with the facts of the data.</summary>
    /// <exception cref="InvalidInputException">An option is unknown or missing, or contradicts the data.</exception>
    public static Dictionary<string, JsonElement> Complete(string name, ModelDescription model, WaveformSetup setup)
    {
        string[] needed = model.InTime ? [.. model.RequiredOptions.Union([SampleStep])] : [.. model.RequiredOptions];
        var known = model.Options.Union(needed).ToList();
        var options = setup.Options.ToDictionary();
        var faults = new List<InputFault>();
        foreach (var (fact, ofData) in new[] { (SampleStep, setup.Sampling?.StepSeconds), (Epoch, setup.Sampling?.EpochSeconds) })
        {
            if (options.TryGetValue(fact, out var given))
            {
                faults.AddRange(FactFaults(fact, given, ofData));
            }

            if (ofData is not null && known.Contains(fact))
            {
                options[fact] = JsonSerializer.SerializeToElement(ofData);
            }
        }

        faults.AddRange(
            from option in options.Keys.Except(known)
            where !model.TakesOtherOptions
            select new InputFault($"options.{Quote.Short(option)}", $"{name} has no such option", Spelling.Suggest(option, known)));
        faults.AddRange(
            from option in needed.Except(options.Keys)
            let why = option is SampleStep or Epoch ? ", and data that came as a spectrum do not say it" : ""
            select new InputFault($"options.{option}", $"{name} needs this option{why}", "Add it to the options in the candidate."));
        InvalidInputException.ThrowIfAny(faults);
        return options;
    }

    private static IEnumerable<InputFault> FactFaults(string fact, JsonElement given, double? ofData)
    {
        if (given.ValueKind != JsonValueKind.Number)
        {
            yield return new($"options.{fact}", $"{Quote.Short(given.GetRawText())} is not allowed", "Give a number of seconds.");
        }
        else if (ofData is { } own && Math.Abs(given.GetDouble() - own) > Agreement * Math.Abs(own))
        {
            yield return new($"options.{fact}", $"it is {given}, but the data's is {own}", "Remove it: a time series brings its own.");
        }
    }
}
