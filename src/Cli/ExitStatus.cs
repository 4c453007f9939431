namespace Wavemend.Cli;

/// <summary>What a command tells the shell.</summary>
internal static class ExitStatus
{
    /// <summary>The work is done, and its result, if it has one, is trusted.</summary>
    public const int Done = 0;

    public const int Failed = 1;

    /// <summary>The input or the command line is at fault.</summary>
    public const int BadInput = 2;

    public const int Untrusted = 3;

    public static int Of(Verdict verdict) => verdict switch
    {
        Verdict.Trusted => Done,
        Verdict.Untrusted => Untrusted,
        _ => Failed,
    };
}
