using System.Globalization;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

public sealed class SignatureFileTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a 10 1 11 3 -1\nb 12 5 -1\n")]
    [InlineData("2 255\na\n10 1 11 3 -1\n\nb\n12 5 -1\n")]
    [InlineData("name,mz,abundance\na,10,1\nb,12,5\na,11,3\n")]
    [InlineData("My library\nIon;m/z;Abundance (%)\na;10;25,0\n;11;75,0\n;;\nb;12;100\n")]
    [InlineData("signature\tmz\tshare\na\t10\t25%\na\t11\t0.75\nb\t12\t1\n")]
    [InlineData("name,mz,abundance\n,(Th),%\na,10,1\na,11,3\nb,12,5\nTotal,33,9\n")]
    [InlineData("id,mz,intensity\na,10,1\na,11,3\nb,12,5\n")]
    [InlineData("name,10,11,12\na,1,3,0\nb,0,0,5\n")]
    [InlineData("ion,10,11,12,13\na,1,3,0,0\nb,0,0,5,0\n")]
    [InlineData("mz,a,b\n10,1,0\n11,3,0\n12,0,5\n")]
    [InlineData("Name: a\nNum Peaks: 2\n10 1\n11 3\n\nName: b\nNum Peaks: 1\n12 5\n")]
    public void EveryLayoutGivesTheSameSignatures(string text) => Assert.Equal("a any 10:0.25 11:0.75|b any 12:1", Text(Read(text)));

    [Fact]
    public void RepeatedNamesGetAFreeSuffixAndEmptyRecordsAreLeftOutWithWarnings()
    {
        Assert.Equal("a any 1:1|a_3 any 2:1|a_2 any 3:1", Text(Read("a 1 1 -1\na 2 1 -1\nnothing -1\na_2 3 1 -1\n")));
        Assert.Collection(warnings, empty => Assert.Contains("'nothing'", empty, StringComparison.Ordinal), suffix => Assert.Contains("'a_3'", suffix, StringComparison.Ordinal));
    }

    [Fact]
    public void PolarityComesFromItsColumnOrTheSignOfMz()
    {
        Assert.Equal("a Positive 10:1|a_2 Negative 35:1|b any 1:1", Text(Read("name,polarity,mz,abundance\na,pos,10,1\na,neg,35,1\nb,any,1,1\n")));
        Assert.Equal("a Negative 35:1", Text(Read("name,mz,abundance\na,-35,1\n")));
    }

    [Theory]
    [InlineData("a 10 1 -1\nb 12 x -1\n", 2, "'x'")]
    [InlineData("name,mz,abundance\na,10,1\na,11,-2\n", 3, "'-2'")]
    [InlineData("name,mz,abundance\na,10,1\na,11\n", 3, "abundance")]
    [InlineData("name,mz,abundance\na,10,1,5\n", 2, "4 cells")]
    [InlineData("name,mz,abundance\na,10,1\na,-11,1\n", 2, "one polarity")]
    [InlineData("name,mz,abundance,enabled\na,10,1,maybe\n", 2, "'maybe'")]
    [InlineData("name,mz,abundance,bin_width\na,10,1,1\nb,10,1,0.5\n", 3, "bin width")]
    [InlineData("name,mz,abundance\n", null, "no signature")]
    [InlineData("2 Si 1 O 2 SiO2-\n-1\n", 1, "FromFormula")]
    public void ABadFileFailsWithItsLine(string text, int? line, string problem)
    {
        var error = Assert.Throws<InputException>(() => Read(text));

        Assert.Equal(line, (int?)error.Line);
        Assert.Contains(problem, error.Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void AWorkbookGivesItsDescribedSignaturesOrElseItsSpectra()
    {
        var described = SignatureFile.ReadCatalog(folder.Write("a.xlsx", Examples.Xlsx(["Read me", "ion,mz,abundance,class\na,10,1,salt\nb,12,5,\na,11,3,"])));

        Assert.Equal(("a any 10:0.25 11:0.75|b any 12:1", "salt"), (Text(described), described.Entries[0].Class));
        Assert.Equal(Text(described), Text(SignatureFile.ReadCatalog(folder.Write("b.xlsx", Examples.Xlsx(["mz,a,b\n10,1,0\n11,3,0\n12,0,5"])))));
    }

    [Fact]
    public void SubfoldersCountOnlyInAFolderWithNoSignaturesOfItsOwn()
    {
        folder.Write("read me.txt", "Standards, measured in May.");
        folder.Write("acids/a.txt", "a 10 1 -1");
        folder.Write("acids/old/a.txt", "a 11 1 -1");
        folder.Write("salts/b.csv", "name,mz,abundance\nb,12,1");

        Assert.Equal("a any 10:1|b any 12:1", Text(SignatureFile.ReadCatalog(folder.Root, new() { Spectra = new() { OnWarning = warnings.Add } })));
        Assert.Equal(["'old'", "'read me.txt'"], warnings.Select(warning => warning.Split(": ")[^1]));
    }

    [Fact]
    public void InfraredCurvesAreAveragedOverTheChosenBins()
    {
        const string Curve = "wavenumber,x\n1000,1\n1001,3\n1002,4\n1003,8\n";
        var coarse = Read(Curve, new SignatureReadOptions { PreferredAxis = new Axis(AxisUnit.Wavenumber, 4) });

        Assert.Equal(new Axis(AxisUnit.Wavenumber, 2), Read(Curve).Axis);
        Assert.Equal("x any 250:0.25 251:0.75", Text(coarse));
    }

    [Theory]
    [InlineData(AxisUnit.MassToCharge, 1)]
    [InlineData(AxisUnit.MassToCharge, 0.1)]
    [InlineData(AxisUnit.Wavenumber, 0.3)]
    public void ATableHoldsAllOfACatalog(AxisUnit unit, double width) => AssertRoundTrip(SignatureWriter.WriteTable, new Axis(unit, width), "two\nlines, \"quoted\"; 1,5");

    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    public void MspHoldsAllOfACatalog(double width) => AssertRoundTrip(SignatureWriter.WriteMsp, new Axis(AxisUnit.MassToCharge, width), "a: \"quoted\"; note=1");

    [SharedDataTheory]
    [InlineData("edam/pion-sigs.txt", 163)]
    [InlineData("edam/sigKnown.txt", 83)]
    [InlineData("edam/sig.txt", 197)]
    [InlineData("atofms/enchilada-misc/pion-sigs.txt", 173)]
    [InlineData("decomposition/ftir_pure/pure_2cm.csv", 8)]
    [InlineData("decomposition/ftir_pure/acetone.jdx", 1)]
    [InlineData("decomposition/ms_series/coelution_gcms1_reference.csv", 3)]
    [InlineData("formats/msp/MoNA-export-GC-MS-first10.msp", 10)]
    [InlineData("formats/mgf/pesticides.mgf", 76)]
    [InlineData("formats/massbank", 5)]
    [InlineData("formats/jcamp/ethanol_ms.jdx", 1)]
    [InlineData("atofms/ams-standards", 77)]
    public void RealFilesGiveASignatureForEachRecord(string file, int count) => Assert.Equal(count, SignatureFile.Read(Repository.SharedData(file)).Signatures.Count);

    private static string Text(SignatureCatalog catalog) => string.Join('|', catalog.Entries.Select(entry =>
        $"{entry.Name} {entry.Signature.Polarity?.ToString() ?? "any"} "
        + string.Join(' ', entry.Signature.Channels.ToArray().Zip(entry.Signature.Abundances.ToArray(), (channel, share) => string.Create(CultureInfo.InvariantCulture, $"{channel}:{share}")))));

    private SignatureCatalog Read(string text, SignatureReadOptions? options = null) =>
        SignatureFile.ReadCatalog(folder.Write("library.txt", text), (options ?? new()) with { Spectra = new ReadOptions { OnWarning = warnings.Add } });

    private void AssertRoundTrip(Action<TextWriter, SignatureCatalog> write, Axis axis, string notes)
    {
        var catalog = new SignatureCatalog(
            [
                new(new Signature("=O'Neil \"[M+H]+\", 鉛", Polarity.Negative, [101, 102, 400], [1, 2, 4e-9])) { Formula = "SO4--", Charge = 2, Class = "a b", Tags = ["x", "y z"], Source = "-lab", Notes = notes },
                new(new Signature("12", null, [12], [1])) { Enabled = false },
                new(new Signature("# Na+", null, [23], [1])),
                new(new Signature("total", Polarity.Positive, [5], [1])),
            ],
            axis);
        using var text = new StringWriter();
        write(text, catalog);
        var read = Read(text.ToString());

        Assert.Equal((axis, Text(catalog)), (read.Axis, Text(read)));
        Assert.Equal(catalog.Entries.Select(Description), read.Entries.Select(Description));
        Assert.Empty(warnings);

        static object Description(LibraryEntry entry) => (entry.Formula, entry.Charge, entry.Class, string.Join('|', entry.Tags), entry.Source, entry.Notes, entry.Enabled);
    }
}
