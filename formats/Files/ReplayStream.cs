namespace Labeling.Formats;

/// <summary>Gives bytes that were already taken from a stream, then the rest of it, so that a pipe can be looked at before it is read.</summary>
internal sealed class ReplayStream(ReadOnlyMemory<byte> taken, Stream rest, CancellationToken cancellation) : ForwardStream
{
    public long BytesRead { get; private set; }

    public override long Position { get => BytesRead; set => throw new NotSupportedException(); }

    /// <summary>Whether a reader has asked for more than there was.</summary>
    public bool Exhausted { get; private set; }

    /// <summary>Queues bytes to come next, in place of any that wait.</summary>
    public void Insert(ReadOnlyMemory<byte> bytes) => taken = bytes;

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        int count = Math.Min(taken.Length, buffer.Length);
        taken.Span[..count].CopyTo(buffer);
        taken = taken[count..];
        if (count == 0 && !buffer.IsEmpty && !Exhausted)
        {
            count = rest.Read(buffer);
            Exhausted = count == 0;
        }

        BytesRead += count;
        return count;
    }
}
