using System.Buffers.Binary;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using Confluent.Kafka;
using Wavemend.Runtime.Kafka.Embedded;

namespace Wavemend.Outside.Tests.Pipeline;

/// <summary>Has the embedded broker do what a real one does when it refuses, or ends a transaction.</summary>
internal sealed class BrokerFaults(EmbeddedBroker broker)
{
    /// <summary>The numbers of Kafka's requests.</summary>
    public const short Produce = 0, Fetch = 1, OffsetCommit = 8, OffsetFetch = 9, FindCoordinator = 10, ConsumerGroupHeartbeat = 68;

    private delegate void PushErrors(nint cluster, short request, nuint count, int[] errors);

    private delegate void ClearErrors(nint cluster, short request);

    private delegate int SetVersions(nint cluster, short request, short lowest, short highest);

    public void Refuse(short request, ErrorCode error) =>
        Function<PushErrors>("push_request_errors_array")(broker.Handle, request, 10_000, [.. Enumerable.Repeat((int)error, 10_000)]);

    public void Allow(short request) => Function<ClearErrors>("clear_request_errors")(broker.Handle, request);

    public void Unlearn(short request) => Assert.Equal(0, Function<SetVersions>("set_apiversion")(broker.Handle, request, -1, -1));

    /// <summary>The embedded broker writes no commit marker itself, but stores one that comes in a Produce request of version 3.</summary>
    public void AppendCommitMarker(string topic)
    {
        const short TransactionalControl = 0x30;
        byte[] record = [32, 0, 0, 0, 8, 0, 0, 0, 1, 12, 0, 0, 0, 0, 0, 0, 0];
        byte[] afterLength =
        [
            .. Int(0), 2, .. Int(0), .. Short(TransactionalControl), .. Int(0),
            .. new byte[8 + 8 + 8 + 2], .. Int(-1), .. Int(1), .. record,
        ];
        byte[] batch = [.. new byte[8], .. Int(afterLength.Length), .. afterLength];
        byte[] request =
        [
            .. Short(Produce), .. Short(3), .. Int(1), .. Short(-1), .. Short(-1), .. Short(1), .. Int(1000),
            .. Int(1), .. Short((short)topic.Length), .. Encoding.ASCII.GetBytes(topic),
            .. Int(1), .. Int(0), .. Int(batch.Length), .. batch,
        ];
        using var client = new TcpClient();
        client.Connect(IPEndPoint.Parse(broker.Address));
        client.GetStream().Write([.. Int(request.Length), .. request]);
        client.GetStream().ReadExactly(new byte[4]);
    }

    private static byte[] Int(int value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }

    private static byte[] Short(short value) => Int(value)[2..];

    private static T Function<T>(string name)
    {
        using var process = Process.GetCurrentProcess();
        var library = process.Modules.Cast<ProcessModule>().First(module => module.ModuleName.Contains("librdkafka."));
        return Marshal.GetDelegateForFunctionPointer<T>(
            NativeLibrary.GetExport(NativeLibrary.Load(library.FileName), $"rd_kafka_mock_{name}"));
    }
}
