using System.Collections.Concurrent;
using System.Numerics;
using System.Numerics.Tensors;
using System.Text.Json;
using Wavemend.Contracts.Arrow;
using Wavemend.Faults;
using Wavemend.Observations;
using Wavemend.Waveforms.Models;
using Wavemend.Waveforms.Signals;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>What one job asks of an outside model: writes its calls, and turns their answers into spectra.</summary>
internal sealed class ModelCall
{
    private readonly IReadOnlyList<string> channels;
    private readonly TemplateAxis axis;
    private readonly Dictionary<string, string> metadata;
    private readonly double[] reference;

    /// <summary>Arrays of one channel's length from earlier calls. New ones for each call would keep the garbage collector busy.</summary>
    private readonly ConcurrentStack<double[]> spare = new();

    /// <exception cref="InvalidInputException">The options do not suit the model or the data.</exception>
    public ModelCall(string name, ModelDescription model, WaveformSetup setup)
    {
        var options = OutsideOptions.Complete(name, model, setup);
        (Model, channels, reference) = (model, setup.Channels, [.. setup.Reference]);
        axis = model.InTime
            ? TemplateAxis.InSamples(setup.Grid, setup.Sampling, options[OutsideOptions.SampleStep].GetDouble())
            : TemplateAxis.InFrequency(setup.Grid, setup.Sampling);
        if (model.InTime && !model.Options.Contains(OutsideOptions.SampleStep))
        {
            options.Remove(OutsideOptions.SampleStep);
        }

        object fixedPart = model.InTime
            ? new { channels, options, samples = axis.Numbers, sample_step_s = axis.Sampling!.StepSeconds }
            : new { channels, options, duration_s = axis.Asked.DurationSeconds, first_bin = axis.Asked.FirstBin, bins = axis.Asked.Bins };
        metadata = new() { ["setup"] = JsonSerializer.Serialize(fixedPart) };
    }

    public ModelDescription Model { get; }

    public byte[] Write(double[] parameters) => new ArrowDocument(
        ModelProtocol.Call,
        metadata,
        ArrowColumn.Texts("name", Model.Parameters.Select(parameter => parameter.Name)),
        ArrowColumn.Numbers("value", parameters),
        ArrowColumn.Numbers("reference", reference)).ToBytes();

    /// <summary>Copies the channels out of an answer. Returns null, or else what the model did wrong, as the end of a sentence.</summary>
    public string? Read(ReadOnlyMemory<byte> answer, out double[][] channelsRead)
    {
        channelsRead = [];
        try
        {
            // The description has settled the protocol's version, so only the kind is left to tell.
            var table = ArrowTable.Read(answer);
            return table.MetadataText(ArrowFormat.KindKey) switch
            {
                var kind when kind == ModelProtocol.Waveform.Kind => ReadChannels(table, ref channelsRead),
                var kind when kind == ModelProtocol.Error.Kind => $"reported an error:\n{OutputTail.Indent(table.Text("message"))}",
                var kind => $"answered with a message of kind '{Quote.Short(kind)}'",
            };
        }
        catch (InvalidInputException fault)
        {
            return $"gave an answer that cannot be read:\n{OutputTail.Indent(fault.Message)}";
        }
    }

    /// <summary>Fills the spectrum from what <see cref="Read"/> gave. The model's process is free for its next call meanwhile.</summary>
    public void Fill(double[][] channelsRead, Span<Complex> spectrum)
    {
        foreach (var (index, channel) in channelsRead.Index())
        {
            axis.ToBins(channel, spectrum.Slice(index * axis.Grid.Bins, axis.Grid.Bins));
        }

        spare.PushRange(channelsRead);
    }

    private string? ReadChannels(ArrowTable table, ref double[][] channelsRead)
    {
        // Data in X, Y and Z are analysed as A, E and T. A model may give either.
        List<string> Columns(IEnumerable<string> wanted) => [.. wanted.Select(name => ChannelChoice.Spelled(name, table.Names))];
        var converts = Columns(channels).Except(table.Names).Any() && !channels.Except(TdiChannels.Independent).Any();
        var names = Columns(converts ? TdiChannels.Correlated : channels);
        if (names.Except(table.Names).Any())
        {
            var given = Quote.Short(string.Join(", ", table.Names));
            return $"returned the channels [{given}], but the data have [{string.Join(", ", channels)}]";
        }

        if (table.Rows != axis.Numbers)
        {
            return $"returned {table.Rows} numbers for each channel instead of {axis.Numbers}";
        }

        var columns = names.Select(name => table.Numbers(name, spare.TryPop(out var array) ? array : new double[table.Rows])).ToArray();
        if (Array.FindIndex(columns, numbers => !TensorPrimitives.IsFiniteAll<double>(numbers)) is >= 0 and var bad)
        {
            var first = Array.FindIndex(columns[bad], number => !double.IsFinite(number));
            return $"returned {columns[bad][first]} in channel {names[bad]} at {axis.Place(first)}";
        }

        if (converts)
        {
            TdiChannels.ToAet(columns[0], columns[1], columns[2]);
        }

        var byName = (converts ? TdiChannels.Independent : channels).Zip(columns).ToDictionary();
        channelsRead = [.. channels.Select(channel => byName[channel])];
        return null;
    }
}
