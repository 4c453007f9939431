namespace Wavemend.Faults;

/// <summary>One thing that is wrong with a user's input.</summary>
/// <param name="Field">Where it is, such as <c>estimate.e0</c> or <c>I_psd</c>.</param>
/// <param name="Cause">What is wrong, with the value found. No full stop.</param>
/// <param name="Fix">What to do next, as a sentence.</param>
internal sealed record InputFault(string Field, string Cause, string Fix)
{
    public override string ToString() => $"{Field}: {Cause}. {Fix}";
}
