using Wavemend.Cli.Files;
using Wavemend.Cli.Files.Mission;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Files;

public class LaserUnitsTests
{
    [Theory]
    [InlineData("tdi2/Hz", "fractional-frequency", 1 / 2e14, "tdi2/fractional-frequency")]
    [InlineData("tdi/fractional_frequency", "hz", 2e14, "tdi/hz")]
    [InlineData("tdi2/hz", "hz", 1, "tdi2/hz")]
    [InlineData("tdi2", "fractional-frequency", 1, "tdi2")]
    public void Convert_AFileWithItsLaser_ScalesDataOnceAndDensitiesTwice(string declared, string units, double factor, string observable)
    {
        using var folder = new TemporaryFolder();
        var path = folder.PathTo("data.csv");
        File.WriteAllText(path, $"# observable: {declared}\n# laser_frequency: 2e+14\nfrequency_hz,A_re,A_im,A_psd\n0.5,1,2,4\n1,1,2,4");
        var file = FileTable.Read(path, "--data");

        var table = LaserUnits.Convert(DataFile.Of(file, path, "--data", null), file.LaserHz, units);

        Assert.Equal(observable, table.Observable);
        Assert.Equal([0.5, 2 * factor, 4 * factor * factor, factor], table.Columns.Select(column => column.Values[0]));
    }
}
