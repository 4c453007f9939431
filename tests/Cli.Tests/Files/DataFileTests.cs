using System.Text;
using Wavemend.Cli.Files;
using Wavemend.Contracts.Observations;
using Wavemend.Fixtures;

namespace Wavemend.Cli.Tests.Files;

public sealed class DataFileTests : IDisposable
{
    private const string Clean = "frequency_hz,I_re,I_im\n0.5,1.5e-20,-2\n1,3,4.25\n";

    private static readonly string Samples = Repository.PathTo("tests/data/files");

    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> Spectra => [.. Directory.GetFiles(Samples, "spectrum*").Select(Path.GetFileName)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Spectra))]
    public void Read_SpectrumAsPythonSavesIt_GivesItsNumbers(string name)
    {
        var (clean, table) =
            (NumberTable.Read(Path.Combine(Samples, "spectrum.csv")), DataFile.Read(Path.Combine(Samples, name), "--data"));

        Assert.Equal(clean.Names.Order(), table.Columns.Select(column => column.Name).Order());
        Assert.All(table.Columns, column => Assert.Equal(clean.Column(column.Name), column.Values));
    }

    [Theory]
    [InlineData("frequency_hz;I_re;I_im\r\n0,5;1,5E-20;-2\r\n1;3;4,25\r\n;;\r\n")]
    [InlineData("\uFEFFI_IM\tFrequency (Hz)\ti real\n-2\t0.5\t1.5e-20\n\n4.25\t1\t3")]
    [InlineData("My data, run 7\n2031 12\n\nfrequency_hz, I_re, I_im,\nHz, 1/Hz, 1/Hz,\n0.5, 1.5e-20, -2,\n# a \"remark\n1, 3, 4.25,\n")]
    [InlineData("% MATLAB\n%  f [Hz]  I_re  I_im\n  0.5   1.5D-20  −2\n  1.0   +3       4.25\n")]
    [InlineData("\"\",\"frequency_hz\",\"I_re\",\"I_im\"\r\"a\",\"0,5\",\"1,5e-20\",\"-2\"\r\"b\",\"1\",\"3\",\"4,25\"\r")]
    [InlineData(",frequency_hz,I_re,I_im\n0,0.5,1.5e-20,-2\n1,1,3,4.25\n")]
    [InlineData("sep=;\nfrequency_hz;I_re;I_im;Remarks\n0.5;1.5e-20;-2;checked\n1;3;4.25;\n")]
    [InlineData("f|I\n0.5|(1.5e-20+-2j)\n1|3+4.25i\n")]
    [InlineData("freq I_re I_im\n0,5 1,5e-20 -2\n1 3 4,25\n")]
    [InlineData("\"f\" \"I_re\" \"I_im\"\n\"1\" 0.5 1.5e-20 -2\n\"2\" 1 3 4.25\n")]
    [InlineData("# f Im(I) Re(I)\n0.5 -2 1.5d-20\n1 4.25 3\n")]
    [InlineData("# frequency  I imag  I real\n0.5 -2 1.5e-20\n1 4.25 3\n")]
    [InlineData("# f [Hz] real_I [1/Hz] imag_I (strain/Hz)\n0.5 1.5e-20 -2\n1 3 4.25\n")]
    [InlineData("\tfrequency_hz\tI_re\tI_im\tnote\n0\t0.5\t1.5e-20\t-2\t\n1\t1\t3\t4.25\tfine\n")]
    [InlineData("frequency_hz\tI_re\tI_im\n0.5\t1.5e-20\t-2\n1\t\t3\t4.25\n")]
    [InlineData(",Unnamed: 0,frequency_hz,I_re,I_im\n0,0,0.5,1.5e-20,-2\n1,1,1,3,4.25\n")]
    public void Read_TextAsPeopleSaveIt_EqualsTheCleanFile(string text) => Assert.Equal(Read(Clean).Sha256(), Read(text).Sha256());

    [Fact]
    public void Read_Utf16_EqualsTheCleanFile() =>
        Assert.Equal(Read(Clean).Sha256(), Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean)]).Sha256());

    [Theory]
    [InlineData("T,a,t", "time_s A T")]
    [InlineData("Time (s),x2,plus", "time_s X plus")]
    [InlineData("GPS time,h1 [strain],L1[1e-21]", "time_s H1 L1[1e-21]")]
    public void Read_Headings_BecomeTheUsualNames(string header, string names) =>
        Assert.Equal(names.Split(' '), Read($"{header}\n1,2,3\n").Columns.Select(column => column.Name));

    [Theory]
    [InlineData("# frequency in Hz, then the real and imaginary parts of I and II")]
    [InlineData("# nu I_re I_im II_re II_im")]
    public void Read_NoNamesAndRemarksThatAgree_TakesTheUsualOrder(string remark) =>
        Assert.Equal(Read("f,I_re,I_im,II_re,II_im\n1,2,3,4,5\n").Sha256(), Read($"{remark}\n1 2 3 4 5\n").Sha256());

    [Fact]
    public void Read_GivenNames_ReplaceTheFilesOwn()
    {
        var table = Read("# observable: tdi2/hz\n7 0 1\n8 5 2\n", ["_", "time_s", "A"]);

        Assert.Equal([[0, 5], [1, 2]], table.Columns.Select(column => column.Values));
        Assert.Equal("tdi2/hz", table.Observable);
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("frequency_hz,I_re,I_im\n", "no rows of numbers")]
    [InlineData("0 1 2\n1 2 3\n", "3 columns have no names")]
    [InlineData("frequency_hz,I_re,I_im\n0,5,1,5,2\n", "line 2 has 5 cells, and the header has 3")]
    [InlineData("frequency_hz,I_re,I_im\n1,2,3\n2,3\n", "line 3 has 2 cells")]
    [InlineData("time_s;I\n0,5;1\n1.000;2\n1,5;1\n", "line 3 has '1.000' in column time_s")]
    [InlineData("time_s,I\n0,oops\n1,2\n2,3\n", "line 2, '0,oops', is not a row")]
    [InlineData("time_s,I,II\n0,NA,1\n1,2,3\n", "line 2 has 'NA' in column I")]
    [InlineData("time_s,I,II\n0,1,1\n#DIV/0!,2,3\n", "line 3 has '#DIV/0!'")]
    [InlineData("nu,I_re,I_im\n1,2,3\n", "no column frequency_hz or time_s")]
    [InlineData("frequency_mhz,I_re,I_im\n1,2,3\n", "it says 'frequency_mhz'. Give frequencies in Hz")]
    [InlineData("time,A,E,T\ndays,strain,strain,strain\n1,2,3,4\n", "it says 'time days'")]
    [InlineData("# frequency in mHz, and the spectra\n1 2 3 4 5\n", "it says 'frequency in mHz'")]
    [InlineData("# nu II_re II_im I_re I_im\n1 2 3 4 5\n", "its remarks speak of II_re, II_im, I_re, I_im")]
    [InlineData("# [1] = f\n# [2] = Re(A)\n# [3] = Im(A)\n# [4] = Re(E)\n# [5] = Im(E)\n1 2 3 4 5\n", "its remarks speak of A_re")]
    [InlineData("PAR1\u0015\u0004", "a Parquet file")]
    [InlineData("f I\n(1+1j) (2+3j)\n", "frequency_hz: the column has imaginary parts")]
    [InlineData("frequency_hz,I_re,i_RE,I_im\n1,2,3,4\n", "I_re: two columns have this name")]
    public void Read_AmbiguousOrBrokenText_SaysWhereAndWhy(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("'<f8'", "(1000000000000, 5)", "pass the limit")]
    [InlineData("'<f8'", "(50000000, 5)", "cut short")]
    [InlineData("'<f8'", "(2, 3, 4)", "the shape (2, 3, 4)")]
    [InlineData("'|O'", "(9, 5)", "the type '|O'")]
    [InlineData("[('t', '<f8'), ('I', '<f8', (2,))]", "(9,)", "has the type")]
    public void Read_NpyWithAFalseOrOddHeader_IsRefusedBeforeMemoryIsTaken(string type, string shape, string expected)
    {
        var header = Encoding.ASCII.GetBytes($"{{'descr': {type}, 'fortran_order': False, 'shape': {shape}, }}\n");
        var before = GC.GetAllocatedBytesForCurrentThread();

        var refusal = Assert.Throws<InvalidInputException>(() => Read([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header]));

        Assert.Contains(expected, refusal.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Theory]
    [InlineData("spectrum.csv")]
    [InlineData("spectrum-complex.txt")]
    [InlineData("spectrum-header.txt.gz")]
    [InlineData("spectrum-records.npy")]
    [InlineData("spectrum-rows.npy")]
    [InlineData("spectrum.npz")]
    [InlineData("spectrum-lz4.arrow")]
    public void Read_CutOrMutatedFile_IsReadOrRefusedAsBadInput(string name)
    {
        var (whole, random, refused) = (File.ReadAllBytes(Path.Combine(Samples, name)), new Random(1), 0);
        for (var trial = 0; trial < 150; trial++)
        {
            var bytes = whole[..(trial % 4 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            bytes[random.Next(trial % 2 == 0 ? bytes.Length : Math.Min(bytes.Length, 128))] = (byte)random.Next(256);

            var fault = Record.Exception(() => Read(bytes));

            Assert.True(fault is null or InvalidInputException, $"trial {trial}: {fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 30, 150);
    }

    private DataTable Read(string text, string[] names = null) => Read(Encoding.UTF8.GetBytes(text), names);

    private DataTable Read(byte[] bytes, string[] names = null)
    {
        File.WriteAllBytes(folder.PathTo("data"), bytes);
        return DataFile.Read(folder.PathTo("data"), "--data", names: names);
    }
}
