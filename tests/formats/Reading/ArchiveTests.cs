using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Labeling.Common;
using Labeling.Formats.Tests.Instruments;

namespace Labeling.Formats.Tests;

public sealed class ArchiveTests
{
    private const string Table = "mz,intensity\n23,5\n39,100\n41,7\n", Peaks = "23:5 39:100 41:7";

    /// <summary>The table as Python's bz2 and lzma modules pack it.</summary>
    public static TheoryData<string> Packed =>
    [
        "QlpoOTFBWSZTWVT6rfcAAAtZgAAQAAR+oAIjDDAgACImTQwmh6hTTIxMTE8yvDsMJMRJkhaCBedBHkfF3JFOFCQVPqt9wA==",
        "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAdbXosaW50ZW5zaXR5CjIzLDUKMzksMTAwCjQxLDcKAAAAQuhx3fgWCZ0AATYePRmVUx+2830BAAAAAARZWg==",
    ];

    [Theory]
    [MemberData(nameof(Packed))]
    public void Bzip2AndXzAreUndoneAndRefusedIfCutOrDamaged(string base64)
    {
        byte[] whole = Convert.FromBase64String(base64);
        Assert.Equal($"in {Peaks}", ReadOutcome.Of(whole).Text);
        Assert.Equal($"in {Peaks} | in:2 {Peaks}", ReadOutcome.Of([.. whole, .. whole]).Text);
        for (int at = 8; at < whole.Length; at++)
        {
            ReadOutcome.AssertRefused(" data is c", whole[..at]);
            byte[] damaged = [.. whole];
            damaged[at] ^= 0x10;
            string? text = null;
            Assert.True(Record.Exception(() => text = ReadOutcome.Of(damaged).Text) is InputException || text == $"in {Peaks}", $"byte {at}: {text}");
        }
    }

    [Theory]
    [InlineData("zip")]
    [InlineData("tar")]
    [InlineData("tar.gz")]
    public void AnArchiveIsItsOneFileOrAFolder(string kind)
    {
        Assert.Equal($"p7 {Peaks}", ReadOutcome.Of(Pack(kind, Text("data/p7.csv", Table), Text("__MACOSX/data/._p7.csv", "junk"))).Text);
        var outcome = ReadOutcome.Of(Pack(kind, Text("b.csv", Table), ("a.xlsx", Examples.Xlsx(["12,7"])), Text("README", "Notes."), ("c.csv.gz", Examples.Gzip("1,2\n"u8.ToArray()))));
        Assert.Equal($"a 12:7 | b {Peaks} | c 1:2", outcome.Text);
        Assert.Contains("README", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("zip")]
    [InlineData("tar.gz")]
    public void AnInstrumentsPackedFolderReadsLikeTheFolder(string kind)
    {
        using var temp = new TempFolder();
        InstrumentExamples.TsiSet(temp, "run", 3);
        var plain = ReadOutcome.OfFile(temp.PathOf("run"));
        byte[] packed = Pack(kind, [.. Directory.GetFiles(temp.PathOf("run")).Select(file => ($"run/{Path.GetFileName(file)}", File.ReadAllBytes(file)))]);

        using var elsewhere = new TempFolder();
        string path = elsewhere.Write($"run.{kind}", packed);
        var outcome = ReadOutcome.OfFile(path);

        Assert.Equal((6, plain.Text), (outcome.Lists.Count, outcome.Text));
        Assert.Equal(plain.Lists.Select(peaks => peaks.Particle), outcome.Lists.Select(peaks => peaks.Particle));
        Assert.Equal(3, InstrumentFiles.ReadParticles(path).Count());
    }

    [Theory]
    [InlineData("zip")]
    [InlineData("tar")]
    public void NoNameInAnArchiveBecomesAPath(string kind)
    {
        using var temp = new TempFolder();
        string path = temp.Write($"inner/a.{kind}", Pack(kind, Text("../up.csv", Table), Text(temp.PathOf("rooted.csv"), Table)));

        Assert.Equal($"up {Peaks}", ReadOutcome.OfFile(path).Text);
        Assert.Equal([path], Directory.GetFiles(temp.Root, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void ALinkIsNotFollowed()
    {
        using var temp = new TempFolder();
        using var bytes = new MemoryStream();
        using (var tar = new TarWriter(bytes))
        {
            tar.WriteEntry(new PaxTarEntry(TarEntryType.SymbolicLink, "a.csv") { LinkName = temp.Write("outside.csv", "12,7\n") });
            tar.WriteEntry(new PaxTarEntry(TarEntryType.RegularFile, "b.csv") { DataStream = new MemoryStream(Encoding.UTF8.GetBytes(Table)) });
        }

        var outcome = ReadOutcome.Of(bytes.ToArray());
        Assert.Equal($"b {Peaks}", outcome.Text);
        Assert.Contains("1 link", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ADamagedMemberCostsOnlyItself()
    {
        byte[] zip = Pack("stored", Text("a.csv", Table), Text("b.csv", "12,7\n")), tar = Pack("tar", Text("a.csv", Table), Text("b.csv", "12,7\n"));
        zip[zip.AsSpan().IndexOf("12,7"u8)] = (byte)'9';

        Assert.All([ReadOutcome.Of(zip), ReadOutcome.Of(tar[..(tar.AsSpan().IndexOf("12,7"u8) + 2)])], outcome => Assert.Equal(($"a {Peaks}", 1), (outcome.Text, outcome.Skips.Count)));
        ReadOutcome.AssertRefused("damaged or cut off", zip[..^30]);
    }

    [Fact]
    public void WhatIsPastALimitIsRefused()
    {
        ReadOutcome.AssertRefused("expands to over 200 times", Pack("zip", ("a.csv", new byte[90_000_000])));
        ReadOutcome.AssertRefused("an archive in an archive", Pack("zip", ("a.zip", Pack("zip", Text("a.csv", Table)))));
        ReadOutcome.AssertRefused("32 levels", Pack("zip", Text(string.Concat(Enumerable.Repeat("a/", 40)) + "a.csv", Table)));
    }

    [Fact]
    public void BesideSpectraAnArchiveIsTakenForACopy()
    {
        using var folder = new TempFolder();
        folder.Write("backup.zip", Pack("zip", Text("z.csv", Table)));
        Assert.Equal($"z {Peaks}", ReadOutcome.OfFile(folder.Root).Text);
        Assert.Equal("z", Assert.Single(SignatureFile.Read(folder.PathOf("backup.zip")).Signatures).Name);

        folder.Write("z.csv", Table);
        var outcome = ReadOutcome.OfFile(folder.Root);
        Assert.Equal($"z {Peaks}", outcome.Text);
        Assert.Contains("backup.zip", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    private static (string, byte[]) Text(string name, string text) => (name, Encoding.UTF8.GetBytes(text));

    private static byte[] Pack(string kind, params (string Name, byte[] Content)[] members)
    {
        using var bytes = new MemoryStream();
        if (kind.StartsWith("tar", StringComparison.Ordinal))
        {
            using var tar = new TarWriter(bytes);
            Array.ForEach(members, member => tar.WriteEntry(new PaxTarEntry(TarEntryType.RegularFile, member.Name) { DataStream = new MemoryStream(member.Content) }));
        }
        else
        {
            using var zip = new ZipArchive(bytes, ZipArchiveMode.Create);
            foreach (var (name, content) in members)
            {
                using var entry = zip.CreateEntry(name, kind == "stored" ? CompressionLevel.NoCompression : CompressionLevel.Optimal).Open();
                entry.Write(content);
            }
        }

        return kind == "tar.gz" ? Examples.Gzip(bytes.ToArray()) : bytes.ToArray();
    }
}
