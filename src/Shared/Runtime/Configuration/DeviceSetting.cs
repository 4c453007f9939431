using Wavemend.Numerics.Devices;

namespace Wavemend.Runtime.Configuration;

internal static class DeviceSetting
{
    /// <summary>Opens and tests the device of this process, which all its threads and jobs may share.</summary>
    /// <param name="warn">Told of each GPU that <c>auto</c> refuses.</param>
    /// <exception cref="InvalidInputException">The device that was asked for is missing, or gives wrong answers.</exception>
    public static IComputeDevice OpenDevice(this Settings settings, Action<string> warn)
    {
        try
        {
            return ComputeDevices.Open(settings.Device, warn);
        }
        catch (DeviceException refusal)
        {
            throw new InvalidInputException(
                "device", refusal.Message, "Run 'wavemend devices' to see what this machine has, or give --device cpu.");
        }
    }
}
