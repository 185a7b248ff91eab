using System.IO.Compression;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Particles;
using static Labeling.Formats.Tests.Instruments.InstrumentExamples;

namespace Labeling.Formats.Tests.Instruments;

public sealed class ParticleFileTests : IDisposable
{
    private readonly TempFolder temp = new();

    public ParticleFileTests() => temp.Write("run/mass.cal", Cal);

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(201, 15)]
    [InlineData(202, 15)]
    [InlineData(768, 20)]
    [InlineData(770, 20)]
    public void EveryTsiVersionIsKnownByContentZippedOrNot(int version, int hour)
    {
        foreach (byte[] bytes in new[] { Tsi(version), Zip(Tsi(version)), Zip(Tsi(version), CompressionLevel.NoCompression), Examples.Gzip(Tsi(version)) })
        {
            string path = temp.Write("run/p.dat", bytes);
            var outcome = ReadOutcome.OfFile(path);
            Assert.Equal(("tsi", "p+ 9:100 | p- 16:100"), (SpectrumFile.Identify(path), outcome.Text));
            Assert.Equal(new ParticleInfo(new DateTime(2004, 8, 4, hour, 39, 13), 0.5), outcome.Lists[1].Particle);
        }
    }

    [Fact]
    public void SignedSamplesBelowZeroBecomeZeroAtEveryPlace()
    {
        short[] samples = [.. Enumerable.Range(0, 37).Select(i => (short)(i % 3 == 0 ? -i : 800 * i))];

        Assert.Equal(samples.Select(sample => (ushort)Math.Max((int)sample, 0)), new SampleRoom().KeepSigned([.. samples.SelectMany(BitConverter.GetBytes)]));
    }

    [UnixFact]
    public void APipeNamedLikeAParticleIsRefusedWithoutWaitingForAWriter()
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("a.ams");
        using var maker = System.Diagnostics.Process.Start("mkfifo", [path]);
        maker.WaitForExit();

        Assert.Contains("the file is empty", Assert.Throws<InputException>(() => ParticleFile.Read(path)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TheLocalTimeInTheNameCountsBeforeTheHeadersUtc() =>
        Assert.Equal(new DateTime(2004, 8, 4, 15, 39, 13), InstrumentFiles.ReadParticles(temp.Write("run/b-040804153913-00001.amz", Zip(Tsi()))).Single().Info!.Time);

    [Fact]
    public void APratherFileGivesItsOwnSpectrumButTheWholeParticle()
    {
        temp.Write("run/s-xp.amz", Zip(Prather(positive: true)));
        string path = temp.Write("run/s-xn.amz", Zip(Prather(positive: false)));

        Assert.Equal("s- 16:100", ReadOutcome.OfFile(path).Text);
        Assert.True(InstrumentFiles.ReadParticles(path).Single() is { Id: "s", Positive: not null, Negative: not null, Info.Time.Year: 2015 });
    }

    [Fact]
    public void ACalibrationInTheHeaderServesWhenThereIsNoFile()
    {
        byte[] bytes = Put(Put(Tsi(), 72, BitConverter.GetBytes(0.02)), 344, BitConverter.GetBytes(0.01));
        temp.Write("far/away/p.ams", bytes);
        Assert.Equal("p+ 36:100 | p- 9:100", ReadOutcome.OfFile(temp.PathOf("far/away")).Text);
    }

    [Theory]
    [InlineData("cut archive", "cut off or damaged")]
    [InlineData("cut plain", "cut off: it has 2000 bytes; expected 3128")]
    [InlineData("cut prather", "cut off: it has 2000 bytes; expected 2367")]
    [InlineData("wrong checksum", "checksum")]
    [InlineData("huge count", "declares 2000000000 samples; expected 1 to 1000000")]
    [InlineData("bomb", "the limit is 4004096")]
    [InlineData("unknown version", "version is 900")]
    [InlineData("empty", "empty")]
    public void ADamagedFileIsNamedAndTheOthersAreRead(string fault, string words)
    {
        string set = TsiSet(temp, "b", 3);
        string path = temp.Write("b/p2.amz", fault switch
        {
            "cut archive" => Zip(Tsi())[..^30],
            "cut plain" => Tsi()[..2000],
            "cut prather" => Prather(true)[..2000],
            "wrong checksum" => Put(Zip(Tsi(), CompressionLevel.NoCompression), 1500, [99]),
            "huge count" => Zip(Put(Tsi(), 2, BitConverter.GetBytes(2_000_000_000))),
            "bomb" => Zip([.. Tsi(), .. new byte[5_000_000]]),
            "unknown version" => Put(Tsi(), 0, BitConverter.GetBytes((ushort)900)),
            _ => [],
        });

        var outcome = ReadOutcome.OfFile(set);

        Assert.Equal(["p1", "p1", "p3", "p3"], outcome.Lists.Select(list => list.Id));
        Assert.Equal(path, Assert.Single(outcome.Skips).Path);
        Assert.Contains(words, outcome.Skips[0].Problem, StringComparison.Ordinal);
        Assert.Equal(path, Assert.Throws<InputException>(() => SpectrumFile.Read(set).ToList()).Path);
        Assert.Equal(path, Assert.Throws<InputException>(() => ParticleFile.Read(path)).Path);
    }

    [Fact]
    public void AWrittenSetReadsBackExactly()
    {
        var random = new Random(1);
        RawTrace Trace(double slope) => new(Enumerable.Range(0, 100).Select(_ => (ushort)random.Next(65536)).ToArray(), new MassCalibration(slope, -0.123456789));
        RawParticle[] written = [.. Enumerable.Range(1, 3).Select(i => new RawParticle($"z{9 - i}", Trace(0.00137), Trace(0.00131), new ParticleInfo(new DateTime(2024, 2, i, 13, 0, i), 0.25 * i)))];

        Assert.Equal(3, TsiSetWriter.Write(temp.PathOf("out"), written));

        Assert.Equal(written.Select(Facts), InstrumentFiles.ReadParticles(temp.PathOf("out")).Select(Facts));
        Assert.Throws<ArgumentException>(() => TsiSetWriter.Write(temp.PathOf("out"), [written[0] with { Id = "../escape" }]));

        static object Facts(RawParticle particle) => (particle.Id, particle.Info, particle.Positive!.Calibration, particle.Negative!.Calibration,
            string.Join(' ', particle.Positive.Samples.ToArray().Concat(particle.Negative.Samples.ToArray())));
    }
}
