using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace Wavemend.Runtime.Kafka;

/// <summary>The native library, for what Confluent.Kafka does not wrap.</summary>
internal static partial class Librdkafka
{
    public const string Name = "librdkafka";

    /// <summary>Confluent.Kafka keeps this to itself. Every test with an Ingest would show if a new version had renamed it.</summary>
    private static readonly PropertyInfo NativeHandle =
        typeof(Handle).GetProperty("LibrdkafkaHandle", BindingFlags.Instance | BindingFlags.NonPublic)!;

    /// <summary>Confluent.Kafka picks one of several builds for this system. The same one must be used here.</summary>
    static Librdkafka()
    {
        _ = Library.Version;
        using var process = Process.GetCurrentProcess();
        var loaded = process.Modules.Cast<ProcessModule>().FirstOrDefault(module =>
            module.ModuleName.Contains(Name, StringComparison.Ordinal) && !module.ModuleName.Contains("cpp", StringComparison.Ordinal));
        NativeLibrary.SetDllImportResolver(typeof(Librdkafka).Assembly, (name, _, searchPath) => name != Name ? 0
            : loaded is null ? NativeLibrary.Load(Name, typeof(Library).Assembly, searchPath)
            : NativeLibrary.Load(loaded.FileName));
    }

    /// <summary>
    /// Whether a consumer's group has taken it in. By the newer protocol, one that gets no partition is told nothing else.
    /// </summary>
    public static bool HasJoined(IClient consumer)
    {
        var group = GroupOf((SafeHandle)NativeHandle.GetValue(consumer.Handle)!);
        if (group == 0)
        {
            return false;
        }

        var generation = GenerationOf(group);
        Destroy(group);
        return generation > 0;
    }

    [LibraryImport(Name, EntryPoint = "rd_kafka_consumer_group_metadata")]
    private static partial nint GroupOf(SafeHandle client);

    [LibraryImport(Name, EntryPoint = "rd_kafka_consumer_group_metadata_generation_id")]
    private static partial int GenerationOf(nint group);

    [LibraryImport(Name, EntryPoint = "rd_kafka_consumer_group_metadata_destroy")]
    private static partial void Destroy(nint group);
}
