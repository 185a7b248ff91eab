using Labeling.Formats;
using Labeling.Generator;
using static System.FormattableString;

namespace Labeling.Cli.Tests;

/// <summary>The same data, laid out in different ways, give the same result.</summary>
public sealed class DecomposeLayoutTests : DecomposeFixture
{
    private static readonly IReadOnlyList<IReadOnlyList<double>> Mixtures = InfraredMixtures.Mix(InfraredMixtures.PureSpectra(3, 1), [20, 45, 70], 0.002);

    [Theory]
    [InlineData("sample,", false)]
    [InlineData("wavenumber,", true)]
    [InlineData(",", true)]
    [InlineData("", false)]
    public void FcaReadsARowForEachMixture(string corner, bool falling)
    {
        var rows = Mixtures.Prepend(InfraredMixtures.Wavenumbers).Select(row => Cells(falling ? row.Reverse() : row));
        string table = string.Concat(rows.Select((row, i) => $"{(i == 0 || corner.Length == 0 ? corner : $"mix{i},")}{row}\n"));

        var run = Decompose("fca", Folder.Write("rows.csv", table), "--method", "lp");

        Assert.Contains("the header is taken as wavenumbers", run.Error);
        Assert.Equal(InfraredMixtures.Wavenumbers, ColumnTable.Read(Output("spectra.csv")).Positions.Order());
        AssertTwoMixturesOfThree("wavenumber");
    }

    [Theory]
    [InlineData(false, "channel")]
    [InlineData(true, "wavenumber")]
    public void FcaReadsAnArrayWithAColumnForEachMixture(bool withAxis, string axis)
    {
        IReadOnlyList<double>[] columns = [.. withAxis ? Mixtures.Prepend(InfraredMixtures.Wavenumbers) : Mixtures];

        var run = Decompose("fca", WriteArray("columns.npy", [columns[0].Count, columns.Length], i => columns[i % columns.Length][i / columns.Length]), "--method", "lp");

        Assert.Contains("column is taken as a mixture", run.Error);
        AssertTwoMixturesOfThree(axis);
    }

    [Theory]
    [InlineData("bare")]
    [InlineData("rows")]
    [InlineData("columns")]
    public void ATableKeepsItsWholeAxis(string layout)
    {
        int[] scans = [.. Enumerable.Range(0, 6)], masses = [.. Enumerable.Range(40, 12)];
        static double Value(int scan, int mz) => mz is 43 or 47 ? (1 + scan % 3) * mz : 0;
        var lines = layout switch
        {
            "bare" => scans.Select(scan => Cells(masses.Select(mz => Value(scan, mz)))),
            "rows" => scans.Select(scan => $"s{scan},{Cells(masses.Select(mz => Value(scan, mz)))}").Prepend($"id,{string.Join(',', masses)}"),
            _ => masses.Select(mz => $"{mz},{Cells(scans.Select(scan => Value(scan, mz)))}").Prepend("mz,a,b,c,d,e,f"),
        };

        Decompose("plca", Folder.Write("table.csv", string.Join('\n', lines)), "--first-mz", "40", "--components", "1");

        var spectra = ColumnTable.Read(Output("spectra.csv"));
        Assert.Equal(masses.Select(mz => (double)mz), spectra.Positions);
        Assert.Equal(47.0 / 90, spectra.Columns[0][7], 0.01);
        Assert.Equal(1 + scans.Length, File.ReadLines(Output("profiles.csv")).Count());
    }

    [Fact]
    public void ProfilesSayWhichSampleARowCameFrom()
    {
        Decompose("plca", WriteArray("a.npy", [2, 5], i => i), WriteArray("b.npy", [1, 5], i => i), "--components", "1");
        Assert.Equal(["sample,id", "a,1", "a,2", "b,1"], Keys("profiles.csv", 2));

        Decompose("plca", WriteArray("c.npy", [2, 2, 5], i => i), "--components", "1");
        Assert.Equal(["sample,id", "1,1", "1,2", "2,1", "2,2"], Keys("profiles.csv", 2));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Parafac2SplitsOneTableByItsSamples(bool interleaved)
    {
        var scans = Enumerable.Range(0, 15).Select(i => interleaved ? (Sample: i % 3 + 1, Scan: i / 3) : (Sample: i / 5 + 1, Scan: i % 5));
        string table = "sample,scan,mz,intensity\n" + string.Concat(scans.Select(row =>
            $"S{row.Sample},{row.Scan},57,{30 * row.Sample * (row.Scan + 1)}\nS{row.Sample},{row.Scan},71,{40 * row.Sample * (row.Scan + 1)}\n"));

        Decompose("parafac2", Folder.Write("long.csv", table), "--components", "1", "--scans", "3-4");

        // Scans 3 and 4 have lengths 150 and 200 in the first sample.
        Assert.Equal(["sample", "S1", "S2", "S3"], Keys("amounts.csv", 1));
        Assert.Equal([250, 500, 750], File.ReadLines(Output("amounts.csv")).Skip(1).Select(line => System.Text.Json.JsonElement.Parse(line.Split(',')[1]).GetDouble()), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private static string Cells(IEnumerable<double> values) => string.Join(',', values.Select(value => Invariant($"{value}")));

    private IEnumerable<string> Keys(string file, int columns) => File.ReadLines(Output(file)).Select(line => string.Join(',', line.Split(',')[..columns]));

    private void AssertTwoMixturesOfThree(string axis)
    {
        Assert.Equal($"{axis},component_1,component_2,component_3", File.ReadLines(Output("spectra.csv")).First());
        Assert.Equal((2, 1650), (Summary.GetProperty("spectra").GetInt32(), Summary.GetProperty("channels").GetInt32()));
    }
}
