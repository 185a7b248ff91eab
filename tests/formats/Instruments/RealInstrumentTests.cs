using System.Globalization;
using Labeling.Engine;
using Labeling.Particles;

namespace Labeling.Formats.Tests.Instruments;

/// <summary>The real files against what Enchilada and a separate decoder made of them.</summary>
public class RealInstrumentTests
{
    public static TheoryData<string, double, double, bool> EnchiladaRuns()
    {
        TheoryData<string, double, double, bool> runs = [];
        foreach (var (height, share) in new[] { (10, 0.001), (10, 0.1), (20, 0.0025) })
        {
            runs.Add("tsi-b/b", height, share, true);
            runs.Add("tsi-b/b", height, share, false);
            runs.Add("tsi-clustering", height, share, true);
            runs.Add("tsi-clustering", height, share, false);
        }

        return runs;
    }

    [SharedDataTheory]
    [MemberData(nameof(EnchiladaRuns))]
    public void EveryPeakEqualsEnchiladas(string set, double height, double share, bool autocal)
    {
        var options = new RawProcessingOptions
        {
            Peaks = PeakPicking.Enchilada,
            Recalibration = autocal ? Recalibration.Enchilada : Recalibration.None,
            MinHeight = height,
            MinArea = 20,
            MinRelativeArea = share,
        };
        string run = FormattableString.Invariant($"h{height}-a20-r{share}-{(autocal ? "autocal" : "fixed")}.csv");
        var traces = Particles(set).SelectMany(new RawProcessor(options).Process).ToList();

        var expected = Expected(set, "peaks_" + run).OrderBy(row => (row["particle"], row["polarity"] == "neg", Math.Abs(Number(row["mz"])))).ToList();
        var found = traces.SelectMany(trace => trace.Peaks.Select(peak => (Key: KeyOf(trace), Peak: peak))).ToList();
        Assert.Equal(expected.Select(row => (KeyOf(row), Number(row["area"]), Number(row["height"]))), found.Select(one => (one.Key, one.Peak.Area, one.Peak.Height)));
        Assert.All(expected.Zip(found), pair => Assert.Equal(Math.Abs(Number(pair.First["mz"])), pair.Second.Peak.Mz, 1e-6));
        Assert.All(expected.Zip(found), pair => Assert.Equal(Number(pair.First["rel_area"]), pair.Second.Peak.RelativeArea, 1e-8));

        var spectra = SpectrumFile.Read(Data(set), options: new ReadOptions { Raw = new() { Processing = options } });
        Assert.Equal(
            Expected(set, "unit-peaks_" + run).Select(row => (KeyOf(row), Math.Abs(Number(row["mz"])), Number(row["area"]))).Order(),
            spectra.SelectMany(spectrum => spectrum.Channels.ToArray().Zip(spectrum.Intensities.ToArray(), (mz, area) => (KeyOf(spectrum.Id, spectrum.Polarity), (double)mz, area))).Order());
    }

    [SharedDataTheory]
    [InlineData("tsi-b/b", 10)]
    [InlineData("tsi-clustering", 7)]
    public void TsiSamplesSizesAndAutocalibrationsAreAsExpected(string set, int count)
    {
        var particles = Particles(set).ToList();
        Assert.Equal(count, particles.Count);
        var processor = new RawProcessor(new() { Recalibration = Recalibration.Enchilada });
        foreach (var (particle, header, autocal) in particles.Zip(Expected(set, "headers.csv"), Expected(set, "autocal.csv")))
        {
            Assert.Equal(header["file"], particle.Id + ".amz");
            Assert.Equal(Number(header["size"]), particle.Info!.DiameterMicrometres ?? 0, 1e-6);
            Assert.InRange((DateTime.Parse(header["utc"], null, DateTimeStyles.AdjustToUniversal) - particle.Info.Time!.Value).TotalHours, 5, 6);
            foreach (var (side, trace, result) in new[] { ("pos", particle.Positive!), ("neg", particle.Negative!) }.Zip(processor.Process(particle), (a, b) => (a.Item1, a.Item2, b)))
            {
                Assert.Equal((Number(header[side + "_sum"]), Number(header[side + "_argmax0"])), SumAndPlaceOfMaximum(trace));
                Assert.Equal(Number(autocal[side + "_slope"]), result.Calibration.Slope, 1e-14);
                Assert.Equal(Number(autocal[side + "_intercept"]), result.Calibration.Intercept, 1e-12);
            }
        }
    }

    [SharedDataFact]
    public void EveryPratherFileIsPairedAndDecoded()
    {
        var particles = SeaSpray().ToDictionary(particle => particle.Id);
        var headers = Expected("fates-a", "headers.csv");

        Assert.Equal((150, 293), (particles.Count, particles.Values.Sum(particle => (particle.Positive is null ? 0 : 1) + (particle.Negative is null ? 0 : 1))));
        Assert.All(headers, header =>
        {
            var particle = particles[header["file"][..^7]];
            Assert.Equal((Number(header["sum"]), Number(header["argmax0"])), SumAndPlaceOfMaximum((header["ion_type"] == "0" ? particle.Positive : particle.Negative)!));
            Assert.Equal(DateTime.Parse(header["time_text"], CultureInfo.InvariantCulture).AddYears(100), particle.Info!.Time);
            Assert.Equal(Number(header["speed"]) is > 259.76 and < 491.74, particle.Info.DiameterMicrometres is not null);
        });

        // The cubic of the .inst file at 328.947 m/s, worked out apart.
        Assert.Equal(1.6545, particles["a151205122353-0001"].Info!.DiameterMicrometres!.Value, 1e-3);
    }

    [SharedDataFact]
    public void TheFittedNozFileGivesTheStoredSizes()
    {
        var stored = Particles("tsi-b/b").Select(particle => particle.Info!.DiameterMicrometres!.Value);
        var calculated = Particles("tsi-b/b", new() { SizeCalibrationFile = Data("tsi-b/derived.noz") }).Select(particle => particle.Info!.DiameterMicrometres!.Value);
        Assert.Equal(stored, calculated, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [SharedDataTheory]
    [InlineData("tsi-b/b/b.par", 0)]
    [InlineData("tsi-b/b/b.set", 0)]
    [InlineData("tsi-b/crlf-variants", 0)]
    [InlineData("tsi-b", 0)]
    [InlineData("tsi-missing-row/b", 1)]
    public void EveryWayToNameTheSetGivesTheSameSpectra(string path, int skips)
    {
        var outcome = ReadOutcome.OfFile(Data(path));
        Assert.Equal(ReadOutcome.OfFile(Data("tsi-b/b")).Text, outcome.Text);
        Assert.Equal((20, skips), (outcome.Lists.Count, outcome.Skips.Count));
    }

    [SharedDataTheory]
    [InlineData("fates-peaks/PEAKMAT.bin")]
    [InlineData("fates-peaks/derived.pkl")]
    public void FatesPeakListsGiveTheExpectedSpectra(string path)
    {
        var lists = SpectrumFile.ReadPeakLists(Data(path)).ToDictionary(list => (list.Id, list.Polarity == Polarity.Positive));
        var expected = Expected(path, "spectra.csv");
        Assert.Equal(expected.Count, lists.Count);
        Assert.All(expected, row =>
        {
            var list = lists[(row["particle"], row["polarity"] == "pos")];
            double[] areas = list.Intensities.ToArray();
            Assert.Equal(Number(row["peaks"]), areas.Length);
            Assert.Equal(Number(row["area_sum"]), areas.Sum(), 0.002);
            Assert.Equal(Math.Abs(Number(row["largest_area_mz"])), list.Positions[Array.IndexOf(areas, areas.Max())], 1e-4);
        });
    }

    [SharedDataFact]
    public void IgorFilesGiveEveryExpectedValue()
    {
        var files = Expected("ams-standards", "peaks.csv").GroupBy(row => row["file"]).ToList();
        Assert.Equal(77, files.Count);
        Assert.All(files, rows =>
        {
            var list = Assert.Single(SpectrumFile.ReadPeakLists(Data("ams-standards/" + rows.Key)));
            var points = list.Positions.ToArray().Zip(list.Intensities.ToArray()).Where(point => point.Second != 0);
            Assert.Equal(rows.Select(row => (Number(row["mz"]), Number(row["intensity"]))), points);
        });
    }

    [SharedDataTheory]
    [InlineData("tsi-b/b/cal.cal")]
    [InlineData("tsi-clustering/040215a_33.cal")]
    public void AFitThroughACalibrationsOwnPointsGivesItsCoefficients(string path)
    {
        var stated = InstrumentCalibration.Read(Data(path));
        var (positive, negative) = InstrumentCalibration.ReadPoints(Data(path));
        foreach (var (expected, points) in new[] { (stated.Positive!, positive), (stated.Negative!, negative) })
        {
            Assert.Equal(expected.Slope, new CalibrationFit(points).Calibration.Slope, 1e-6);
            Assert.Equal(expected.Intercept, new CalibrationFit(points).Calibration.Intercept, 2e-3);
        }
    }

    [SharedDataFact]
    public void TheDefaultKeepsWeakSpectraInPlaceAndEmptyOnesEmpty()
    {
        var negative = SpectrumFile.Read(Data("tsi-b/b")).Where(spectrum => spectrum.Polarity == Polarity.Negative).ToList();
        Assert.Equal(97, BasePeak(negative[8]));
        Assert.Equal([5, 6], Enumerable.Range(0, 10).Where(i => negative[i].IsEmpty));
    }

    [SharedDataFact]
    public void RecalibrationPutsTheCarbonClustersOfASootParticleOnMultiplesOfTwelve()
    {
        foreach (var spectrum in SpectrumFile.Read(Data("tsi-clustering/i-040808153000-00112.amz")))
        {
            int[] largest = [.. spectrum.Channels.ToArray().Zip(spectrum.Intensities.ToArray()).OrderByDescending(peak => peak.Second).Take(5).Select(peak => peak.First)];
            Assert.All(largest, mass => Assert.Equal(0, mass % 12));
        }
    }

    [SharedDataFact]
    public void ClippedPeaksAreFlaggedOnBothInstruments()
    {
        var processor = new RawProcessor();
        int[] Clipped(RawParticle particle, int side) => [.. processor.Process(particle)[side].Peaks.Where(peak => peak.Clipped).Select(peak => (int)Math.Round(peak.Mz))];
        Assert.Equal([51, 67], Clipped(Particles("tsi-clustering/a-040215084636-00033.amz").Single(), 0));
        Assert.Equal([23], Clipped(SeaSpray().First(), 0));
        Assert.Empty(Clipped(SeaSpray().First(), 1));
    }

    private static int BasePeak(Spectrum spectrum) => spectrum.Channels[spectrum.Intensities.IndexOf(spectrum.Intensities.ToArray().Max())];

    private static (double Sum, double Place) SumAndPlaceOfMaximum(RawTrace trace)
    {
        int[] samples = Array.ConvertAll(trace.Samples.ToArray(), sample => (int)sample);
        return (samples.Sum(), Array.IndexOf(samples, samples.Max()));
    }

    private static IEnumerable<RawParticle> Particles(string path, RawReadOptions? raw = null) => InstrumentFiles.ReadParticles(Data(path), new ReadOptions { Raw = raw ?? new() });

    private static IEnumerable<RawParticle> SeaSpray() =>
        InstrumentFiles.ReadParticles(Data("fates-a/a"), new ReadOptions { Raw = new() { CalibrationFile = Data("fates-a/derived.cal") }, OnSkipped = _ => { } });

    private static string KeyOf(string id, Polarity polarity) => $"{id}.amz {(polarity == Polarity.Positive ? "pos" : "neg")}";

    private static string KeyOf(ProcessedTrace trace) => KeyOf(trace.Particle.Id, trace.Polarity);

    private static string KeyOf(Dictionary<string, string> row) => $"{row["particle"]} {row["polarity"]}";

    private static string Data(string path) => Repository.SharedData("atofms/" + path);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static List<Dictionary<string, string>> Expected(string set, string name)
    {
        string[][] lines = [.. File.ReadLines(Data($"{set.Split('/')[0]}/expected/{name}")).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
