using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Unpacks one compressed stream, refusing data that is cut off, corrupt or expands past the limit.</summary>
internal abstract class UnpackingStream(ReplayStream packed, string path, string method) : ForwardStream
{
    private readonly Archive? archive = InputTree.ArchiveOf(path);
    private long expanded;
    private bool ended;
    private InputException? fault;

    protected ReplayStream Packed => packed;

    /// <summary>The unpacked content of a file with this head; null if it is not compressed.</summary>
    public static UnpackingStream? Over(ReadOnlySpan<byte> head, Func<ReplayStream> open, string path) => head switch
    {
        [0x1F, 0x8B, 8, ..] => new GunzipStream(open(), path),
        [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, 0x41 or 0x72, 0x59 or 0x45, ..] => new BlockStream(open(), path, isXz: false),
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => new BlockStream(open(), path, isXz: true),
        _ => null,
    };

    public override int Read(Span<byte> buffer)
    {
        if (!ended && !buffer.IsEmpty)
        {
            try
            {
                if (Unpack(buffer) is > 0 and var count)
                {
                    // What lies in an archive counts against the archive's limit too.
                    expanded += count;
                    return Limits.ExpandsTooFar(packed.BytesRead, expanded) || archive?.Spend(count) == false ? throw new InputException(path, null, Limits.ExpansionProblem) : count;
                }

                fault = IsComplete() ? null : new InputException(path, null, $"the {method} data is cut off");
            }
            catch (Exception error) when (error is not (InputException or OperationCanceledException))
            {
                // On damaged data the libraries throw exceptions of many kinds.
                fault = new InputException(path, null, $"the {method} data is {(packed.Exhausted && error is not InvalidDataException ? "cut off" : "corrupt")}", error);
            }

            ended = true;
        }

        return fault is null ? 0 : throw fault;
    }

    protected abstract int Unpack(Span<byte> buffer);

    /// <summary>After the last byte, whether the data ended where it should.</summary>
    protected virtual bool IsComplete() => true;
}
