using System.Net;
using System.Net.Sockets;

namespace Wavemend.Runtime.Kafka.Embedded;

/// <summary>Gives the embedded broker a port of the user's choice. librdkafka itself always picks one at random.</summary>
internal sealed class PortForwarder : IDisposable
{
    private readonly TcpListener listener;
    private volatile bool closed;

    public PortForwarder(int port)
    {
        listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
        }
        catch (SocketException fault)
        {
            throw new InvalidInputException("port", $"{IPAddress.Loopback}:{port} cannot be used: {fault.Message}", "Choose another port.");
        }
    }

    public IPEndPoint Address => (IPEndPoint)listener.LocalEndpoint;

    /// <summary>Returns at once, and forwards until it is disposed.</summary>
    public void ForwardTo(IPEndPoint target) => _ = AcceptAsync(target);

    public void Dispose()
    {
        closed = true;
        listener.Dispose();
    }

    private static bool IsHangUp(Exception fault) => fault is SocketException or IOException or InvalidOperationException;

    private static async Task ForwardAsync(TcpClient caller, IPEndPoint target)
    {
        try
        {
            using var broker = new TcpClient(target.AddressFamily) { NoDelay = true };
            caller.NoDelay = true;
            await broker.ConnectAsync(target).ConfigureAwait(false);
            var questions = caller.GetStream().CopyToAsync(broker.GetStream());
            var answers = broker.GetStream().CopyToAsync(caller.GetStream());
            await Task.WhenAny(questions, answers).ConfigureAwait(false);
        }
        catch (Exception fault) when (IsHangUp(fault))
        {
            // One side has hung up. The other learns of it when its socket closes.
        }
        finally
        {
            caller.Dispose();
        }
    }

    private async Task AcceptAsync(IPEndPoint target)
    {
        while (!closed)
        {
            try
            {
                _ = ForwardAsync(await listener.AcceptTcpClientAsync().ConfigureAwait(false), target);
            }
            catch (Exception fault) when (IsHangUp(fault))
            {
                // A caller that goes away, or the listener's own closing, concerns nobody else.
            }
        }
    }
}
