using Labeling.Common;

namespace Labeling.Engine;

/// <summary>Finds the labels that a share of a set of spectra have in common ("Cost-based labeling of groups of mass spectra", SIGMOD 2004).</summary>
public static class GroupLabeler
{
    private const int SmallestSample = 8, LargestSample = 100, SampleFraction = 10;

    /// <summary>Finds them. The set should be of one polarity, since ions of the two never share a label.</summary>
    /// <exception cref="ArgumentException">The options name an unknown ion, hold contradictory rules, or do not go together.</exception>
    public static GroupResult Find(SignatureLibrary library, IReadOnlyList<Spectrum> spectra, GroupOptions options)
    {
        if (options.Labeling.MassTolerance is not null)
        {
            throw new ArgumentException("groups are found at unit mass; leave the mass tolerance out");
        }

        var setup = new LabelSetup(library, options.Labeling with { MaxLabels = int.MaxValue, Ranges = false, Names = false, CheckUniqueness = false, Ranking = Ranking.Error });
        var algorithm = options.Algorithm == GroupAlgorithm.Auto ? Cheapest(setup, spectra, options) : options.Algorithm;
        return Run(setup, spectra, options with { Algorithm = algorithm });
    }

    /// <summary>Races the algorithms on a sample. Steps are compared and not times, so the choice is the same on every machine.</summary>
    private static GroupAlgorithm Cheapest(LabelSetup setup, IReadOnlyList<Spectrum> spectra, GroupOptions options)
    {
        Spectrum[] sample = [.. spectra];
        new SeededRandom(spectra.Count).Shuffle<Spectrum>(sample);
        sample = [.. sample.Take(Math.Clamp(spectra.Count / SampleFraction, SmallestSample, LargestSample))];
        var best = GroupAlgorithm.Voting;
        long limit = Math.Max(1, options.WorkLimit / SampleFraction);

        // Where one spectrum of the sample is support enough, generate-and-test has nothing to test and would hide its cost.
        GroupAlgorithm[] runners = options.NeededOf(sample.Length) > 1
            ? [GroupAlgorithm.Voting, GroupAlgorithm.GenerateAndTest, GroupAlgorithm.LabelEach]
            : [GroupAlgorithm.Voting, GroupAlgorithm.LabelEach];
        foreach (var algorithm in runners)
        {
            if (Run(setup, sample, options with { Algorithm = algorithm, WorkLimit = limit }) is { Complete: true } trial && trial.Steps < limit)
            {
                (best, limit) = (algorithm, Math.Max(1, trial.Steps));
            }
        }

        return best;
    }

    private static GroupResult Run(LabelSetup setup, IReadOnlyList<Spectrum> spectra, GroupOptions options)
    {
        int needed = options.NeededOf(spectra.Count);
        var work = new GroupWork(options.WorkLimit, options.Cancellation);
        Spectrum[] filled = [.. spectra.Where(spectrum => !spectrum.IsEmpty)];
        var counts = filled.Length < needed ? [] : options.Algorithm switch
        {
            GroupAlgorithm.Voting => VotingSearch.Run(setup, filled, needed, work),
            GroupAlgorithm.GenerateAndTest => LabelTally.Run(setup, filled, filled.Length - needed + 1, needed, work),
            _ => LabelTally.Run(setup, filled, filled.Length, needed, work),
        };
        var labels = counts.Where(cell => cell.Value >= needed).OrderByDescending(cell => cell.Value).ThenBy(cell => cell.Key)
            .Select(cell => new GroupLabel([.. cell.Key.Ions.Select(ion => new IonLevel(setup.Names[ion.Signature], ion.Level))], cell.Value));
        return new GroupResult(spectra.Count, needed, [.. labels], !work.CutShort, options.Algorithm, work.Steps);
    }
}
