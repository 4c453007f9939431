using System.Numerics;
using Wavemend.Contracts.Candidates;
using Wavemend.Contracts.Observations;
using Wavemend.Faults;
using Wavemend.Observations;
using Wavemend.Runtime.Models;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Planning;

/// <summary>The sources that a candidate subtracts. Their models are needed only where the data are read.</summary>
internal sealed class KnownSources(Candidate candidate, ModelCatalogue catalogue)
{
    /// <exception cref="InvalidInputException">A model or a parameter is unknown, missing or out of range.</exception>
    public List<BoundModel> Bind()
    {
        var faults = new List<InputFault>();
        var models = candidate.Subtract.Select((source, i) => faults.Gather(() => Bind(source, $"subtract[{i}]"))!).ToList();
        InvalidInputException.ThrowIfAny(faults);
        return models;
    }

    /// <summary>The data less each source's waveform in the candidate's window and band.</summary>
    public DataTable TakenFrom(DataTable table) => candidate.Subtract.Count == 0 ? table : Subtraction.Of(table, candidate, layout =>
        Sum(layout, (source, spectrum) =>
        {
            Observables.Agreed(
                source.Side, [("the data", table.Observable), (source.Model.Name, source.Model.ObservableWith(source.Options))]);
            Generate(source, layout, spectrum);
        }));

    /// <summary>The sum of the sources on a layout beyond the candidate's band, where a model is free to give nothing.</summary>
    public Complex[] SumOn(SignalLayout layout) => Sum(layout, (source, spectrum) =>
    {
        try
        {
            Generate(source, layout, spectrum);
        }
        catch (InvalidInputException)
        {
            Array.Clear(spectrum);
        }
    });

    private Complex[] Sum(SignalLayout layout, Action<BoundModel, Complex[]> generate)
    {
        var (total, one) = (new Complex[layout.SpectrumLength], new Complex[layout.SpectrumLength]);
        foreach (var source in Bind())
        {
            generate(source, one);
            for (var k = 0; k < total.Length; k++)
            {
                total[k] += one[k];
            }
        }

        return total;
    }

    private static void Generate(BoundModel source, SignalLayout layout, Complex[] spectrum)
    {
        const string Fix = "Check its parameters and options.";
        try
        {
            source.CheckedFor(layout).Generate([], spectrum);
        }
        catch (WaveformException fault)
        {
            throw new InvalidInputException(source.Side, fault.Message.TrimEnd('.'), Fix);
        }

        if (!Array.TrueForAll(spectrum, Complex.IsFinite))
        {
            throw new InvalidInputException(source.Side, $"{source.Model.Name} gave values that are not finite", Fix);
        }
    }

    private BoundModel Bind(KnownSource source, string field)
    {
        var model = catalogue.Named(source.Model, $"{field}.model");
        var names = model.Parameters.Select(parameter => parameter.Name).ToList();
        InputFault Fault(string name, string cause, string fix) => new($"{field}.parameters.{Quote.Short(name)}", cause, fix);

        InvalidInputException.ThrowIfAny(
        [
            .. source.Parameters.Keys.Except(names).Take(names.Count)
                .Select(name => Fault(name, $"{model.Name} has no such parameter", Spelling.Suggest(name, names))),
            .. names.Except(source.Parameters.Keys).Select(name => Fault(name, $"{model.Name} needs this parameter", "Give its value.")),
            .. from valid in model.Parameters
               where source.Parameters.TryGetValue(valid.Name, out var value) && (value < valid.Low || value > valid.High)
               select Fault(valid.Name, "it is outside the valid range", $"Give a value from {valid.Low} to {valid.High}."),
        ]);
        return new(field, model, source.Options, [.. names.Select(name => source.Parameters[name])], FreePlaces: [])
        {
            FixedField = $"{field}.parameters",
        };
    }
}
