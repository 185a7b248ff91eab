namespace Labeling.TestSupport;

/// <summary>What disks and copies do to files.</summary>
internal static class Damage
{
    /// <summary>
    /// Mostly four flipped bits, aimed at bytes that are not zero since a small database is mostly empty. One time in ten it is a
    /// block of zeros, a block written in the wrong place, or a lost end.
    /// </summary>
    public static byte[] Of(byte[] sound, Random random)
    {
        const int Block = 4096;
        byte[] bytes = [.. sound];
        int SomeBlock() => random.Next(bytes.Length / Block) * Block;
        switch (random.Next(30))
        {
            case 0:
                Array.Clear(bytes, SomeBlock(), Block);
                return bytes;
            case 1:
                Array.Copy(sound, SomeBlock(), bytes, SomeBlock(), Block);
                return bytes;
            case 2:
                return bytes[..random.Next(1, bytes.Length)];
        }

        for (int flips = 0; flips < 4;)
        {
            int place = random.Next(bytes.Length);
            if (sound[place] != 0 || random.Next(20) == 0)
            {
                bytes[place] ^= (byte)(1 << random.Next(8));
                flips++;
            }
        }

        return bytes;
    }
}
