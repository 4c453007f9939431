namespace Wavemend.Waveforms.Input;

/// <summary>One thing that is wrong with a user's input.</summary>
/// <param name="Field">Where it is, such as <c>estimate.e0</c> or <c>I_psd</c>.</param>
/// <param name="Cause">What is wrong, with the value found. No full stop.</param>
/// <param name="Fix">What to do next, as a sentence.</param>
internal sealed record InputFault(string Field, string Cause, string Fix)
{
    public override string ToString() => $"{Field}: {Cause}. {Fix}";
}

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
