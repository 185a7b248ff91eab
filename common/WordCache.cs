using System.Runtime.CompilerServices;

namespace Labeling.Common;

/// <summary>
/// Remembers what was made of each word. Results name the same few ions by the same strings, hundreds of times a particle,
/// so words are told apart by reference. Those read from a file are new all the time, so a full cache starts again.
/// </summary>
internal sealed class WordCache<T>(Func<string, T> make)
{
    private const int MostSlots = 1 << 17;

    private (string? Word, T Value)[] slots = new (string?, T)[4096];
    private int count;

    public T this[string word]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var all = slots;
            for (int at = RuntimeHelpers.GetHashCode(word); ; at++)
            {
                ref var slot = ref all[at & (all.Length - 1)];
                if (ReferenceEquals(slot.Word, word))
                {
                    return slot.Value;
                }

                if (slot.Word is null)
                {
                    return Add(ref slot, word);
                }
            }
        }
    }

    private T Add(ref (string? Word, T Value) slot, string word)
    {
        var value = make(word);
        slot = (word, value);
        if (++count > slots.Length / 8)
        {
            (slots, count) = (new (string?, T)[Math.Min(4 * slots.Length, MostSlots)], 0);
        }

        return value;
    }
}
