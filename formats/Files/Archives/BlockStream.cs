using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace Labeling.Formats;

/// <summary>Unpacks bzip2 or xz. Either may be several streams end to end, as parallel packers write them.</summary>
internal sealed class BlockStream(ReplayStream packed, string path, bool isXz) : UnpackingStream(packed, path, isXz ? "xz" : "bzip2")
{
    private readonly BufferedStream buffered = new(packed);
    private Stream? current;

    protected override void Dispose(bool disposing)
    {
        current?.Dispose();
        buffered.Dispose();
        base.Dispose(disposing);
    }

    protected override int Unpack(Span<byte> buffer)
    {
        while (true)
        {
            if (current?.Read(buffer) is > 0 and var count)
            {
                return count;
            }

            int first;
            do
            {
                first = buffered.ReadByte();
            }
            while (first == 0);
            if (first < 0)
            {
                return 0;
            }

            current?.Dispose();
            var rest = new ReplayStream(new[] { (byte)first }, buffered, default);
            current = isXz ? new XZStream(rest) : BZip2Stream.Create(rest, CompressionMode.Decompress, decompressConcatenated: true);
        }
    }
}
