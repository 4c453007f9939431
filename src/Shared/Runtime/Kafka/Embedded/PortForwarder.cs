using System.Net;
using System.Net.Sockets;
using Wavemend.Runtime.Monitoring;
using Wavemend.Runtime.Workers;

namespace Wavemend.Runtime.Kafka.Embedded;

/// <summary>Gives the embedded broker a port of the user's choice. librdkafka itself always picks one at random.</summary>
internal sealed class PortForwarder(int port) : IDisposable
{
    private readonly ThreadedListener listener = new(new IPEndPoint(IPAddress.Loopback, port), "port");

    public IPEndPoint Address => listener.Address;

    public void ForwardTo(IPEndPoint target) => listener.Serve(caller =>
    {
        using var broker = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        broker.Connect(target);
        var answers = OwnThread.Start(() => Copy(broker, caller));
        Copy(caller, broker);
        answers.Wait();
    });

    public void Dispose() => listener.Dispose();

    private static void Copy(Socket from, Socket to)
    {
        try
        {
            using NetworkStream source = new(from), sink = new(to);
            source.CopyTo(sink);
        }
        catch (Exception fault) when (fault is IOException or ObjectDisposedException)
        {
            // One side has hung up. The other learns of it below.
        }

        to.Dispose();
    }
}
