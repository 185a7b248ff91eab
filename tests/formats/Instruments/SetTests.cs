using Labeling.Common;
using Labeling.Engine;
using static Labeling.Formats.Tests.Instruments.InstrumentExamples;

namespace Labeling.Formats.Tests.Instruments;

public sealed class SetTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("b.par")]
    [InlineData("b.set")]
    public void ASetGivesItsParticlesInItsOrderWithItsTimes(string entry)
    {
        var outcome = ReadOutcome.OfFile(Path.Combine(TsiSet(temp, "b", 11), entry));
        Assert.Equal(Enumerable.Range(1, 11).Select(i => $"p{i}"), Ids(outcome));
        Assert.Equal(new ParticleInfo(new DateTime(2004, 8, 4, 15, 0, 11), 0.5), outcome.Lists[^1].Particle);
        Assert.Equal((0, 0), (outcome.Skips.Count, outcome.Warnings.Count));
    }

    [Fact]
    public void ARenamedFolderAndOtherLetterCaseAndUnzippedFilesStillMatchTheList()
    {
        Directory.Move(TsiSet(temp, "b", 2), temp.PathOf("copy of b"));
        File.Move(temp.PathOf("copy of b/p1.amz"), temp.PathOf("copy of b/P1.AMZ"));
        File.Delete(temp.PathOf("copy of b/p2.amz"));
        temp.Write("copy of b/p2.ams", Tsi());
        temp.Write("copy of b/._p2.ams", "resource fork");
        temp.Write("copy of b/avg_pos.amz", Zip(Prather(true)));

        var outcome = ReadOutcome.OfFile(temp.PathOf("copy of b"));

        Assert.Equal(["P1", "p2"], Ids(outcome));
        Assert.Equal((0, 0), (outcome.Skips.Count, outcome.Warnings.Count));
    }

    [Fact]
    public void TheFilesNameCorrectsAListThatWasSavedWithTheDayFirst()
    {
        temp.Write("b/b-040804153913-00001.amz", Zip(Tsi()));
        temp.Write("b/b.set", "1,b\\b-040804153913-00001.amz,3000,1,0.001,04/08/2004 15:39:14\r\n");
        temp.Write("b/b.cal", Cal);
        Assert.Equal(new DateTime(2004, 8, 4, 15, 39, 14), ReadOutcome.OfFile(temp.PathOf("b")).Lists[0].Particle?.Time);
    }

    [Fact]
    public void OfTwoParticlesWithOneCounterTheListMeansThatOfItsTime()
    {
        string set = PratherSet(temp, null, "p");
        temp.Write("a/a151205130001-0001-xp.ams", Prather(true));
        Assert.Equal(["a151205130001-0001", "a151205122351-0001"], Ids(ReadOutcome.OfFile(set)));
    }

    [Fact]
    public void AnotherProgramsSetFileStandsForNothing()
    {
        string[] files = [temp.Write("a.pkl", "peaks"), temp.Write("a.set", "settings")];
        Assert.Equal(files, NamedInputs.WithoutRepeats(files, new(), partnersComeAlong: false));
    }

    [Fact]
    public void BothFilesOfAPairNameOneParticle()
    {
        string[] files = [.. Directory.GetFiles(PratherSet(temp, null, "pn", "p"), "*.ams").Order(StringComparer.Ordinal)];
        Assert.Equal([files[0], files[2]], NamedInputs.WithoutRepeats(files, new(), partnersComeAlong: true));
        Assert.Equal(files, NamedInputs.WithoutRepeats(files, new(), partnersComeAlong: false));
    }

    [Fact]
    public void FilesThatNoSetListsAreReadLastWithAWarning()
    {
        string set = TsiSet(temp, "b", 1);
        temp.Write("b/a.amz", Zip(Tsi()));
        var outcome = ReadOutcome.OfFile(set);
        Assert.Equal(["p1", "a"], Ids(outcome));
        Assert.Contains("in no .set file", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ACampaignIsReadSetBySetEachWithItsNearestCalibration()
    {
        temp.Write("campaign/all.cal", "0.02\n0\n0.02\n1\n");
        temp.Write("campaign/notes.txt", "23 5\n");
        TsiSet(temp, "campaign/day1/a", 1);
        TsiSet(temp, "campaign/day2/a", 1, cal: null);
        TsiSet(temp, "campaign/day2/b", 1, cal: "nonsense");
        TsiSet(temp, "campaign/day3", 1);
        Directory.CreateSymbolicLink(temp.PathOf("campaign/day3/loop"), temp.PathOf("campaign"));
        List<double> progress = [];

        var outcome = ReadOutcome.OfFile(temp.PathOf("campaign"), new ReadOptions { OnProgress = progress.Add });

        Assert.Equal("p1+ 9:100 | p1- 16:100 | p1+ 36:100 | p1- 49:100 | p1+ 9:100 | p1- 16:100", outcome.Text);
        Assert.Equal(temp.PathOf(Path.Combine("campaign", "day2", "b", "mass.cal")), Assert.Single(outcome.Skips).Path);
        Assert.Collection(outcome.Warnings, text => Assert.Contains("all.cal is used", text, StringComparison.Ordinal), text => Assert.EndsWith("notes.txt", text, StringComparison.Ordinal));
        Assert.Equal(progress.Order(), progress);
        Assert.Equal(1, progress[^1], 1e-9);
    }

    [Fact]
    public void WithoutACalibrationOneLineSaysWhatIsNeeded()
    {
        var outcome = ReadOutcome.OfFile(TsiSet(temp, "b", 5, cal: null));
        Assert.Contains("--cal FILE", Assert.Single(outcome.Skips).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void OfSeveralCalibrationsOnlyTheSetsOwnOrANamedOneIsTaken()
    {
        string set = TsiSet(temp, "b", 1);
        temp.Write("b/copy.cal", Cal);
        Assert.Equal(2, ReadOutcome.OfFile(set).Lists.Count);

        string other = temp.Write("b/other.cal", "0.02\n0\n0.02\n1\n");
        Assert.Contains("several mass calibrations", Assert.Single(ReadOutcome.OfFile(set).Skips).Message, StringComparison.Ordinal);
        Assert.Equal("p1+ 36:100 | p1- 49:100", ReadOutcome.OfFile(set, new ReadOptions { Raw = new() { CalibrationFile = other } }).Text);

        temp.Write("b/b.cal", "0.03\n0\n0.03\n1\n");
        Assert.Equal("p1+ 81:100 | p1- 100:100", ReadOutcome.OfFile(set).Text);
    }

    [Theory]
    [InlineData("b/size.noz", 0.5f, 2.0)]
    [InlineData("size.noz", 0.5f, 0.5)]
    [InlineData("size.noz", 0f, 2.0)]
    public void ASizeCalibrationOverrulesStoredSizesOnlyFromTheSetsOwnFolder(string place, float stored, double expected)
    {
        string set = TsiSet(temp, "b", 1);
        temp.Write("b/p1.amz", Zip(Tsi(diameter: stored)));
        temp.Write(place, "[ATOFMS Particle Size Calibration]\nComment=\nC1= -1.0\nC2=1e-3\nC3=0\nC4=0\n");
        Assert.Equal(expected, ReadOutcome.OfFile(set).Lists[0].Particle!.DiameterMicrometres);
    }

    [Fact]
    public void EveryMissingOrDamagedFileIsNamed()
    {
        string set = TsiSet(temp, "b", 300);
        for (int i = 3; i <= 300; i += 3)
        {
            File.Delete(temp.PathOf($"b/p{i}.amz"));
            temp.Write($"b/p{i - 1}.amz", "damaged");
        }

        var outcome = ReadOutcome.OfFile(set, new ReadOptions { Raw = new() { Threads = 3 } });

        Assert.Equal(Enumerable.Range(0, 100).Select(i => $"p{3 * i + 1}"), Ids(outcome));
        Assert.Equal(200, outcome.Skips.Count);
        Assert.Contains(outcome.Skips, skip => skip is { Line: 3, Problem: "p3.amz is missing" });
        Assert.All(Enumerable.Range(1, 300).Where(i => i % 3 != 1), i => Assert.Contains(outcome.Skips, skip => skip.Message.Contains($"p{i}.amz", StringComparison.Ordinal)));
    }

    [Fact]
    public void AMissingFilesNameIsShownWithoutControlCharacters()
    {
        string set = TsiSet(temp, "b", 9);
        File.AppendAllText(Path.Combine(set, "b.set"), "10,b\\p\u001B0.amz,3000,1,0.001,08/04/2004 15:01:00\n");
        Assert.Equal("'p 0.amz' is missing", Assert.Single(ReadOutcome.OfFile(set).Skips).Problem);
    }

    [Fact]
    public void APratherSetPairsItsFilesAndKnowsWhichShouldExist()
    {
        string set = PratherSet(temp, "1, 0\n2, 0\n4, 0\n1, 3\n1, 0\n1, 0\n", "pn", "p", "", "n", "", "");
        temp.Write("a/x.inst", "% a comment = 1\nDaCalibFunction = da_noz\ndacalibparam = [5 -0.01 0 0 300 500]\n");

        var outcome = ReadOutcome.OfFile(set);

        Assert.Equal("a151205122351-0001+ 9:100 | a151205122351-0001- 16:100 | a151205122352-0002+ 9:100 | a151205122354-0004- 16:100", outcome.Text);
        Assert.Equal(new ParticleInfo(new DateTime(2015, 12, 5, 13, 0, 4), 1), outcome.Lists[^1].Particle);
        Assert.Equal(["a151205122354-0004-xp.ams is missing", "2 particles in a row are missing, from particle 5 to particle 6"], outcome.Skips.Select(skip => skip.Problem));
        Assert.Equal("prather", SpectrumFile.Identify(set));
    }

    [Fact]
    public void OneDamagedPolarityDoesNotCostTheOther()
    {
        string set = PratherSet(temp, null, "pn");
        temp.Write("a/a151205122351-0001-xp.ams", Prather(true)[..100]);
        var outcome = ReadOutcome.OfFile(set);
        Assert.Equal(("a151205122351-0001- 16:100", 1), (outcome.Text, outcome.Skips.Count));
    }

    [Fact]
    public void ASetWithoutRawFilesGivesItsPeakListWithTimes()
    {
        string set = PratherSet(temp, null, "", "");
        temp.Write("a/a.pkl", "2, 1, 1, 23.1, 5.5, 90, 0, 1.0\n");
        var outcome = ReadOutcome.OfFile(set);
        Assert.Equal(("2+ 23.1:5.5", 0), (outcome.Text, outcome.Skips.Count));
        Assert.Equal(new DateTime(2015, 12, 5, 13, 0, 2), outcome.Lists[0].Particle!.Time);
    }

    [Fact]
    public void ABatchListFindsItsSetsBesideItAndAppliesEachRowsSettings()
    {
        TsiSet(temp, "data/b", 1, cal: null);
        temp.Write("data/m.cal", Cal);
        string batch = temp.Write("list.csv", """
            "C:\data\b\b.par","C:\data\m.cal","",20,20,0.0025
            C:\data\gone\gone.par,C:\data\m.cal,,20,20,0.0025
            data/b/b.par,data/m.cal,,200,20,0.0025
            """);

        var outcome = ReadOutcome.OfFile(batch);

        Assert.Equal("p1+ 9:100 | p1- 16:100 | p1+ | p1-", outcome.Text);
        Assert.Equal(2, Assert.Single(outcome.Skips).Line);
    }

    [Fact]
    public void ACalibrationNamedAsInputIsNotMistakenForPeaks()
    {
        var outcome = ReadOutcome.OfFile(temp.Write("mass.cal", Cal + "2002,7.000\n5282,51.000\n"));
        Assert.Empty(outcome.Lists);
        Assert.Contains("--cal", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
        Assert.Throws<InputException>(() => InstrumentFiles.ReadParticles(temp.PathOf("mass.cal")).ToList());
    }

    private static IEnumerable<string> Ids(ReadOutcome outcome) => outcome.Lists.Where(list => list.Polarity == Polarity.Positive).Select(list => list.Id);
}
