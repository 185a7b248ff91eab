using System.IO.Compression;

namespace Labeling.Formats;

/// <summary>Unpacks gzip.</summary>
internal sealed class GunzipStream(ReplayStream packed, string path) : UnpackingStream(packed, path, "gzip")
{
    private readonly GZipStream gzip = new(packed, CompressionMode.Decompress, leaveOpen: true);

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        base.Dispose(disposing);
    }

    protected override int Unpack(Span<byte> buffer) => gzip.Read(buffer);

    /// <summary>
    /// <see cref="GZipStream"/> takes a cut-off file for a short one, unless a process-wide switch is set. But a further member
    /// unpacks properly only if the one before it was complete.
    /// </summary>
    protected override bool IsComplete()
    {
        if (!Packed.Exhausted)
        {
            return true;
        }

        var mark = "the end"u8;
        using var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(mark);
        }

        Packed.Insert(member.ToArray());
        Span<byte> found = stackalloc byte[mark.Length + 1];
        try
        {
            return found[..gzip.Read(found)].SequenceEqual(mark);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
