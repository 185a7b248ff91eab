namespace Labeling.Engine;

/// <summary>
/// Voting DFS: one search tree for the whole group. A box is split further only while enough spectra have a label in it, and a
/// spectrum that has none sits out the subtree. Each spectrum carries a point that fits, which answers most votes with no solve.
/// </summary>
internal sealed class VotingSearch : IDisposable
{
    private readonly LabelSetup setup;
    private readonly GroupWork work;
    private readonly int needed;
    private readonly BoxTester tester;
    private readonly int[] box;
    private readonly Dictionary<SharedCell, int> found = [];

    private VotingSearch(LabelSetup setup, int needed, GroupWork work)
    {
        (this.setup, this.needed, this.work) = (setup, needed, work);
        tester = new BoxTester(setup, work);
        box = [.. setup.Names.Select(_ => BoxTester.Free)];
    }

    public static Dictionary<SharedCell, int> Run(LabelSetup setup, Spectrum[] spectra, int needed, GroupWork work)
    {
        using var search = new VotingSearch(setup, needed, work);
        search.Search(search.Enrol(spectra));
        return search.found;
    }

    public void Dispose() => tester.Dispose();

    private List<Vote> Enrol(Spectrum[] spectra)
    {
        List<Vote> votes = [];
        foreach (var spectrum in spectra.TakeWhile(_ => work.MayGoOn()))
        {
            if (tester.Open(spectrum, narrow: true) is var (ions, point))
            {
                votes.Add(new Vote(new Voter(spectrum, ions, Array.ConvertAll(ions, ion => ion.Signature)), point));
            }
        }

        return votes;
    }

    /// <summary>The tree is as deep as the group has open ions, which may be too deep for recursion.</summary>
    private void Search(List<Vote> everyone)
    {
        // The ions of most spectra divide the group soonest.
        int[] order = [.. everyone.SelectMany(vote => vote.Voter.Signatures).CountBy(signature => signature).OrderByDescending(ion => ion.Value).Select(ion => ion.Key)];
        var path = new Stack<List<Vote>>(everyone.Count >= needed ? [everyone] : []);
        while (path.TryPeek(out var votes) && work.MayGoOn())
        {
            if (path.Count > order.Length)
            {
                found[new SharedCell([.. order.Where(signature => box[signature] > 0).Order().Select(signature => (signature, box[signature]))])] = votes.Count;
                work.AddSteps(1);
                path.Pop();
                continue;
            }

            int split = order[path.Count - 1];
            if (++box[split] == setup.Options.Thresholds.RangeCount)
            {
                box[split] = BoxTester.Free;
                path.Pop();
            }
            else if (Poll(votes, split) is { } yes)
            {
                path.Push(yes);
            }
        }
    }

    /// <summary>Those who still have a label in the box now that one more signature has its range; null if they are too few.</summary>
    private List<Vote>? Poll(List<Vote> votes, int split)
    {
        int level = box[split], mayDecline = votes.Count - needed;
        List<Vote> yes = [], doubtful = [];
        for (int i = 0; i < votes.Count && mayDecline >= 0; i++)
        {
            var (voter, point) = votes[i];
            int at = voter.Signatures.AsSpan().IndexOf(split);
            if (at < 0 ? level > 0 : level < voter.Ions[at].Lowest || level > voter.Ions[at].Highest)
            {
                mayDecline--;
            }
            else
            {
                (at < 0 || tester.IsInRange(point[at], level) ? yes : doubtful).Add(votes[i]);
            }
        }

        work.AddLookups(votes.Count);
        for (int i = 0; i < doubtful.Count && mayDecline >= 0; i++)
        {
            var voter = doubtful[i].Voter;
            double[] point = new double[voter.Ions.Length];
            if (tester.Fits(voter.Spectrum, voter.Ions, box, point))
            {
                yes.Add(new Vote(voter, point));
            }
            else
            {
                mayDecline--;
            }
        }

        return mayDecline >= 0 ? yes : null;
    }

    private sealed record Voter(Spectrum Spectrum, OpenIon[] Ions, int[] Signatures);

    /// <summary>A yes, with the quantities of the voter's open ions that prove it.</summary>
    private readonly record struct Vote(Voter Voter, double[] Point);
}
