namespace Wavemend.Numerics.Devices;

/// <summary>
/// A device broke while it was in use. The machine is at fault, so this must never become a job's verdict. CUDA's errors last until
/// the process ends, so the process has to end.
/// </summary>
/// <param name="cause">A clause.</param>
internal sealed class DeviceFaultException(string device, string cause, Exception? inner = null) : IOException(
    $"The device '{device}' broke: {cause}. The job is not at fault, and can be run again. "
    + "Run 'wavemend devices' to test this machine, or give --device cpu.",
    inner)
{
    public string Cause => cause;
}
