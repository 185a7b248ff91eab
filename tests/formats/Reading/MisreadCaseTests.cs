using System.Text;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

/// <summary>Files of the exchange formats, as other programs write them, that could give wrong numbers without a word.</summary>
public class MisreadCaseTests
{
    private const string Pages = """
        ##TITLE= run
        ##NTUPLES= MASS SPECTRUM
        ##SYMBOL= X, Y, T
        ##VAR_DIM= , , 3
        ##UNITS= M/Z, RELATIVE ABUNDANCE, MINUTES
        ##PAGE= T= 2
        ##NPOINTS= 1
        ##DATA TABLE= (XY..XY), PEAKS
        50, 3

        """;

    [Theory]
    [InlineData("fill-attr.cdf", "1+ 23:1000 39:500", "1 point(s)")]
    [InlineData("fill-int.cdf", "1+ 23:1000 39:500", "1 point(s)")]
    [InlineData("fill-scaled.cdf", "1+ 23:500 39:250", "1 point(s)")]
    [InlineData("andi-stale-point-count.cdf", "1 23:10 39:20 | 2 27:30 56:40 | 3 24:50 40:60", "the index is followed")]
    [InlineData("continued.jdx", "run:1 23:200 39:100", null)]
    [InlineData("title2.jdx", "Benzoic acid, 3,5-bis(1,1-dimethylethyl)-4-hydroxy-, methyl ester- 35:100 37:32", null)]
    [InlineData("trunc-zlib.mzML", "scan=1 23:100 39:50", null)]
    [InlineData("igor-mz-unit.itx", "igor-mz-unit+ 0:0 1:2 2:3", null)]
    [InlineData("itx-matrix.itx", "Org_Specs:0+ 23:100.5 39:50 56:0 | Org_Specs:1+ 23:3 39:0 56:80", "OrgSpecs_err")]
    [InlineData("mgf-deccomma.mgf", "a 22.99:100.5 38.96:50.25", null)]
    [InlineData("mgf-peak-charge-minus.mgf", "a- 23:100 39:50", null)]
    [InlineData("mgf-pepmass-minus.mgf", "a- 23:100 39:50", null)]
    [InlineData("mgf-title-colon.mgf", "Scan#: 7, RT: 0.25 min 23:100 39:50", null)]
    [InlineData("msp-fields-after-count.msp", "a- 23:100 39:50", null)]
    public void PeaksAreRead(string name, string expected, string? warning)
    {
        var outcome = ReadOutcome.OfFile(Case(name));

        Assert.Equal((expected, 0, warning is null ? 0 : 1), (outcome.Text, outcome.Skips.Count, outcome.Warnings.Count));
        Assert.All(outcome.Warnings, line => Assert.Contains(warning!, line, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("hour.mzML", 7200)]
    [InlineData("matchms.msp", 120)]
    [InlineData("global-charge.mgf", 120)]
    [InlineData("continued.jdx", 272)]
    [InlineData("msp-fields-after-count.msp", 150)]
    public void RetentionTimesAreInSeconds(string name, double seconds) => Assert.Equal(seconds, SpectrumFile.ReadPeakLists(Case(name)).Single().RetentionSeconds);

    [Theory]
    [InlineData("RetentionTime: 90s", 90)]
    [InlineData("RETENTIONTIME: 1,5", 90)]
    [InlineData("RETENTION_TIME: 1.5 min", 90)]
    [InlineData("RT: 0.5 h", 1800)]
    public void AStatedUnitOfTimeWins(string field, double seconds) => Assert.Equal(seconds, ReadOutcome.Of($"Name: a\n{field}\nNum Peaks: 1\n23 1\n").Lists[0].RetentionSeconds);

    [Theory]
    [InlineData("Name: a\nNum Peaks: 1\n23 1\nIon_mode: N\n\nName: b\nNum Peaks: 1\n39 1\n", "a- 23:1 | b 39:1")]
    [InlineData("Name: a\nNum Peaks: 1\n23 1\nIon_mode: N\nName: b\nNum Peaks: 1\n39 1\n", "a 23:1 | b- 39:1")]
    public void AFieldAfterThePeaksBelongsToItsSideOfTheBlankLine(string text, string expected) => ReadOutcome.AssertSilent(expected, text);

    [Fact]
    public void FatesNumbersParticlesByTheirRowsAndIgorTimesCountFrom1904()
    {
        Assert.Equal([new(2015, 12, 5, 13, 3, 57), new DateTime(2015, 12, 5, 14, 0, 0)], SpectrumFile.ReadPeakLists(Case("fates-rows/c.pkl")).Select(peaks => peaks.Particle?.Time));
        Assert.Equal([new(2021, 3, 14, 10, 15, 0), new DateTime(2021, 3, 14, 10, 45, 0)], SpectrumFile.ReadPeakLists(Case("itx-matrix.itx")).Select(peaks => peaks.Particle?.Time));
    }

    [Fact]
    public void ReflectanceBecomesItsAbsorbance()
    {
        var outcome = ReadOutcome.OfFile(Case("reflectance.jdx"));

        Assert.Contains("log(1/R)", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
        Assert.All(SpectrumFile.ReadPeakLists(Case("ir-lib.jdx")).First().Intensities.ToArray().Zip(outcome.Lists[0].AdditiveIntensities()), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        Assert.False(ReadOutcome.Of(File.ReadAllText(Case("reflectance.jdx")).Replace("=REFLECTANCE", "=LOG(1/REFLECTANCE)", StringComparison.Ordinal)).Lists[0].IsTransmittance);
    }

    [Theory]
    [InlineData("")]
    [InlineData("##END NTUPLES=\n##END=\n")]
    public void MissingPagesAreReported(string end) => ReadOutcome.AssertOneSkip("run:1 50:3", end.Length == 0 ? 9 : 10, "declares 3 pages and has 1", Pages + end);

    [Fact]
    public void MissingBlocksAreReported() => ReadOutcome.AssertOneSkip(
        "a 50:3", 7, "declares 2 blocks and has 1", "##TITLE= all\n##BLOCKS= 2\n##TITLE= a\n##NPOINTS= 1\n##PEAK TABLE= (XY..XY)\n50, 3\n##END=\n");

    [Fact]
    public void ImagesAndCurvesOfTwoPointsOverAMillionChannelsAreRefused()
    {
        ReadOutcome.AssertRefused("imzML", File.ReadAllBytes(Case("image.imzML")));
        Assert.Contains("the limit", Assert.Throws<InputException>(() => SignatureFile.Read(Case("wide-ir.jdx"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ElectronIonisationIsPassedOn()
    {
        string mzml = File.ReadAllText(Case("hour.mzML")).Replace("<run ", "<source><cvParam accession=\"MS:1000389\"/></source><run ", StringComparison.Ordinal);
        byte[][] files = [Encoding.UTF8.GetBytes(mzml), File.ReadAllBytes(Case("itx-matrix.itx"))];

        Assert.All(files, file => Assert.Equal("EI", ReadOutcome.Of(file).Lists[0].Metadata["ionization"]));
        Assert.DoesNotContain("ionization", ReadOutcome.OfFile(Case("hour.mzML")).Lists[0].Metadata.Keys);
    }

    /// <summary>Mascot's description: parameters come before the peaks, a charge is a size and a sign, PEPMASS and RTINSECONDS are numbers.</summary>
    [Theory]
    [InlineData("neg.csv", "CHARGE=1-")]
    [InlineData("ms2-charge.mzML", "PEPMASS=250.1\nCHARGE=2-")]
    [InlineData("global-charge.mgf", "PEPMASS=250.1\nCHARGE=2-\nRTINSECONDS=120")]
    [InlineData("matchms.msp", "CHARGE=1-\nRTINSECONDS=120")]
    [InlineData("mgf-deccomma.mgf", "PEPMASS=120.53")]
    [InlineData("mgf-pepmass-minus.mgf", "PEPMASS=120.5\nCHARGE=1-")]
    public void MgfFollowsMascot(string name, string lines)
    {
        string text = Converted(name, writer => new MgfWriter(writer));

        Assert.Contains($"\n{lines}\n", text, StringComparison.Ordinal);
        Assert.Matches(@"\ABEGIN IONS\nTITLE=.+\n([A-Z_]+=.+\n)*([0-9.]+ [0-9.]+\n)+END IONS\n\n\z", text);
    }

    [Theory]
    [InlineData("-2", Polarity.Negative, "2-")]
    [InlineData("2+ and 3+", Polarity.Positive, "2+ and 3+")]
    [InlineData("1.0", Polarity.Negative, "1-")]
    [InlineData("0", Polarity.Positive, "1+")]
    public void ChargesAreSpelledAsMascotDoes(string stated, Polarity polarity, string expected)
    {
        using var text = new StringWriter();
        new MgfWriter(text).Write(new PeakList("a", [23], [1]) { Polarity = polarity, Metadata = new Dictionary<string, string> { ["charge"] = stated } });

        Assert.Contains($"\nCHARGE={expected}\n", text.ToString(), StringComparison.Ordinal);
    }

    /// <summary>NIST's description: Name comes first, and Num Peaks last, with that many pairs after it.</summary>
    [Theory]
    [InlineData("rt.mgf")]
    [InlineData("matchms.msp")]
    public void MspFollowsNistAndNamesItsUnitOfTime(string name)
    {
        string text = Converted(name, writer => new MspWriter(writer));

        Assert.Matches(@"\AName: a\n([\w#]+: .+\n)*RetentionTime: 2 min\n([\w#]+: .+\n)*Num Peaks: 2\n35 100\n37 32\n\n\z", text);
        Assert.Equal(120, ReadOutcome.Of(text).Lists[0].RetentionSeconds);
    }

    private static string Case(string name) => Repository.File($"tests/formats/Cases/{name}");

    private static string Converted(string name, Func<TextWriter, IPeakListWriter> open)
    {
        using var text = new StringWriter();
        open(text).Write(SpectrumFile.ReadPeakLists(Case(name)).Single());
        return text.ToString();
    }
}
