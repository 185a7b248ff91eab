namespace Labeling.Engine.Tests;

public sealed class IonDiscoveryTests
{
    private static readonly SignatureLibrary Ions = Build.Library(
        "Na 23 1", "Al 27 1", "C2H3 27 97.8 28 2.2", "K 39 93.3 41 6.7", "Cl 35 75.8 37 24.2", "C5H3 63 94.7 64 5.3", "C5H5 65 94.7 66 5.3", "Cu 63 69.2 65 30.8",
        "Zn 64 49 66 28 67 4 68 19", "TiO 64 1", "Ag 107 51.8 109 48.2", "Pb 206 24 207 23 208 53");

    [Theory]
    [InlineData("Pb")]
    [InlineData("Zn")]
    [InlineData("Cu")]
    [InlineData("Al")]
    public void AWithheldIonIsFoundWholeThoughOthersCoverItsPeaks(string name)
    {
        var find = Assert.Single(IonDiscovery.Find(Without(Ions, name), Mix(Ions, 800, 3, 0.03)));

        Assert.InRange(PatternDistance.Between(find.Signature, Ions.Signatures[Ions.IndexOf(name)]), 0, 0.03);
        Assert.InRange(find.Support, 100, 260);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(0.2)]
    public void NothingIsFoundWhereNothingIsMissing(double noise) => Assert.Empty(IonDiscovery.Find(Ions, Mix(Ions, 1000, 3, noise)));

    [Fact]
    public void TheIonsOfOneParticleTypeAreNotTakenForOnePattern()
    {
        var random = new Random(5);
        string[] type = ["Na", "K", "Ag", "Pb"];
        var spectra = Enumerable.Range(0, 400).Select(_ =>
        {
            var peaks = type.Select(name => (Ion: Ions.Signatures[Ions.IndexOf(name)], Quantity: Around1(0.15))).ToList()
                .SelectMany(part => part.Ion.Channels.ToArray().Select(channel => (Channel: channel, Height: part.Quantity * part.Ion.AbundanceAt(channel) * Around1(0.05)))).ToList();
            return new Spectrum("s", Polarity.Positive, [.. peaks.Select(peak => peak.Channel)], [.. peaks.Select(peak => peak.Height)]);
        });

        var finds = IonDiscovery.Find(Without(Ions, "Ag", "Pb"), spectra);

        Assert.Equal(["107 109", "206 207 208"], finds.Select(find => string.Join(' ', find.Signature.Channels.ToArray())).Order());

        double Around1(double deviation) => 1 + deviation * (Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6);
    }

    [Fact]
    public void DistantPeaksInAFixedRatioAreOnePattern()
    {
        var finds = IonDiscovery.Find(Ions, Mix(new([.. Ions.Signatures, .. Build.Library("X 150 60 181 40").Signatures]), 800, 3, 0.05));

        var find = Assert.Single(finds, find => find.Signature.Channels[^1] >= 150);
        Assert.Equal([150, 181], find.Signature.Channels.ToArray());
    }

    [Fact]
    public void TheErrorRemovedIsThatOfTheUnexplainedPeaks()
    {
        Spectrum[] spectra = [.. Enumerable.Range(1, 20).Select(i => Build.Spectrum($"23 {100 - 2 * i} 150 {i} 152 {i}", Polarity.Negative))];

        var find = Assert.Single(IonDiscovery.Find(Build.Library("Na 23 1"), [.. spectra, Build.Spectrum("", Polarity.Negative)]));

        Assert.Equal(("mz150-", Polarity.Negative, 20, 20), (find.Signature.Name, find.Signature.Polarity, find.Support, find.Spectra));
        Assert.Equal(4.2, find.ErrorRemoved, 6);
        Assert.Equal(1, find.ShareOfError, 6);
    }

    [Fact]
    public void ASampleBoundsTheSpectraAndThreadsChangeNothing()
    {
        (double, int) Run(int threads) => IonDiscovery.Find(Without(Ions, "Pb"), Mix(Ions, 900, 3, 0.05), new DiscoveryOptions { SampleSize = 300, Threads = threads })
            .Select(find => (find.ErrorRemoved, find.Spectra)).Single();

        Assert.Equal(300, Run(1).Item2);
        Assert.Equal(Run(1), Run(3));
    }

    [SharedDataFact]
    public void TenIonsWithheldFromThePapersLibraryAreFoundInItsMixtures()
    {
        var library = Build.SharedLibrary("pion-sigs.txt");
        string[] withheld = ["Ba+", "Pb+", "Zn+", "Cu+", "Mo+", "Sn+", "K2Cl+", "Ag+", "Ni+", "Zr+"];

        var finds = IonDiscovery.Find(Without(library, withheld), Mix(library, 3000, 6, 0.03));

        Assert.All(withheld, name => Assert.Contains(finds, find => PatternDistance.Between(find.Signature, library.Signatures[library.IndexOf(name)]) < 0.15));
        Assert.Equal(withheld.Length, finds.Count);
    }

    private static SignatureLibrary Without(SignatureLibrary library, params string[] names) => new(library.Signatures.Where(ion => !names.Contains(ion.Name)));

    private static IEnumerable<Spectrum> Mix(SignatureLibrary library, int count, int ionsEach, double noise)
    {
        var random = new Random(3);
        for (int i = 0; i < count; i++)
        {
            var peaks = library.Signatures.OrderBy(_ => random.Next()).Take(ionsEach).Select(ion => (Ion: ion, Quantity: 0.1 + random.NextDouble())).ToList()
                .SelectMany(part => part.Ion.Channels.ToArray().Zip(part.Ion.Abundances.ToArray(), (channel, abundance) => (Channel: channel, Height: abundance * part.Quantity))).ToList();

            // A uniform variable from -1 to 1 has a deviation of one over the root of 3.
            double Noisy(double height) => height * (1 + noise * Math.Sqrt(3) * (2 * random.NextDouble() - 1));
            yield return new Spectrum("s", Polarity.Positive, [.. peaks.Select(peak => peak.Channel)], [.. peaks.Select(peak => Noisy(peak.Height))]);
        }
    }
}
