using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Wavemend.Outside.Tests;

internal static class LocalPorts
{
    private static readonly ConcurrentDictionary<int, bool> Taken = [];

    /// <summary>A free port on the loopback address that no other test of this run has been given.</summary>
    public static int Take()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;
        return Taken.TryAdd(port, true) ? port : Take();
    }
}
