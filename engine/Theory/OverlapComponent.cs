namespace Labeling.Engine;

/// <summary>
/// Signatures that shared channels link together. The library's matrix is block diagonal in its components, so each can be
/// analysed alone.
/// </summary>
internal sealed class OverlapComponent
{
    private OverlapComponent(Signature[] signatures)
    {
        Signatures = signatures;
        int[] channels = [.. signatures.SelectMany(signature => signature.Channels.ToArray()).Distinct().Order()];
        RowCount = channels.Length;
        Columns = Array.ConvertAll(signatures, signature => new SparsePattern(
            Array.ConvertAll(signature.Channels.ToArray(), channel => Array.BinarySearch(channels, channel)), signature.Abundances.ToArray()));
    }

    /// <summary>In library order.</summary>
    public Signature[] Signatures { get; }

    /// <summary>The patterns over rows, which number the channels in use.</summary>
    public SparsePattern[] Columns { get; }

    public int RowCount { get; }

    public static IEnumerable<OverlapComponent> Of(IReadOnlyList<Signature> signatures) =>
        Linked(signatures, signature => signature.Channels.ToArray()).Select(members => new OverlapComponent([.. members]));

    /// <summary>Splits items into the groups that shared keys connect. Groups and their members keep the order of the items.</summary>
    public static IEnumerable<IEnumerable<T>> Linked<T, TKey>(IReadOnlyList<T> items, Func<T, IEnumerable<TKey>> keysOf)
        where TKey : notnull
    {
        int[] parent = [.. Enumerable.Range(0, items.Count)];
        var firstWith = new Dictionary<TKey, int>();
        for (int i = 0; i < items.Count; i++)
        {
            foreach (var key in keysOf(items[i]))
            {
                if (!firstWith.TryAdd(key, i))
                {
                    parent[Root(i)] = Root(firstWith[key]);
                }
            }
        }

        return Enumerable.Range(0, items.Count).GroupBy(Root, i => items[i]);

        int Root(int i)
        {
            while (parent[i] != i)
            {
                i = parent[i] = parent[parent[i]];
            }

            return i;
        }
    }
}

/// <summary>Values at rising indices; at least one.</summary>
internal readonly record struct SparsePattern(int[] Indices, double[] Values)
{
    /// <summary>The length of the stretch from its first index to its last.</summary>
    public int Width => Indices[^1] - Indices[0] + 1;

    /// <summary>That stretch, with its zeros.</summary>
    public double[] ToDense()
    {
        double[] dense = new double[Width];
        for (int i = 0; i < Indices.Length; i++)
        {
            dense[Indices[i] - Indices[0]] = Values[i];
        }

        return dense;
    }
}
