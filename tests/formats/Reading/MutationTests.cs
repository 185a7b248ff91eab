using System.Text;
using Labeling.Common;
using static Labeling.Formats.Tests.Examples;

namespace Labeling.Formats.Tests;

/// <summary>Whatever is done to a file, reading it ends in spectra or in an error of one line.</summary>
public sealed class MutationTests
{
    private static readonly int Trials = Environment.GetEnvironmentVariable("IONLABEL_MUTATIONS") is { } count ? int.Parse(count, null) : 400;

    private static readonly string[] Insertions = ["-1", "\n", "\"", ",", "1e308", "99999999999", "-", "NaN", " ", "\0", "##", "s9999", "<", ":", "\t", "(", "0"];

    [Theory(Timeout = 600_000)]
    [InlineData("edam")]
    [InlineData("gzip")]
    [InlineData("long")]
    [InlineData("wide")]
    [InlineData("columns")]
    [InlineData("bare")]
    [InlineData("msp")]
    [InlineData("mgf")]
    [InlineData("massbank")]
    [InlineData("jcamp")]
    [InlineData("mzml")]
    [InlineData("andi")]
    [InlineData("andi5")]
    [InlineData("npy")]
    [InlineData("excel")]
    public Task ADamagedFileGivesAResultOrAClearError(string format) => Task.Run(() =>
    {
        byte[] original = Original(format);
        Assert.Empty(ReadOutcome.Of(original).Skips);
        using var folder = new TempFolder();
        var random = new Random(5);
        List<InputException> errors = [];
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] damaged = Enumerable.Range(0, random.Next(1, 4)).Aggregate(original, (bytes, _) => Mutate(bytes, random));
            var thrown = Record.Exception(() => SpectrumFile.Read(folder.Write("in", damaged), null, new ReadOptions { OnSkipped = errors.Add }).Count());
            Assert.True(thrown is null or InputException, $"trial {trial}: {thrown}\n{Encoding.Latin1.GetString(damaged)}");
            errors.AddRange(thrown is InputException error ? [error] : []);
        }

        Assert.NotEmpty(errors);
        Assert.DoesNotContain(errors, error => error.Message.Any(char.IsControl) || error.Message.Length > 500);
    });

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length + 1), end = Math.Min(bytes.Length, at + random.Next(1, 12));
        return random.Next(7) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 => [.. bytes[..at], .. Encoding.ASCII.GetBytes(Insertions[random.Next(Insertions.Length)]), .. bytes[at..]],
            4 => [.. bytes[..at], .. Enumerable.Repeat((byte)(0x7F + 0x80 * random.Next(2)), end - at), .. bytes[end..]],
            _ => [.. bytes.Select((value, i) => i == at ? (byte)random.Next(256) : value)],
        };
    }

    private static byte[] Original(string format) => format switch
    {
        "gzip" => Gzip(Original("edam")),
        "andi" => Andi(1, true, [0, 2], [2, 1]),
        "andi5" => Andi(5, false, [0, 2], [2, 1]),
        "npy" => Npy("<f8", "2, 1, 3", Doubles(1, 2, 3, 4, 5, 6), fortran: true),
        "excel" => Xlsx(["id,mz,intensity\na,23,5\nb,39,1"]),
        _ => Encoding.UTF8.GetBytes(format switch
        {
            "edam" => "3 255\n1\n23 5 39 1.5 -1\n2\n-1\nc 12 3 -35 1 -1\n",
            "long" => "Title\nid;polarity;time;size;mz;area\na;pos;04.08.2004 15:39;0,7;22,99;5\n\"a\";neg;;;-35;2\nb;;;;;\n",
            "wide" => "site mz-35 mz0 mz23 mz39\n1 roof 2 0 5 1\n2 yard 0 0 1 1\n",
            "columns" => "m/z,a,b\n23,1,2\n39,,4\n",
            "bare" => "title\n23,5\n-35,2\n",
            "msp" => "Name: a\nRT: 2 min\nNum Peaks: 3\n41 10 \"x\"; 42 1\n43:9\n\nName: b\nNum Peaks: 0\n",
            "mgf" => "CHARGE=1+\nBEGIN IONS\nTITLE=a\nPEPMASS=50 1\n41 10\nEND IONS\nBEGIN IONS\n7 2\nEND IONS\n",
            "massbank" => "ACCESSION: a\nCH$LINK: CAS 1-1-1\nPK$NUM_PEAK: 1\nPK$PEAK: m/z\n  41 10 1\n//\n",
            "jcamp" => "##TITLE=a\n##FIRSTX=1\n##LASTX=10\n##YFACTOR=2\n##NPOINTS=10\n##XYDATA=(X++(Y..Y))\n1AJT\n3CTjU\n7@jU\n10c\n##END=\n"
                + "##TITLE=b\n##SYMBOL=X,Y\n##PAGE=T=1\n##DATA TABLE=(XY..XY)\n7,2;8,1\n##END=\n",
            _ => MzML(MzMLSpectrum("a", 2, MzMLArrays([23, 39], [5, 1]))
                + MzMLSpectrum("b", 2, MzMLArray(Terms(1002312, 1000514), [0x40, .. new byte[7], 9, 0, 0, 0, 11, 0, 0, 0]) + MzMLArray(Terms(1002313, 1000515), [0x86, 0x71]))),
        }),
    };
}
