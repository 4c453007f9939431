namespace Wavemend.Cli;

/// <summary>The one place that names the real clock. Everything below the command line is handed a clock.</summary>
internal static class Machine
{
    public static TimeProvider Clock => TimeProvider.System;
}
