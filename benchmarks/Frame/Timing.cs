namespace Wavemend.Benchmarks.Frame;

/// <summary>Times work in this process by the processor time that it takes, which other programs disturb less than the clock.</summary>
internal static class Timing
{
    private const int LeastRounds = 5;

    /// <summary>Long enough for the runtime to have optimised what it is going to.</summary>
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(2);

    /// <summary>The median seconds of each action. They take turns, so a change in the machine's load falls on all alike.</summary>
    public static double[] Medians(params Action[] actions)
    {
        List<double[]> rounds = [];
        var began = Environment.CpuUsage.TotalTime;
        while (rounds.Count < LeastRounds || Environment.CpuUsage.TotalTime - began < Budget)
        {
            rounds.Add(Array.ConvertAll(actions, Once));
        }

        return [.. actions.Select((_, i) => rounds.Select(round => round[i]).Order().ElementAt(rounds.Count / 2))];
    }

    /// <summary>The seconds of one call, on all threads together.</summary>
    public static double Once(Action action)
    {
        var before = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
