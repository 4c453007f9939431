using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Commands;

/// <summary>Each mistake ends with exit status 2 and a message that names the field, the cause and the fix, and writes nothing.</summary>
public class BadInputTests(SimulatedFiles files) : IClassFixture<SimulatedFiles>
{
    private const string Header = "frequency_hz,I_re,I_im,I_psd\n";

    [Theory]
    [InlineData(Header + "0.003,1,1,1\n0.004,nan,1,1\n0.005,1,1,1", "I_re: NaN in row 2 (0.004 Hz) is not finite. Give finite values")]
    [InlineData(Header + "0.003,1,1,1\n0.0043,1,1,1\n0.005,1,1,1", "frequency_hz: the steps are uneven")]
    [InlineData(Header + "0.003,1,1,1\n0.004,1,1,0\n0.005,1,1,-1", "I_psd: 0 in row 2 (0.004 Hz) is not positive and finite")]
    [InlineData(Header + "0.003,1e-18,0,1e-20\n0.004,0,1e-18,1e-20", "Most likely an ASD was given as a PSD")]
    [InlineData("frequency_hz,I_re,I_im,II_re\n0.003,1,1,1\n0.004,1,1,1", "II_im: the column is missing. Give X_re and X_im")]
    [InlineData("time_s,I\n0,1\n10,1\n20,1\n73,1\n83,1\n93,1", "time_s: the steps are uneven, most of all at 73 s")]
    [InlineData("ARROW1\0\0 and then no Arrow", "this is not a readable Arrow stream")]
    [InlineData("\u0001\u0002\0\u0003", "it is not Arrow, .npy or HDF5")]
    public async Task Infer_BadData_IsRefused(string content, string expected) =>
        await AssertRefusedAsync($"--data {await FileAsync(content)} --candidate source.json", expected);

    [Theory]
    [InlineData("""{"accurate": {"model": "inspiral"}}""", "accurate.model: there is no model 'inspiral'. Did you mean 'inspiral-spa'?")]
    [InlineData("""{"estimate": {"chirpmass": 1}}""", "estimate.chirpmass: neither model has this parameter. Did you mean 'chirp_mass'?")]
    [InlineData("""{"estimate": {"eta": 0.3}}""", "estimate.eta: 0.3 is outside the valid range of inspiral-spa. Give a value from 0.01")]
    [InlineData("""{"accurate": {"options": {"tail": 1}}}""", "accurate.options.tail: the model has no such option")]
    [InlineData("""{"\u001b[2J": 1}""", " [2J: there is no such field")]
    public async Task Infer_BadCandidate_IsRefused(string patch, string expected) =>
        await AssertRefusedAsync($"--data spectrum/data.csv --candidate {await FileAsync(SmallCandidate.Json(patch))}", expected);

    [Theory]
    [InlineData("--data nowhere.csv --candidate source.json", "--data nowhere.csv: there is no such file")]
    [InlineData("--data spectrum --candidate source.json", "--data spectrum: this is a folder")]
    [InlineData("--data spectrum/data.csv", "'--candidate' is required")]
    [InlineData(SimulatedFiles.Input + " --sead 1", "Run 'wavemend infer --help'")]
    [InlineData(SimulatedFiles.Input + " --taper 0,5", "--taper: '0,5' is not a finite number")]
    [InlineData(SimulatedFiles.Input + " --max-accurate-calls 0", "max_accurate_calls: 0 is not allowed")]
    [InlineData(SimulatedFiles.Input + " --observable tdi2", "strain is not TDI")]
    public async Task Infer_BadCommandLine_IsRefused(string flags, string expected) => await AssertRefusedAsync(flags, expected);

    [Theory]
    [InlineData("--days 30", "Give --mission as well")]
    [InlineData("--mission --days 0", "Give a number from 30 to 365")]
    public async Task Demo_BadSpan_IsRefused(string flags, string expected) =>
        Assert.Contains(expected, (await files.RunAsync($"demo {flags}", 2)).Error);

    [Fact]
    public async Task Infer_OutThatIsAFile_IsRefused() =>
        Assert.Contains(
            "--out source.json: the folder cannot be made",
            (await files.RunAsync($"infer {SimulatedFiles.Input} --out source.json", 2)).Error);

    private async Task AssertRefusedAsync(string flags, string expected)
    {
        var result = await files.RunAsync($"infer {flags} --out refused", expectedStatus: 2);

        Assert.Contains(expected, result.Error);
        Assert.Empty(result.Output);
        Assert.False(Path.Exists(files.PathTo("refused")));
    }

    private async Task<string> FileAsync(string content)
    {
        var name = Path.GetRandomFileName();
        await File.WriteAllTextAsync(files.PathTo(name), content, TestContext.Current.CancellationToken);
        return name;
    }
}
