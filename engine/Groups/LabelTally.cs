namespace Labeling.Engine;

/// <summary>Generate and test. With every spectrum generating and none left to test, it is labeling each and counting.</summary>
internal static class LabelTally
{
    /// <summary>Counts the labels of the first <paramref name="generating"/> spectra in all of them, dropping those that can no longer reach <paramref name="needed"/>.</summary>
    public static Dictionary<SharedCell, int> Run(LabelSetup setup, Spectrum[] spectra, int generating, int needed, GroupWork work)
    {
        var counts = Generate(setup, spectra.AsSpan(0, generating), work);
        if (generating == spectra.Length)
        {
            return counts;
        }

        using var tester = new BoxTester(setup, work);
        var candidates = counts.Keys.ToList();
        int[] box = new int[setup.Names.Length];
        for (int next = generating; next < spectra.Length && candidates.Count > 0 && work.MayGoOn(); next++)
        {
            if (tester.Open(spectra[next], narrow: false) is var (ions, point))
            {
                var open = ions.Select(ion => ion.Signature).ToHashSet();
                foreach (var cell in candidates.Where(cell => Array.TrueForAll(cell.Ions, ion => open.Contains(ion.Signature))).TakeWhile(_ => work.MayGoOn()))
                {
                    Array.ForEach(cell.Ions, ion => box[ion.Signature] = ion.Level);
                    counts[cell] += tester.Fits(spectra[next], ions, box, point) ? 1 : 0;
                    Array.ForEach(cell.Ions, ion => box[ion.Signature] = 0);
                }
            }

            work.AddLookups(2 * candidates.Count);
            int untested = spectra.Length - next - 1;
            candidates.RemoveAll(cell => counts[cell] + untested < needed);
        }

        return counts;
    }

    private static Dictionary<SharedCell, int> Generate(LabelSetup setup, ReadOnlySpan<Spectrum> spectra, GroupWork work)
    {
        using var workspace = new Workspace(setup);
        Dictionary<SharedCell, int> counts = [];
        for (int next = 0; next < spectra.Length && work.MayGoOn(); next++)
        {
            var result = workspace.Label(spectra[next]);
            work.AddSteps(1 + result.LpCalls + result.Labels.Count);
            work.CutShort |= !result.Complete;
            foreach (var label in result.Labels)
            {
                var cell = new SharedCell([.. label.Levels.Select(ion => (setup.Library.IndexOf(ion.Name), ion.Level))]);
                counts[cell] = counts.GetValueOrDefault(cell) + 1;
            }
        }

        return counts;
    }
}
