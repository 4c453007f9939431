using System.Collections.Concurrent;

namespace Wavemend.Runtime.Models.Outside;

/// <summary>The processes of one outside model. One starts only when a caller finds all the others busy.</summary>
internal sealed class ModelPool(OutsideModelSettings settings) : IDisposable
{
    private readonly SemaphoreSlim places = new(settings.Processes);
    private readonly CancellationTokenSource closing = new();
    private readonly ConcurrentStack<Member> idle = new();
    private volatile ModelDescription? newest;
    private bool closed;

    public int Size => settings.Processes;

    /// <summary>What the newest process said of itself. The first use starts one.</summary>
    /// <exception cref="ModelProcessException">It could not be started.</exception>
    public ModelDescription Description
    {
        get
        {
            if (newest is null)
            {
                Rent().Dispose();
            }

            return newest!;
        }
    }

    /// <summary>Waits for a free process.</summary>
    /// <exception cref="ModelProcessException">A new one was needed, and could not be started.</exception>
    /// <exception cref="OperationCanceledException">The pool has been closed.</exception>
    public Lease Rent()
    {
        places.Wait(closing.Token);
        try
        {
            return new(this, TakeIdle() ?? Start());
        }
        catch
        {
            places.Release();
            throw;
        }
    }

    /// <summary>Ends every process. Calls in flight throw <see cref="OperationCanceledException"/>.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref closed, true))
        {
            return;
        }

        closing.Cancel();
        for (var i = 0; i < settings.Processes; i++)
        {
            places.Wait();
        }

        while (idle.TryPop(out var member))
        {
            member.Process.Dispose();
        }
    }

    private Member? TakeIdle()
    {
        while (idle.TryPop(out var member))
        {
            if (member.Process.IsReady && member.Description.Version == newest?.Version)
            {
                return member;
            }

            member.Process.Dispose();
        }

        return null;
    }

    private Member Start()
    {
        var process = new ModelProcess(settings);
        try
        {
            var greeting = process.Ask(default, TimeSpan.FromSeconds(settings.StartTimeoutS), "start_timeout_s", closing.Token);
            return new(process, newest = ModelDescription.Read(greeting));
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    private void Return(Member member)
    {
        if (member.Process.IsReady)
        {
            idle.Push(member);
        }
        else
        {
            member.Process.Dispose();
        }

        places.Release();
    }

    private ReadOnlyMemory<byte> Call(Member member, ReadOnlyMemory<byte> call) =>
        member.Process.Ask(call, TimeSpan.FromSeconds(settings.TimeoutS), "timeout_s", closing.Token);

    public sealed record Member(ModelProcess Process, ModelDescription Description);

    /// <summary>The sole use of one process, until it is disposed of.</summary>
    public readonly struct Lease(ModelPool pool, Member member) : IDisposable
    {
        public string Version => member.Description.Version;

        public OutputTail Printed => member.Process.Printed;

        /// <summary>The answer, which is valid as long as the lease.</summary>
        /// <exception cref="ModelProcessException">No answer came.</exception>
        public ReadOnlyMemory<byte> Call(ReadOnlyMemory<byte> call) => pool.Call(member, call);

        public void Dispose() => pool.Return(member);
    }
}
