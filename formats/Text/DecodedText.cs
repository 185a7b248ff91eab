namespace Labeling.Formats;

/// <summary>The characters of a <see cref="TextDecoder"/>, for a parser that wants a <see cref="TextReader"/>. A byte-order mark is left out.</summary>
internal sealed class DecodedText(Stream stream) : TextReader
{
    private readonly TextDecoder decoder = new(stream, () => { });
    private readonly char[] block = new char[1 << 14];
    private ReadOnlyMemory<char> waiting;
    private bool begun;

    public override int Read(char[] buffer, int index, int count)
    {
        while (waiting.IsEmpty && decoder.Read(block) is > 0 and var length)
        {
            waiting = begun ? block.AsMemory(0, length) : block.AsMemory(0, length).TrimStart("\uFEFF \t\r\n");
            begun |= !waiting.IsEmpty;
        }

        count = Math.Min(count, waiting.Length);
        waiting.Span[..count].CopyTo(buffer.AsSpan(index));
        waiting = waiting[count..];
        return count;
    }
}
