using System.Buffers.Binary;
using Labeling.Engine;
using Labeling.Particles;

namespace Labeling.Formats.Tests;

/// <summary>A folder under watch, with a clock that the test moves.</summary>
internal sealed class WatchedFolder : IDisposable
{
    private const string Calibration = "0.001\n0\n0.001\n0\n";
    private readonly TempFolder temp = new();
    private readonly WatchSession<Spectrum> session;
    private double seconds;

    public WatchedFolder(bool calibrated = true)
    {
        Directory.CreateDirectory(Root);
        if (calibrated)
        {
            Calibrate();
        }

        var options = new ReadOptions { OnSkipped = problem => Skips.Add(problem.Message), OnWarning = Warnings.Add, Raw = new() { Threads = 2 } };
        session = new FolderWatcher([Root], options, new WatchSettings { Ignore = [PathOf("out.csv")] }).SpectrumSession(Axis.UnitMass);
    }

    public string Root => temp.PathOf("in");

    public List<string> Skips { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>A TSI particle's file.</summary>
    public static byte[] Tsi()
    {
        using var scratch = new TempFolder();
        var trace = new RawTrace(new ushort[2000], new MassCalibration(0.001, 0));
        TsiSetWriter.Write(scratch.Root, [new RawParticle("p", trace, trace)]);
        return File.ReadAllBytes(scratch.PathOf("p.amz"));
    }

    /// <summary>A Prather file: version 160, 15,000 samples, one polarity.</summary>
    public static byte[] Prather(Polarity polarity)
    {
        byte[] bytes = new byte[31_167];
        BinaryPrimitives.WriteInt16LittleEndian(bytes, 160);
        BinaryPrimitives.WriteInt16LittleEndian(bytes.AsSpan(2), 15_000);
        bytes[18] = polarity == Polarity.Positive ? (byte)0 : (byte)1;
        return bytes;
    }

    public string PathOf(string name) => Path.Combine(Root, name);

    public void Calibrate(string name = "mass.cal") => Write(name, Calibration);

    public void Write(string name, byte[] bytes) => temp.Write(Path.Combine("in", name), bytes);

    public void Write(string name, string text) => temp.Write(Path.Combine("in", name), text);

    /// <summary>Looks at the folder twice a second for so long, and tells what came, as in "a+ a- b+".</summary>
    public string Wait(double duration)
    {
        List<Spectrum> spectra = [];
        for (double end = seconds + duration; seconds < end; seconds += 0.5)
        {
            spectra.AddRange(session.Poll(TimeSpan.FromSeconds(seconds)).SelectMany(batch => batch));
        }

        return Describe(spectra);
    }

    public string Stop() => Describe(session.Poll(TimeSpan.FromSeconds(seconds), last: true).SelectMany(batch => batch));

    public void Dispose() => temp.Dispose();

    private static string Describe(IEnumerable<Spectrum> spectra) => string.Join(' ', spectra.Select(spectrum => spectrum.Id + (spectrum.Polarity == Polarity.Positive ? '+' : '-')));
}
