using Labeling.Common;

namespace Labeling.Engine.Tests;

/// <summary>Masses are NIST's: K-39 38.963706, K-41 40.961825, H 1.007825, O 15.994915, C-13 13.003355, less 0.000549 for a cation.</summary>
public class ExactMassTests
{
    private static readonly string[] Formulas = ["K+", "C3H3+", "Ca+", "C3H4+", "C3H5+", "C2H3O+", "C3H7+", "MgOH+", "Fe+", "CaO+", "C4H8+", "C4H+", "C4H3+"];
    private static readonly SignatureLibrary Library = new(Formulas.Select(UnitSignature));
    private static readonly LabelOptions Tight = new() { MassTolerance = MassTolerance.Parse("5mDa") };

    [Fact]
    public void IsotopologuesHaveTheirPublishedMasses()
    {
        var lines = CompositionOf("C3H3+").Isotopologues;

        Assert.Equal(39.022926, lines[0].Mz, 2e-6);
        Assert.Equal([40.026281, 40.029203], lines.Where(line => line.Whole == 40).Select(line => Math.Round(line.Mz, 6)), (a, b) => Math.Abs(a - b) < 3e-6);
        Assert.Equal(1, lines.Sum(line => line.Abundance), 1e-5);
        Assert.Equal(19.980747, CompositionOf("Ca++").Tallest.Mz, 2e-6);
    }

    [Fact]
    public void PotassiumAndItsRivalAreToldApart()
    {
        var result = Label(Tight, (38.9652, 56), (39.0249, 39), (40.0283, 1.3), (40.9633, 4));

        Assert.Equal([(38.9652, "K+"), (39.0249, "C3H3+"), (40.0283, "C3H3+"), (40.9633, "K+")], result.Peaks!.Select(peak => (peak.Position, peak.Ions[0].Name)));
        Assert.Equal([Presence.Present, Presence.Present], result.Ions.Take(2).Select(ion => ion.Presence));
        Assert.Equal(1, result.LabelCount);
        Assert.Equal(0.002, result.MassOffset!.Value, 1e-4);
    }

    [Fact]
    public void AnIonIsACandidateOnlyWithinTheTolerance()
    {
        var result = Label(Tight with { Elements = "none" }, (38.9632 + 0.008, 93), (40.9613 + 0.008, 7));

        Assert.Equal(1, result.BestError!.Value, 1e-9);
        Assert.All(result.Peaks!, peak => Assert.Empty(peak.Ions));
        Assert.Equal(38.9712, result.Unexplained[0].Position, 1e-9);
        Assert.Equal(0.008, result.MassOffset!.Value, 2e-4);
    }

    [Fact]
    public void PeaksThatAreNotResolvedShareARow()
    {
        var result = Label(new() { MassTolerance = MassTolerance.Parse("2000ppm") }, (38.9632, 50), (39.0229, 50));

        Assert.Equal(38.99305, Assert.Single(result.Peaks!).Position, 1e-5);

        // With nothing at 41, all of the shared peak goes to the ion with the smaller isotope.
        Assert.Equal(1 / 0.9679, result.Ion("C3H3+").Quantity, 1e-3);
    }

    [Fact]
    public void ACurveIsReducedToItsPeaks()
    {
        double[] x = [.. Enumerable.Range(0, 400).Select(i => 38.9 + i * 0.0005)];
        static double Bell(double at, double centre) => Math.Exp(-Math.Pow((at - centre) / 0.008, 2) / 2);
        var peaks = new MeasuredPeaks(x, [.. x.Select(at => 3 * Bell(at, 38.9632) + Bell(at, 39.0229))], IsProfile: true).Resolve(Tight.MassTolerance);

        Assert.Equal([38.9632, 39.0229], peaks.Positions, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(3, peaks.Intensities[0] / peaks.Intensities[1], 0.01);
    }

    [Fact]
    public void FormulasBeyondTheLibraryAreProposedFromTheElements()
    {
        (double, double)[] chlorophenyl = [(110.9996, 70), (112.003, 4.5), (112.9967, 22.5)];

        Assert.Equal(["C6H4Cl+", "C6H4Cl+", "C6H4Cl+"], Label(Tight with { Elements = "CHOCl" }, chlorophenyl).Peaks!.Select(peak => peak.Ions[0].Name));
        Assert.DoesNotContain(Label(Tight, chlorophenyl).Peaks!.SelectMany(peak => peak.Ions), ion => ion.Name.Contains("Cl", StringComparison.Ordinal));
    }

    [Fact]
    public void TheProposalsAreAllThatValenceAllows()
    {
        List<Proposal> found = [];
        new FormulaSpace(FormulaSpace.ParseElements("C,H,N1,O2"), null).Find(43, 0, Polarity.Positive, found);

        Assert.Equal(["C2H3O+", "C2H5N+", "C3H7+", "CHNO+"], found.Select(proposal => proposal.Name(Polarity.Positive)).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("C6H14", "C3H7+")]
    [InlineData("C2H4O2", "C2H3O+")]
    [InlineData("CH4N2O", "CHNO+")]
    public void ACompoundRestrictsNamesToItsPartsAtUnitMass(string compound, string name) =>
        Assert.Equal(name, Build.Label(Library, "43 100", new LabelOptions { Formula = compound }).Peaks![0].Ions[0].Name);

    [Fact]
    public void HeavyIonsMeetTheirPeaksAtUnitMass()
    {
        using var labeler = new Labeler(new SignatureLibrary([UnitSignature("C33H68+"), UnitSignature("Cs4I3+")]));

        Assert.InRange(labeler.Label(Measured((464.5316, 1000), (465.535, 365), (466.5384, 65))).BestError!.Value, 0, 0.01);
        Assert.Equal(0, labeler.Label(Measured((912.3347, 1))).BestError!.Value, 1e-9);
        Assert.Equal(0, labeler.Label(Build.Spectrum("913 1")).BestError!.Value, 1e-9);
    }

    [Fact]
    public void SteadyOffsetsTipAnOpenPeak()
    {
        // All lie 0.1 too high, and nothing but its mass says what the peak at 43 is.
        PeakIon First(bool offsets, double mz) =>
            Label(new() { PeakOffsets = offsets }, (39.0632, 45), (40.0621, 30), (41.0613, 3.2), (44.0549, 0.7), (mz, 10), (49.1073, 5), (51.1229, 5), (54.0391, 1.3), (56.0344, 20)).Peaks!.Single(peak => peak.Position == 43).Ions[0];

        Assert.Equal(First(false, 43.1178), First(false, 43.1542));
        Assert.Equal(("C2H3O+", "C3H7+"), (First(true, 43.1178).Name, First(true, 43.1542).Name));
    }

    [Theory]
    [InlineData("5", "a number with its unit")]
    [InlineData("0mDa", "expected 0.001 to 300 mDa")]
    [InlineData("2Da", "expected 0.001 to 300 mDa")]
    public void ABadToleranceIsRefused(string text, string message) => Assert.Contains(message, Assert.Throws<ArgumentException>(() => MassTolerance.Parse(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("CHNOSPFClBrISiNaK", "too many formulas")]
    [InlineData("CHN99O99S99", "too many formulas")]
    [InlineData("CHXx", "'Xx' is none")]
    public void BadElementsAreRefused(string elements, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => new Labeler(Library, Tight with { Elements = elements })).Message, StringComparison.Ordinal);

    [Fact]
    public void TunedEqualsPlainOnSeededSpectra()
    {
        int ambiguous = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new SeededRandom(seed);
            var peaks = Formulas.Where(_ => random.Next(3) == 0).Append("K+").Select(formula => (Lines: CompositionOf(formula).Isotopologues, Amount: random.NextDouble()))
                .SelectMany(ion => ion.Lines.Where(line => line.Abundance > 0.005).Select(line => (line.Mz + 0.002 * random.NextNormal(), ion.Amount * line.Abundance * random.NextDouble(0.8, 1.2))));
            var spectrum = Measured([.. peaks]);
            var options = new LabelOptions
            {
                MassTolerance = MassTolerance.Parse(((string[])["5mDa", "40mDa", "2000ppm"])[seed % 3]),
                Algorithm = seed % 2 == 0 ? SearchAlgorithm.DepthFirst : SearchAlgorithm.Crawl,
                Slack = seed % 7 == 0 ? 0.0831 : 0.0103,
                MaxLabels = int.MaxValue,
                Names = false,
            };
            using Labeler tunedLabeler = new(Library, options), plainLabeler = new(Library, options with { Solver = SolverKind.Plain });
            LabelResult tuned = tunedLabeler.Label(spectrum), plain = plainLabeler.Label(spectrum);

            Assert.Equal(plain.BestError!.Value, tuned.BestError!.Value, 1e-9);
            Assert.Equal(plain.Keys(), tuned.Keys());
            Assert.All(plain.Ions, ion => Assert.Equal(ion.Max!.Value, tuned.Ion(ion.Name).Max!.Value, 1e-6));
            Assert.Equal(tuned.Ions.FirstOrDefault(ion => ion.Name == "K+").Quantity, tunedLabeler.BestFit(spectrum)[0], 1e-12);
            ambiguous += tuned.LabelCount > 1 ? 1 : 0;
        }

        Assert.InRange(ambiguous, 30, 150);
    }

    [Fact]
    public void DiscoveryFindsAnIonThatHidesBehindAnotherOfItsWholeMass()
    {
        var random = new SeededRandom(1);
        var spectra = Enumerable.Range(0, 30).Select(_ => random.NextDouble(10, 40)).Select(amount => Measured((38.9632, 0.933 * amount), (39.0229, 60), (40.0263, 2), (40.9613, 0.067 * amount), (43.0178, 9)));
        var found = Assert.Single(IonDiscovery.Find(new SignatureLibrary(Library.Signatures.Skip(1)), spectra, new DiscoveryOptions { MassTolerance = Tight.MassTolerance }));

        Assert.Equal(("mz39+", 38.9632), (found.Signature.Name, found.Exact!.Value.Mz));
        Assert.Equal([0.933, 0.067], found.Signature.Abundances.ToArray(), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    private static Composition CompositionOf(string formula) => new FormulaParser(formula) is var parsed ? new Composition(parsed.Atoms, parsed.Charge) : throw new FormatException();

    private static Signature UnitSignature(string formula)
    {
        var peaks = IsotopePattern.Of(new FormulaParser(formula).Atoms).Where(peak => peak.Abundance > 1e-6).ToList();
        return new Signature(formula, Polarity.Positive, [.. peaks.Select(peak => peak.MassNumber)], [.. peaks.Select(peak => peak.Abundance)]);
    }

    private static Spectrum Measured(params (double Mz, double Height)[] peaks) =>
        new("s", Polarity.Positive, [.. peaks.Select(peak => Axis.UnitMass.ChannelOf(peak.Mz))], [.. peaks.Select(peak => peak.Height)])
        {
            Measured = new([.. peaks.Select(peak => peak.Mz)], [.. peaks.Select(peak => peak.Height)]),
        };

    private static LabelResult Label(LabelOptions options, params (double Mz, double Height)[] peaks)
    {
        using var labeler = new Labeler(Library, options);
        return labeler.Label(Measured(peaks));
    }
}
