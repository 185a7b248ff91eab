using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.Workflows;

namespace Labeling.Cli.Tests;

/// <summary>The entry points that only C# callers use. The commands' tests cover what lies behind them.</summary>
public sealed class PublicWorkflowTests : IDisposable
{
    private const string Particle = "id,polarity,mz,intensity\na,positive,23,5\na,negative,35,7\n";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AConversionWritesOnePolarityAndTellsWhatIsLost()
    {
        string input = folder.Write("s.csv", Particle), output = folder.PathOf("s.txt");
        List<string> warnings = [];

        Assert.Equal(1, Conversion.Run(input, output, new ReadOptions { OnWarning = warnings.Add }, Polarity.Negative));

        Assert.Equal([35.0], Assert.Single(SpectrumFile.ReadPeakLists(output)).Positions.ToArray());
        Assert.Contains(warnings, warning => warning.Contains("has no polarity", StringComparison.Ordinal));
        Assert.Throws<ArgumentException>(() => Conversion.Run(input, input));
        Assert.Equal(Particle, File.ReadAllText(input));
    }

    [Fact]
    public void AFindIsSavedAndAddedAndHasNoFormulaToExport()
    {
        var finds = new FindList([new DiscoveredIon(new Signature("mz300+", Polarity.Positive, [300], [1]), DiscoveryEvidence.UnexplainedPeak, 9, 10, 1, 0.5)], Axis.UnitMass);
        var database = LibraryDatabase.Create(folder.PathOf("ions.db"), LibraryReader.Read(folder.Write("ions.txt", "Na+\nK+\n")));

        finds.Save(folder.PathOf("found.csv"));
        finds.AddTo(database);

        Assert.Equal("mz300+", Assert.Single(LibraryReader.Read(folder.PathOf("found.csv")).Catalog.Entries).Name);
        Assert.Equal(["Na+", "K+", "mz300+"], database.Read().Catalog.Entries.Select(entry => entry.Name));
        Assert.Empty(StoredFile.Faults(database.Path));
        Assert.Throws<InputException>(() => new LibraryWriter(LibraryFormat.Formulas).Save(database.Read(), folder.PathOf("f.csv")));
        Assert.False(File.Exists(folder.PathOf("f.csv")));
    }

    [Fact]
    public void EachFileIsASeriesWithARowForEachParticle()
    {
        var series = SeriesReader.Read([folder.Write("one.csv", Particle), folder.Write("two.csv", Particle + "b,positive,39,1\n")]);

        Assert.Equal([["a"], ["a", "b"]], series.Select(sample => sample.Ids.ToArray()));
    }
}
