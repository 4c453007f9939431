using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Models;

/// <summary>The processes of a call to unruly.py that hangs: the model's own, and one that it started.</summary>
internal sealed record Hanging(string[] ProcessIds)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task<Hanging> WaitForAsync(TemporaryFolder folder)
    {
        await UntilAsync(() => File.Exists(folder.PathTo("hanging")));
        var hanging = new Hanging(File.ReadAllText(folder.PathTo("hanging")).Split());
        Assert.All(hanging.ProcessIds, id => Assert.True(IsAlive(id)));
        return hanging;
    }

    public Task WaitUntilGoneAsync() => UntilAsync(() => !ProcessIds.Any(IsAlive));

    /// <summary>A dead process that nobody has waited for yet is still listed, in state Z.</summary>
    private static bool IsAlive(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        using var deadline = new CancellationTokenSource(Patience);
        while (!condition())
        {
            await Task.Delay(50, deadline.Token);
        }
    }
}
