namespace Labeling.Common;

/// <summary>A stream whose failures to write name the output, and say in plain words that the disk is full or a limit is reached.</summary>
/// <param name="inner">It is disposed of with this one.</param>
/// <param name="name">What the user calls the output.</param>
internal class OutputStream(Stream inner, string name) : Stream
{
    private readonly Action<ReadOnlySpan<byte>> write = inner.Write;

    public override bool CanRead => false;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public override void Write(ReadOnlySpan<byte> buffer) => Guard(buffer, write);

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write([value]);

    public override void Flush() => Guard(inner, static stream => stream.Flush());

    /// <summary>Some disks report that they are full only when asked to keep what they were given.</summary>
    public void FlushToDisk() => Guard(inner, static stream => ((FileStream)stream).Flush(flushToDisk: true));

    public override long Seek(long offset, SeekOrigin origin)
    {
        Flush();
        return inner.Seek(offset, origin);
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (disposing)
        {
            Guard(inner, static stream => stream.Dispose());
        }
    }

    private void Guard<T>(T value, Action<T> action)
        where T : allows ref struct
    {
        // ENOSPC, EDQUOT on Linux and macOS, and their like on Windows. .NET reports EFBIG as an argument out of range.
        const int NoSpace = 28, LinuxQuota = 122, MacQuota = 69, WindowsFull = unchecked((int)0x80070070);
        try
        {
            action(value);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            string why = error is ArgumentOutOfRangeException ? "it has reached the limit on the size of a file"
                : error.HResult is NoSpace or WindowsFull ? "the disk is full"
                : error.HResult is LinuxQuota or MacQuota ? "the disk quota is used up"
                : error.Message.Split(" : '")[0];
            throw new IOException($"cannot write {name}: {why}", error);
        }
    }
}
