using Wavemend.Faults;

namespace Wavemend;

/// <summary>Input that cannot be used. The message has one line for each fault, with its field, cause and fix.</summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(IReadOnlyList<InputFault> faults)
        : base(string.Join('\n', faults)) => Faults = faults;

    internal InvalidInputException(string field, string cause, string fix)
        : this([new InputFault(field, cause, fix)])
    {
    }

    internal IReadOnlyList<InputFault> Faults { get; }

    internal static void ThrowIfAny(IReadOnlyList<InputFault> faults)
    {
        if (faults.Count > 0)
        {
            throw new InvalidInputException(faults);
        }
    }
}
