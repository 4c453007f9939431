using Wavemend.Contracts.Results;

namespace Wavemend.Cli.Results;

/// <summary>How a command that has waited for one result ends.</summary>
internal static class Conclusion
{
    /// <returns>The exit status.</returns>
    public static int Print(JobResult result, bool asJson)
    {
        if (asJson)
        {
            Console.WriteLine(result.ToJson());
        }
        else
        {
            ClosingTable.Write(Console.Out, result);
        }

        return ExitStatus.Of(result.Verdict);
    }
}
