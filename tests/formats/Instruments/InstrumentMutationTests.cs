using System.Text;
using Labeling.Common;
using static Labeling.Formats.Tests.Instruments.InstrumentExamples;

namespace Labeling.Formats.Tests.Instruments;

/// <summary>Whichever file of a set is damaged, and however, reading ends in spectra or in errors of one line.</summary>
public class InstrumentMutationTests
{
    private static readonly int Trials = int.Parse(Environment.GetEnvironmentVariable("IONLABEL_MUTATIONS") ?? "150", null);

    private static readonly byte[][] Splices = [.. "-|\n|,|{|}|(|=|\"|\0|\\..\\|NaN|1e308|4294967296|\u00FF\u00FF\u00FF\u007F|".Split('|').Select(Encoding.Latin1.GetBytes)];

    [Theory(Timeout = 600_000)]
    [InlineData("b/p1.amz", "b")]
    [InlineData("b/p1.amz", "b/p1.amz")]
    [InlineData("b/loose.ams", "b/loose.ams")]
    [InlineData("b/b.set", "b")]
    [InlineData("b/b.par", "b/b.par")]
    [InlineData("b/mass.cal", "b")]
    [InlineData("b/size.noz", "b")]
    [InlineData("list.csv", "list.csv")]
    [InlineData("a/a151205122351-0001-xp.ams", "a")]
    [InlineData("a/a.set", "a/a.set")]
    [InlineData("a/a.pol", "a")]
    [InlineData("a/a.inst", "a")]
    [InlineData("a/a.cal", "a")]
    [InlineData("a/a.pkl", "a/a.pkl")]
    [InlineData("peaks.bin", "peaks.bin")]
    [InlineData("export.pkl", "export.pkl")]
    [InlineData("spass.txt", "spass.txt")]
    [InlineData("wave.itx", "wave.itx")]
    public Task ADamagedFileGivesAResultOrAClearError(string victim, string input) => Task.Run(() =>
    {
        using var temp = new TempFolder();
        WriteEveryKind(temp);
        Assert.True(ReadOutcome.OfFile(temp.PathOf(input)) is { Skips: [], Lists: [_, ..] });
        byte[] original = File.ReadAllBytes(temp.PathOf(victim));
        var random = new Random(9);
        List<string> messages = [];
        var options = new ReadOptions { OnSkipped = problem => messages.Add(problem.Message), OnWarning = messages.Add };
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] damaged = Damage(trial % 2 == 0 ? original : Damage(original, random), random);
            temp.Write(victim, damaged);
            var thrown = Record.Exception(() => SpectrumFile.Read(temp.PathOf(input), null, options).Count());
            Assert.True(thrown is null or InputException, $"trial {trial}: {thrown}\n{Convert.ToHexString(damaged)}");
            messages.AddRange(thrown is null ? [] : [thrown.Message]);
        }

        Assert.NotEmpty(messages);
        Assert.DoesNotContain(messages, message => message.Any(char.IsControl) || message.Length > 600);
    });

    /// <summary>Half of the damage falls on the first bytes, where the headers are. Most of it keeps the length, so that it gets past the check of the size.</summary>
    private static byte[] Damage(byte[] bytes, Random random)
    {
        int at = random.Next(Math.Min(bytes.Length, random.Next(2) == 0 ? 64 : int.MaxValue) + 1);
        byte[] splice = random.Next(2) == 0 ? Splices[random.Next(Splices.Length)] : [(byte)random.Next(256)];
        int replaced = random.Next(8) switch { 0 => bytes.Length, 1 => 0, 2 => random.Next(20), _ => splice.Length };
        return [.. bytes[..at], .. splice, .. bytes.Skip(at + replaced)];
    }

    private static void WriteEveryKind(TempFolder temp)
    {
        TsiSet(temp, "b", 2);
        PratherSet(temp, "1, 0\n2, 3\n", "pn", "p");
        temp.Write("b/loose.ams", Tsi(202));
        temp.Write("b/size.noz", "[ATOFMS Particle Size Calibration]\nC1=1\nC2=1e-3\nC3=0\nC4=0\n");
        temp.Write("list.csv", "\"C:\\b\\b.par\",b/mass.cal,b/size.noz,20,20,0.0025\n");
        temp.Write("a/a.cal", ". \n1e-05 \n-4e+02 \n1e-05 \n-3e+02 \n");
        temp.Write("a/a.inst", "DaCalibFunction = da_noz\nDaCalibParam = [5 -0.01 0 0 300 500]\n");
        temp.Write("a/a.pkl", InstrumentPeakListTests.Fates);
        temp.Write("peaks.bin", InstrumentPeakListTests.PeakMatrix());
        temp.Write("export.pkl", InstrumentPeakListTests.MsAnalyze + InstrumentPeakListTests.MsAnalyze);
        temp.Write("spass.txt", InstrumentPeakListTests.Spass);
        temp.Write("wave.itx", InstrumentPeakListTests.Igor);
    }
}
