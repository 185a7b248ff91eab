namespace Labeling.Common;

/// <summary>Keeps a sample of a stream in which every item has the same chance (Vitter's algorithm R).</summary>
internal sealed class Reservoir<T>(int size, SeededRandom random)
{
    private readonly List<T> items = [];
    private long offered;

    public IReadOnlyList<T> Items => items;

    public void Offer(T item)
    {
        offered++;
        if (items.Count < size)
        {
            items.Add(item);
        }
        else if (random.NextDouble() * offered is var place && place < size)
        {
            items[(int)place] = item;
        }
    }
}
