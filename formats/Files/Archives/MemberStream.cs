using Microsoft.Win32.SafeHandles;

namespace Labeling.Formats;

/// <summary>A stretch of a file. Any number of them may be read at once.</summary>
internal sealed class MemberStream(SafeFileHandle file, long start, long length) : ForwardStream
{
    public override bool CanSeek => true;

    public override long Length => length;

    public override long Position { get; set => field = value >= 0 ? value : throw new IOException("a position before the start of the file"); }

    public override int Read(Span<byte> buffer)
    {
        int count = Position >= length ? 0 : RandomAccess.Read(file, buffer[..(int)Math.Min(buffer.Length, length - Position)], start + Position);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) => Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };
}
