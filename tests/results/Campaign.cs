using System.Text;
using Labeling.Engine;

namespace Labeling.Results.Tests;

/// <summary>Small runs for tests, in a folder of their own.</summary>
internal sealed class Campaign : IDisposable
{
    public static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0);

    public static readonly SignatureLibrary Library = new(
    [
        new("Na+", Polarity.Positive, [23], [1]),
        new("K+", Polarity.Positive, [39, 41], [0.93, 0.07]),
        new("C3H3+", Polarity.Positive, [39, 40], [0.97, 0.03]),
        new("Ca+", Polarity.Positive, [40], [1]),
        new("C3H5+", Polarity.Positive, [41], [1]),
        new("Pb+", Polarity.Positive, [206, 207, 208], [0.25, 0.22, 0.53]),
        new("Cl-", Polarity.Negative, [35, 37], [0.75, 0.25]),
        new("NO3-", Polarity.Negative, [62], [1]),
    ]);

    public TempFolder Folder { get; } = new();

    /// <summary>
    /// Five particles whose labels can be worked out by eye:
    /// 12:10, 0.5 um: Pb+ and Cl-. 12:50, 1 um: Pb+ with 5 % Na+, and NO3-. 13:00, 2 um: Na+ with a peak at 100, and NO3- with 5 % Cl-.
    /// 15:30, 3 um: K+ or C3H3+, and no negative spectrum. No time or size: Pb+, and an empty negative spectrum.
    /// </summary>
    public static Spectrum[] Known =>
    [
        Make("salt", Polarity.Positive, 10, 0.5, (206, 25), (207, 22), (208, 53)),
        Make("salt", Polarity.Negative, 10, 0.5, (35, 75), (37, 25)),
        Make("<script>alert(1)</script>", Polarity.Positive, 50, 1, (23, 5), (206, 23.75), (207, 20.9), (208, 50.35)),
        Make("<script>alert(1)</script>", Polarity.Negative, 50, 1, (62, 9)),
        Make("=1+1", Polarity.Negative, 60, 2, (35, 3.75), (37, 1.25), (62, 95)),
        Make("=1+1", Polarity.Positive, 60, 2, (23, 80), (100, 20)),
        Make("smoke", Polarity.Positive, 210, 3, (39, 80), (40, 10), (41, 10)),
        Make("undated", Polarity.Positive, null, null, (206, 25), (207, 22), (208, 53)),
        Make("undated", Polarity.Negative, null, null),
    ];

    public static Spectrum Make(string id, Polarity polarity, int? minutes, double? diameter, params (int Channel, double Intensity)[] peaks) =>
        new(id, polarity, [.. peaks.Select(peak => peak.Channel)], [.. peaks.Select(peak => peak.Intensity)])
        {
            Particle = minutes is null ? null : new ParticleInfo(Noon.AddMinutes(minutes.Value), diameter),
        };

    /// <summary>Seeded particles with one or two spectra, some of them empty.</summary>
    public static List<Spectrum> Random(int particles)
    {
        var random = new Random(8);
        int[][] channels = [[23, 39, 40, 41, 100, 208], [35, 37, 62, 97]];
        return [.. Enumerable.Range(0, particles).SelectMany(particle => Enum.GetValues<Polarity>().Where(_ => random.Next(5) > 0).Select(polarity => Make(
            $"p{particle}", polarity, particle, 0.2 + particle % 17 / 5.0,
            [.. channels[(int)polarity].Where(_ => random.Next(3) > 0).Select(channel => (channel, particle % 2 == 0 ? random.Next(5000) : random.NextDouble()))])))];
    }

    public static RunSetup Setup(LabelOptions? options = null) => new(Library, options ?? new LabelOptions()) { Inputs = [new RunInput("in.csv", 10, "abc")] };

    /// <summary>Labels what a writer still lacks, or only the first few, and returns the results.</summary>
    public static List<LabeledSpectrum> Fill(RunWriter writer, IEnumerable<Spectrum> spectra, int? stopAfter = null, LabelOptions? options = null)
    {
        using var labeler = new Labeler(Library, options);
        var results = labeler.LabelAll(writer.Pending(spectra).Take(stopAfter ?? int.MaxValue), 1).ToList();
        results.ForEach(writer.Write);
        if (stopAfter is null)
        {
            writer.Complete();
        }

        return results;
    }

    public static string Export(StoredRun run, ExportFormat format, ExportOptions? options = null)
    {
        using var stream = new MemoryStream();
        RunExport.Write(run, stream, format, options);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static string JsonLines(IEnumerable<LabeledSpectrum> results)
    {
        using var stream = new MemoryStream();
        using var writer = new JsonLinesWriter(stream);
        results.ToList().ForEach(writer.Write);
        writer.Complete();
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>The results and the pairing of a run, as text to compare.</summary>
    public static string Contents(string path)
    {
        using var run = StoredRun.Open(path);
        return Export(run, ExportFormat.JsonLines) + Export(run, ExportFormat.Csv, new ExportOptions { Table = ExportTable.Matrix });
    }

    public string Store(string name, IEnumerable<Spectrum> spectra, RunSetup? setup = null, int? stopAfter = null, LabelOptions? options = null)
    {
        using var writer = RunWriter.Create(Folder.PathOf(name), setup ?? Setup(options));
        Fill(writer, spectra, stopAfter, options);
        return Folder.PathOf(name);
    }

    public StoredRun OpenKnown() => StoredRun.Open(Store("known.db", Known));

    public void Dispose() => Folder.Dispose();
}
