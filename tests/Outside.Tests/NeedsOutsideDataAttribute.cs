using Xunit.v3;

namespace Wavemend.Outside.Tests;

/// <summary>Marks a test that reads <see cref="Installed.OutsideData"/>. Without that folder, .ci/run leaves it out and names it.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class NeedsOutsideDataAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Needs", "OutsideData")];
}
