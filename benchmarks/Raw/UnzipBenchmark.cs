using System.IO.Compression;
using System.IO.Hashing;

namespace Labeling.Benchmarks;

/// <summary>The least that any reader of particles must do.</summary>
internal sealed class UnzipBenchmark() : Benchmark("unzip", "the seconds to only read and unzip the particles in and below the current folder, on one thread")
{
    /// <summary>Reads each particle's file, and unzips those that are zipped.</summary>
    public static void ReadAll(string folder, bool verify)
    {
        byte[] bytes = new byte[1 << 20], content = new byte[1 << 20];
        foreach (string path in Directory.EnumerateFiles(folder, "*.am?", SearchOption.AllDirectories))
        {
            using var file = File.OpenHandle(path);
            int length = RandomAccess.Read(file, bytes, 0);
            if (path.EndsWith('z'))
            {
                using var archive = new ZipArchive(new MemoryStream(bytes, 0, length));
                using var entry = archive.Entries[0].Open();
                entry.ReadExactly(content, 0, (int)archive.Entries[0].Length);
                if (verify && Crc32.HashToUInt32(content.AsSpan(0, (int)archive.Entries[0].Length)) != archive.Entries[0].Crc32)
                {
                    throw new InvalidOperationException($"{path} is damaged");
                }
            }
        }
    }

    public override void Run() => Console.WriteLine(FormattableString.Invariant($"{Measure.Seconds(() => ReadAll(".", verify: false), runs: 2):F3}"));
}
