using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests;

public partial class ArchitectureTests
{
    /// <summary>A project may reference only those of a lower rank.</summary>
    private static readonly Dictionary<string, int> Ranks = new()
    {
        ["Numerics"] = 0,
        ["Waveforms"] = 1,
        ["Inference"] = 2,
        ["Contracts"] = 3,
        ["Runtime"] = 4,
        ["Ingest"] = 5,
        ["Trainer"] = 5,
        ["Evaluator"] = 5,
        ["Cli"] = 6,
    };

    [Fact]
    public void ProjectReferences_PointOneWay()
    {
        static int Rank(string project) => Ranks[Path.GetFileNameWithoutExtension(project)["Wavemend.".Length..]];

        var projects = Directory.GetFiles(Repository.PathTo("src"), "*.csproj", SearchOption.AllDirectories);
        var upward =
            from project in projects
            from reference in XDocument.Load(project).Descendants("ProjectReference")
            where Rank(reference.Attribute("Include").Value) >= Rank(project)
            select $"{project}: {reference}";

        Assert.Equal(Ranks.Count, projects.Length);
        Assert.Empty(upward);
    }

    [Theory]
    [InlineData("Wavemend.Numerics")]
    [InlineData("Wavemend.Waveforms")]
    [InlineData("Wavemend.Inference")]
    public void Science_TouchesNoFileSocketClockOrEnvironment(string assembly) => Assert.Empty(OutsideWorldMembers(assembly));

    [Fact]
    public void TheSearchForTheOutsideWorld_FindsItWhereItIsUsed() =>
        Assert.Contains("System.IO.File.Exists", OutsideWorldMembers("Wavemend.Fixtures"));

    [Theory]
    [InlineData("Auto")]
    [InlineData("Paper")]
    public void Recipe_IsKnownOnlyToTheListOfRecipes(string folder)
    {
        var users = Directory.GetFiles(Repository.PathTo("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => File.ReadLines(file).Contains($"using Wavemend.Inference.{folder};"));

        Assert.Equal(["Recipes.cs"], users.Select(Path.GetFileName));
    }

    [Fact]
    public void Folders_AreNamedForConcepts()
    {
        var names = Directory.GetFiles(Repository.PathTo("src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => Path.GetRelativePath(Repository.Root, file).Split(Path.DirectorySeparatorChar));

        Assert.Empty(names.Intersect(["Utils", "Helpers", "Common", "Core"]));
    }

    private static List<string> OutsideWorldMembers(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll")));
        var metadata = file.GetMetadataReader();
        var members =
            from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
            where member.Parent.Kind == HandleKind.TypeReference
            let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
            select $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}";
        return [.. members.Where(name => OutsideWorld().IsMatch(name))];
    }

    [GeneratedRegex(@"^System\.(IO\.(File|Directory|Drive|Pipes|MemoryMapped)|Net\.|Console\.|DateTime|TimeProvider|Random\.get_Shared"
        + @"|Diagnostics\.(Stopwatch|Process)|Threading\.(Timer|Thread\.Sleep)"
        + @"|Environment\.(?!get_ProcessorCount|get_CurrentManagedThreadId))")]
    private static partial Regex OutsideWorld();
}
