namespace Wavemend.Runtime.Workers;

/// <summary>Runs blocking work on a new background thread, because a job may keep the thread pool full.</summary>
internal static class OwnThread
{
    public static Task Start(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task<T> Start<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
