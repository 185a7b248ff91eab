using System.IO.Compression;
using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Unpacks gzip, refusing data that is cut off, corrupt or expands past the limit.</summary>
internal sealed class GunzipStream(ReplayStream packed, string path) : ForwardStream
{
    private readonly GZipStream gzip = new(packed, CompressionMode.Decompress, leaveOpen: true);
    private long expanded;
    private bool ended;
    private InputException? fault;

    public override int Read(Span<byte> buffer)
    {
        if (!ended && !buffer.IsEmpty)
        {
            int count = Unpack(buffer);
            if (count > 0)
            {
                expanded += count;
                return Limits.ExpandsTooFar(packed.BytesRead, expanded) ? throw new InputException(path, null, Limits.ExpansionProblem) : count;
            }

            ended = true;
            if (fault is null && packed.Exhausted && !EndedBetweenMembers())
            {
                fault = new InputException(path, null, "the gzip data is cut off");
            }
        }

        return fault is null ? 0 : throw fault;
    }

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        base.Dispose(disposing);
    }

    private int Unpack(Span<byte> buffer)
    {
        try
        {
            return gzip.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            fault = new InputException(path, null, "the gzip data is corrupt", error);
            return 0;
        }
    }

    /// <summary>
    /// <see cref="GZipStream"/> takes a cut-off file for a short one, unless a process-wide switch is set. But a further member
    /// unpacks properly only if the one before it was complete.
    /// </summary>
    private bool EndedBetweenMembers()
    {
        var mark = "the end"u8;
        using var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(mark);
        }

        packed.Insert(member.ToArray());
        Span<byte> found = stackalloc byte[mark.Length + 1];
        bool complete = found[..Unpack(found)].SequenceEqual(mark);
        fault = null;
        return complete;
    }
}
