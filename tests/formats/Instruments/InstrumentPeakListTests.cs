using System.Text;
using Labeling.Engine;
using static Labeling.Formats.Tests.ReadOutcome;

namespace Labeling.Formats.Tests.Instruments;

public class InstrumentPeakListTests
{
    internal const string Fates = "6, 0, 1, -35.1, 7.5, 19, 0, 0.75\n6, 0, 2, -37.1, 2.5, 9, 0, 0.25\n6, 1, 1, 22.9, 80, 7600, 1, 1.0\n9, 1, 1, 39, 4, 20, 0, 1.0\n";

    internal const string MsAnalyze = "E:\\b\\p1.amz, 08/04/2004 15:39:13, , 7.5e-1, 0.001, 3 {(23.1, 300, 0.75, 20, 0), (39, 100, 0.25, 30, 0), (-97, 50, 1, 9, 0)}, 400, 50\n";

    internal const string Spass = "Filename\tDate\tAcquisition #\t\u00B5m Diameter\t-35\t0\t23\t\nC:/x/run.txt\t05/02/1970 20:03:19\t1\t0.5\t7\t0\t9\n";

    internal const string Igor = "IGOR\rWAVES/T d i\rBEGIN\r\t\"Group\"\t\"Boulder\"\rEND\rWAVES/D w\rBEGIN\r\tNAN\r\t0.5\r\t-0.1\rEND\rX SetScale/P x 0,1,\"\", w; SetScale y 0,0,\"\", w\rSMILES CC\r";

    [Fact]
    public void FatesRowsBecomeSpectra()
    {
        AssertClean("6- 35.1:7.5 37.1:2.5 | 6+ 22.9:80 | 9+ 39:4", Fates);
        AssertClean("6- 35.1:7.5 37.1:2.5 | 6+ 22.9:80 | 9+ 39:4", Fates.Replace(", ", ";", StringComparison.Ordinal).Replace('.', ','));
    }

    [Fact]
    public void ABadFatesPeakCostsItsSpectrumOnly() => AssertOneSkip("6+ 22.9:80 | 9+ 39:4", 2, "relative area", Fates.Replace("2.5", "x", StringComparison.Ordinal));

    [Theory]
    [InlineData("NaN")]
    [InlineData("")]
    public void ABadParticleNumberInTheFirstFatesRowIsReported(string number)
    {
        using var folder = new TempFolder();
        var outcome = OfFile(folder.Write("a.pkl", "Peaks of run 7, 2024\n" + number + Fates[1..]));
        Assert.Equal("6- 37.1:2.5 | 6+ 22.9:80 | 9+ 39:4", outcome.Text);
        Assert.Equal(2, Assert.Single(outcome.Skips).Line);
    }

    [Fact]
    public void APeakMatrixKeepsInstrumentsApartAndReportsACut()
    {
        byte[] bytes = PeakMatrix();
        Assert.Equal("6- 35:7.5 | 6+ 23:80 | 2-6+ 39:4", Of(bytes).Text);
        Assert.Contains("cut off", Assert.Single(Of(bytes[..^5]).Skips).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(MsAnalyze)]
    [InlineData("p1.amz,04-Aug-2004 15:39:13,dust, salt,0.75,0.001,3,{ (23.1,20,0.75,300,0)(39,30,0.25,100,0) (-97,9,1,50,0) },400,50\n")]
    public void MsAnalyzeAreasAreThoseProportionalToTheRelativeAreas(string text)
    {
        AssertClean("p1+ 23.1:300 39:100 | p1- 97:50", text);
        Assert.Equal(new ParticleInfo(new DateTime(2004, 8, 4, 15, 39, 13), 0.75), Of(text).Lists[0].Particle);
    }

    [Fact]
    public void WithOnePeakTheTotalTellsTheArea() => AssertClean("p+ 23:300 | p-", "p.amz, 08/04/2004 15:39:13, , 0, 0, 1 {(23, 20, 1, 300, 0)}, 300, 0");

    [Fact]
    public void ACutOffMsAnalyzeLineIsSkipped() => AssertOneSkip("p1+ 23.1:300 39:100 | p1- 97:50", 2, "within { and }", MsAnalyze + MsAnalyze[..80]);

    [Theory]
    [InlineData("", 2, 5, 1)]
    [InlineData("r\t25/02/1970 20:03:19\t2\t0\t0\t0\t0\n", 2, 5, 0)]
    [InlineData("r\t05/25/1970 20:03:19\t2\t0\t0\t0\t0\n", 5, 2, 0)]
    public void SpassDatesFollowTheEvidenceOfTheWholeFile(string more, int month, int day, int warnings)
    {
        var outcome = Of(Encoding.Latin1.GetBytes(Spass + more));
        Assert.StartsWith("run-1+ 23:9 | run-1- 35:7", outcome.Text, StringComparison.Ordinal);
        Assert.Equal(new ParticleInfo(new DateTime(1970, month, day, 20, 3, 19), 0.5), outcome.Lists[0].Particle);
        Assert.Equal((warnings, 0), (outcome.Warnings.Count, outcome.Skips.Count));
    }

    [Fact]
    public void AShortSpassRowIsSkipped() => AssertOneSkip("run-1+ 23:9 | run-1- 35:7", 3, "expected 7", Spass + "r\t05/02/1970 20:03:19\t2\t0\t1\n");

    [Fact]
    public void AnIgorWaveStartsAtMassOneAndKeepsItsDescription()
    {
        AssertClean("in+ 2:0.5 3:-0.1", Igor);
        Assert.Equal(new Dictionary<string, string> { ["group"] = "Boulder", ["smiles"] = "CC" }, Of(Igor).Lists[0].Metadata);
    }

    [Fact]
    public void IgorWavesFollowAnAxisWaveOrALaterStart()
    {
        AssertClean("a b+ 43:1 44:3 | c+ 43:2 44:4", "IGOR\nWAVES\tmz\t'a b'\tc\nBEGIN\n43 1 2\n44 3 4\nEND\n");
        AssertClean("in+ 13:0.5 14:-0.1", Igor.Replace("x 0,1", "x 12,1", StringComparison.Ordinal));
    }

    [Fact]
    public void ACutOffIgorFileIsRefused() => AssertRefused("cut off", "IGOR\nWAVES w\nBEGIN\n1\n2"u8.ToArray());

    internal static byte[] PeakMatrix() =>
        [.. new float[] { 1, 6, 0, 1, -35, 7.5f, 19, 0, 1, 1, 6, 1, 1, 23, 80, 90, 0, 1, 2, 6, 1, 1, 39, 4, 20, 0, 1 }.SelectMany(BitConverter.GetBytes)];
}
