using System.Net;
using System.Net.Sockets;

namespace Wavemend.Runtime.Monitoring;

/// <summary>
/// Accepts TCP connections and gives each a thread of its own. Kestrel and HttpListener answer from the thread pool, which a job
/// keeps full for minutes at a time.
/// </summary>
internal sealed class ThreadedListener : IDisposable
{
    /// <summary>Far more than probes, scrapers and local clients open. Further callers are turned away.</summary>
    private const int MostConnections = 256;

    private readonly TcpListener listener;
    private volatile bool closed;
    private int connections;

    /// <param name="setting">What to call the address in a fault.</param>
    public ThreadedListener(IPEndPoint address, string setting)
    {
        listener = new TcpListener(address);
        try
        {
            listener.Start();
        }
        catch (SocketException fault)
        {
            throw new InvalidInputException(setting, $"{address} cannot be used: {fault.Message}", "Choose another port.");
        }
    }

    public IPEndPoint Address => (IPEndPoint)listener.LocalEndpoint;

    /// <summary>Returns at once, and serves until the listener is disposed.</summary>
    public void Serve(Action<Socket> converse) => Start(() =>
    {
        while (!closed)
        {
            UntilHangUp(() =>
            {
                var caller = listener.AcceptSocket();
                Start(() => Attend(caller, converse));
            });
        }
    });

    public void Dispose()
    {
        closed = true;
        listener.Dispose();
    }

    private static void Start(Action run) => new Thread(() => run()) { IsBackground = true }.Start();

    private static void UntilHangUp(Action talk)
    {
        try
        {
            talk();
        }
        catch (Exception fault) when (fault is SocketException or IOException or InvalidOperationException)
        {
            // A caller that goes away, or the listener's own closing, concerns nobody else.
        }
    }

    private void Attend(Socket caller, Action<Socket> converse)
    {
        using (caller)
        {
            if (Interlocked.Increment(ref connections) <= MostConnections)
            {
                UntilHangUp(() =>
                {
                    caller.NoDelay = true;
                    converse(caller);
                });
            }
        }

        Interlocked.Decrement(ref connections);
    }
}
