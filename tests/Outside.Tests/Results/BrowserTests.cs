using System.Text.Json;
using System.Text.RegularExpressions;
using Wavemend.Cli.Tests.Results;
using Wavemend.Fixtures;

namespace Wavemend.Outside.Tests.Results;

public partial class BrowserTests
{
    /// <summary>Opens the report in a frame as narrow as a phone, and writes down what the browser made of it.</summary>
    private const string Inspector = """
        <!DOCTYPE html><meta charset="utf-8">
        <iframe src="report.html" width="400" onload="
            const page = this.contentDocument;
            document.body.textContent = 'seen:' + encodeURIComponent(JSON.stringify({
                title: page.title,
                heading: page.querySelector('h1').textContent,
                reason: page.querySelector('#reason').textContent,
                parameter: page.querySelector('.numbers td').textContent,
                pictures: [...page.images].map(picture => picture.naturalWidth),
                active: page.querySelectorAll('script, [onerror], [href], [src]:not([src^=data])').length,
                overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
            }))"></iframe>
        """;

    [Fact]
    public async Task Report_WithMarkupInEveryText_ShowsItAsTextWithItsPictures()
    {
        using var folder = new TemporaryFolder();
        ExampleJob.Of(3).WithHostileText().WriteTo(folder.Root);
        File.WriteAllText(folder.PathTo("inspector.html"), Inspector);

        var run = await ChildProcess.RunAsync(Installed.Tool("browser", "chromium"),
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-sync",
            "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            $"--user-data-dir={folder.PathTo("profile")}", "--dump-dom", new Uri(folder.PathTo("inspector.html")).AbsoluteUri,
        ]);

        Assert.True(Seen().IsMatch(run.Output), run.Output + run.Error);
        var seen = JsonDocument.Parse(Uri.UnescapeDataString(Seen().Match(run.Output).Value)).RootElement;
        Assert.All(["heading", "reason", "parameter"], place => Assert.Equal(ExampleJob.Hostile, seen.GetProperty(place).GetString()));
        Assert.Equal($"{ExampleJob.Hostile.Replace('\e', ' ')}: trusted", seen.GetProperty("title").GetString());
        Assert.Equal([true, true], seen.GetProperty("pictures").EnumerateArray().Select(width => width.GetInt32() > 1000));
        Assert.Equal((0, 0), (seen.GetProperty("active").GetInt32(), seen.GetProperty("overflow").GetInt32()));
    }

    [GeneratedRegex("(?<=seen:)%7B[^<]*%7D")]
    private static partial Regex Seen();
}
