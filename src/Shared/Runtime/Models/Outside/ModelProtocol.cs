using Wavemend.Contracts.Arrow;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>The messages between Wavemend and a model's process. docs/own-model.md defines them.</summary>
internal static class ModelProtocol
{
    /// <summary>A process's first message.</summary>
    public static readonly ArrowFormat Description = new("model-description", 1);

    /// <summary>Wavemend's only message. It holds all that the waveform depends on, so a process needs no memory.</summary>
    public static readonly ArrowFormat Call = new("model-call", 1);

    /// <summary>One answer to a call: the channels.</summary>
    public static readonly ArrowFormat Waveform = new("model-waveform", 1);

    /// <summary>The other answer: why there are none.</summary>
    public static readonly ArrowFormat Error = new("model-error", 1);
}
