using System.ComponentModel.DataAnnotations;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>How to run one outside model.</summary>
internal sealed record OutsideModelSettings
{
    /// <summary>Three weeks, which is just inside the longest wait that .NET can time.</summary>
    private const double LongestWaitSeconds = 21 * 86400;

    /// <summary>Each process holds its own copy of the model, so a large machine does not get one for every core unasked.</summary>
    private const int MostProcessesByDefault = 8;

    /// <summary>The program and its arguments. No shell reads them.</summary>
    [MinLength(1, ErrorMessage = "Give the program and its arguments, such as [\"python\", \"my_model.py\"].")]
    public required string[] Command { get; init; }

    /// <summary>How long one call may take before its process is killed.</summary>
    [Range(0.001, LongestWaitSeconds)]
    public double TimeoutS { get; init; } = 7200;

    /// <summary>How long a new process may take to describe itself. It covers loading libraries and data.</summary>
    [Range(0.001, LongestWaitSeconds)]
    public double StartTimeoutS { get; init; } = 300;

    /// <summary>How many calls may run side by side, each in a process of its own.</summary>
    [Range(1, 1024)]
    public int Processes { get; init; } = Math.Min(Environment.ProcessorCount, MostProcessesByDefault);

    /// <summary>Where the command runs.</summary>
    internal string Folder { get; init; } = ".";
}
