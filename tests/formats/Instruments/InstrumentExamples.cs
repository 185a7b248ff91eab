using System.IO.Compression;
using System.Text;

namespace Labeling.Formats.Tests.Instruments;

/// <summary>Small instrument files, laid out byte by byte here and not by the product's writer.</summary>
internal static class InstrumentExamples
{
    /// <summary>Under this calibration, sample 300 is m/z 9 for cations and 16 for anions.</summary>
    public const string Cal = "0.01\n0\n0.01\n1\n";

    public const int Samples = 600;

    /// <summary>One peak of height 100 for each polarity, at sample 300, on a baseline of 10.</summary>
    public static byte[] Tsi(int version = 770, float diameter = 0.5f, int delay = 3000)
    {
        int header = version < 768 ? 892 : 728, width = version % 2 == 0 && version != 768 ? 2 : 1;
        byte[] bytes = new byte[header + 2 * Samples * width];
        Put(bytes, 0, BitConverter.GetBytes((ushort)version));
        Put(bytes, 2, BitConverter.GetBytes(Samples));
        Put(bytes, 10, BitConverter.GetBytes(delay));
        Put(bytes, 18, BitConverter.GetBytes(diameter));
        Put(bytes, version < 768 ? 48 : 44, BitConverter.GetBytes(1_091_651_953));
        for (int i = 0; i < 2 * Samples; i++)
        {
            bytes[header + i * width] = (byte)(i % Samples == 300 ? 110 : 10);
        }

        return version < 768 ? Put(bytes, 52, "08/04/04 15:39:13"u8.ToArray()) : bytes;
    }

    /// <summary>The same peak, for one polarity.</summary>
    public static byte[] Prather(bool positive, float speed = 400)
    {
        byte[] bytes = new byte[1165 + 2 * Samples + 2];
        Put(bytes, 0, BitConverter.GetBytes((short)160));
        Put(bytes, 2, BitConverter.GetBytes((short)Samples));
        Put(bytes, 8, BitConverter.GetBytes((short)3000));
        Put(bytes, 10, BitConverter.GetBytes(speed));
        Put(bytes, 30, " 5-DEC-1915 12:23:53"u8.ToArray());
        bytes[18] = (byte)(positive ? 0 : 1);
        for (int i = 0; i < Samples; i++)
        {
            bytes[1165 + 2 * i] = (byte)(i == 300 ? 110 : 10);
        }

        return bytes;
    }

    public static byte[] Zip(byte[] content, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var entry = archive.CreateEntry("particle", level);
            entry.LastWriteTime = new DateTimeOffset(2004, 8, 4, 0, 0, 0, TimeSpan.Zero);
            using var stream = entry.Open();
            stream.Write(content);
        }

        return bytes.ToArray();
    }

    public static byte[] Put(byte[] bytes, int offset, byte[] value)
    {
        value.CopyTo(bytes, offset);
        return bytes;
    }

    /// <summary>Writes a TSI set whose particles are called p1, p2 and so on, and returns its folder.</summary>
    public static string TsiSet(TempFolder temp, string folder, int particles, string? cal = Cal)
    {
        string name = Path.GetFileName(folder);
        var set = new StringBuilder();
        for (int i = 1; i <= particles; i++)
        {
            temp.Write($"{folder}/p{i}.amz", Zip(Tsi()));
            set.Append(null, $"{i},{name}\\p{i}.amz,3000,1,0.001,08/04/2004 15:{i / 60:D2}:{i % 60:D2}\r\n");
        }

        temp.Write($"{folder}/{name}.set", set.ToString());
        temp.Write($"{folder}/{name}.par", $"[ATOFMS PARFile]\r\nDatasetName={name}\r\n");
        if (cal is not null)
        {
            temp.Write($"{folder}/mass.cal", cal);
        }

        return temp.PathOf(folder);
    }

    /// <summary>Writes a Prather set called a. Each particle has the files that its letters name, whatever the <c>.pol</c> file says.</summary>
    public static string PratherSet(TempFolder temp, string? pol, params string[] particles)
    {
        for (int i = 1; i <= particles.Length; i++)
        {
            foreach (char polarity in particles[i - 1])
            {
                temp.Write($"a/a15120512235{i}-000{i}-x{polarity}.ams", Prather(polarity == 'p'));
            }
        }

        temp.Write("a/a.set", string.Concat(particles.Select((_, i) => $"{i + 1}, 3000, 400.00, 0.0000, 05-DEC-2015 13:00:0{i + 1}, -2, -2, -2, -2\n")));
        temp.Write("a/a.cal", Cal);
        if (pol is not null)
        {
            temp.Write("a/a.pol", pol);
        }

        return temp.PathOf("a");
    }
}
