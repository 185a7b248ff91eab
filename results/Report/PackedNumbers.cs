namespace Labeling.Results;

/// <summary>Whole numbers of 0 or more at seven bits a byte, low bits first, for the bulk of the report's data.</summary>
internal sealed class PackedNumbers
{
    private readonly List<byte> bytes = [];

    public PackedNumbers Add(long number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            bytes.Add((byte)(number | 0x80));
        }

        bytes.Add((byte)number);
        return this;
    }

    /// <summary>Base 64 with - for +, which JSON for a page would escape.</summary>
    public override string ToString() => Convert.ToBase64String([.. bytes]).Replace('+', '-');
}
