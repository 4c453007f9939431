using System.Text;
using System.Text.RegularExpressions;
using Wavemend.Contracts.Candidates;
using Wavemend.Fixtures;
using Wavemend.Runtime.Models;
using Wavemend.Runtime.Planning;

namespace Wavemend.Cli.Tests.Commands;

public partial class ManualTests
{
    [Fact]
    public async Task CommandsPage_NamesEveryCommand()
    {
        var help = (await ChildProcess.RunAsync(ChildProcess.Wavemend, "--help")).Output;
        var commands = ListedCommand().Matches(help[help.IndexOf("Commands:", StringComparison.Ordinal)..]).Select(match => match.Value);

        Assert.Contains("infer", commands);
        Assert.All(commands, command => Assert.Contains($"`{command}`", Page("commands.md")));
    }

    [Theory]
    [InlineData("files.md", 6)]
    [InlineData("commands.md", 5)]
    public void ExampleCandidate_PassesEveryCheck(string page, int parameters)
    {
        var candidate = CandidateReader.Read(Encoding.UTF8.GetBytes(Page(page).Split("```json")[1].Split("```")[0]));

        Assert.Equal(parameters, JobPlan.Of(candidate, new ModelCatalogue()).Parameters.Count);
    }

    private static string Page(string name) => File.ReadAllText(Repository.PathTo($"docs/{name}"));

    [GeneratedRegex("(?<=^  )[a-z-]+", RegexOptions.Multiline)]
    private static partial Regex ListedCommand();
}
