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
        ["Faults"] = 0,
        ["Numerics"] = 0,
        ["Waveforms"] = 1,
        ["Inference"] = 2,
        ["Contracts"] = 3,
        ["Observations"] = 4,
        ["Runtime"] = 5,
        ["Ingest"] = 6,
        ["Trainer"] = 6,
        ["Evaluator"] = 6,
        ["Cli"] = 7,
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
    [InlineData("Wavemend.Observations")]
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

    /// <summary>The two stores compare it only with the times that a file system or an S3 server stamps on objects.</summary>
    [Fact]
    public void RealClock_IsNamedOnlyByTheCommandLineAndTheStores()
    {
        var readers = Directory.GetFiles(Repository.PathTo("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => RealClock().IsMatch(File.ReadAllText(file)));

        Assert.Equal(["AtomicFile.cs", "Machine.cs", "S3Store.cs"], readers.Select(Path.GetFileName).Order());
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

    [GeneratedRegex(@"TimeProvider\.System|DateTime(Offset)?\.(Utc)?Now|Stopwatch|Environment\.TickCount")]
    private static partial Regex RealClock();
}
