namespace Wavemend.Faults;

/// <summary>Gathers the faults of steps that do not depend on each other, so that a user sees them all at once.</summary>
internal static class FaultList
{
    /// <summary>The step's result, or null after adding its faults to the list.</summary>
    public static T? Gather<T>(this List<InputFault> faults, Func<T> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InvalidInputException invalid)
        {
            faults.AddRange(invalid.Faults.Except(faults).ToList());
            return null;
        }
    }
}
