namespace Labeling.Engine;

/// <summary>
/// The signatures and rules of one polarity, looked up by channel, so that a spectrum costs in line with the signatures it
/// touches. The channels that any of them uses are numbered as slots. Immutable and shared by all threads.
/// </summary>
internal sealed class LibraryIndex
{
    private readonly int[] slotOfChannel;
    private readonly (int Signature, double Abundance)[][] bySlot;
    private readonly (int Slot, double Abundance)[][] bySignature;
    private readonly int[][] forced;
    private readonly bool[] isBase;

    public LibraryIndex(SignatureLibrary library, Polarity polarity, IReadOnlyList<IonRule> rules)
    {
        var signatures = library.Signatures;
        var members = new List<int>();
        var users = new SortedDictionary<int, List<(int, double)>>();
        for (int j = 0; j < signatures.Count; j++)
        {
            if (!signatures[j].AppliesTo(polarity))
            {
                continue;
            }

            members.Add(j);
            for (int e = 0; e < signatures[j].Channels.Length; e++)
            {
                if (!users.TryGetValue(signatures[j].Channels[e], out var list))
                {
                    users[signatures[j].Channels[e]] = list = [];
                }

                list.Add((j, signatures[j].Abundances[e]));
            }
        }

        Members = [.. members];
        Channels = [.. users.Keys];
        bySlot = [.. users.Values.Select(list => list.ToArray())];
        slotOfChannel = new int[Channels.Length == 0 ? 0 : Channels[^1] + 1];
        Array.Fill(slotOfChannel, -1);
        for (int slot = 0; slot < Channels.Length; slot++)
        {
            slotOfChannel[Channels[slot]] = slot;
        }

        bySignature = new (int, double)[signatures.Count][];
        isBase = new bool[Channels.Length];
        foreach (int j in Members)
        {
            isBase[slotOfChannel[signatures[j].BaseChannel]] = true;
            bySignature[j] = new (int, double)[signatures[j].Channels.Length];
            for (int e = 0; e < bySignature[j].Length; e++)
            {
                bySignature[j][e] = (slotOfChannel[signatures[j].Channels[e]], signatures[j].Abundances[e]);
            }
        }

        forced = new int[signatures.Count][];
        Rules = rules.Count == 0 ? [] : IndexRules(library, rules);
    }

    /// <summary>The library positions of the signatures that apply, rising.</summary>
    public int[] Members { get; }

    /// <summary>The channel of each slot, rising.</summary>
    public int[] Channels { get; }

    /// <summary>The rules whose two ions both apply.</summary>
    public IndexedRule[] Rules { get; }

    /// <summary>The slot of a channel, or -1 if no signature uses it.</summary>
    public int SlotOf(int channel) => (uint)channel < (uint)slotOfChannel.Length ? slotOfChannel[channel] : -1;

    /// <summary>Whether some signature has its largest peak on a channel.</summary>
    public bool IsBaseChannel(int channel) => SlotOf(channel) is >= 0 and int slot && isBase[slot];

    public ReadOnlySpan<(int Signature, double Abundance)> UsersOf(int slot) => bySlot[slot];

    public ReadOnlySpan<(int Slot, double Abundance)> PeaksOf(int signature) => bySignature[signature];

    public bool IsInRule(int signature) => forced[signature] is not null;

    /// <summary>The ions that a rule may raise above 0 when this one is.</summary>
    public ReadOnlySpan<int> ForcedBy(int signature) => forced[signature];

    private IndexedRule[] IndexRules(SignatureLibrary library, IReadOnlyList<IonRule> rules)
    {
        IndexedRule[] applying =
        [
            .. rules.Select(rule => new IndexedRule(rule, library.IndexOf(rule.First), library.IndexOf(rule.Second)))
                .Where(rule => rule.First >= 0 && rule.Second >= 0 && bySignature[rule.First] is not null && bySignature[rule.Second] is not null),
        ];
        foreach (var (rule, first, second) in applying)
        {
            forced[first] = rule.Kind == RuleKind.Excludes ? forced[first] ?? [] : [.. forced[first] ?? [], second];
            forced[second] = rule.Kind == RuleKind.Ratio ? [.. forced[second] ?? [], first] : forced[second] ?? [];
        }

        return applying;
    }
}
