namespace Labeling.Engine;

/// <summary>Turns cells into keys under the chosen ranking.</summary>
internal sealed class RankScale(LabelSetup setup)
{
    /// <summary>Under ranking by priors, this much more error makes a label e times less plausible.</summary>
    private const double ErrorPerNat = 0.004;

    /// <summary>The most steps of the score that error can account for.</summary>
    public const long MostErrorSteps = 1L << 50;

    private const long ParsimonyStep = 2 * MostErrorSteps;

    private readonly long[]? ionScores = setup.Options.Ranking switch
    {
        Ranking.Parsimony => [.. setup.Names.Select(_ => ParsimonyStep)],
        Ranking.Priors => PriorScores(setup),
        _ => null,
    };

    public static double PriorOf(LabelSetup setup, string name) => setup.Options.Knowledge.Priors.GetValueOrDefault(name, DomainKnowledge.DefaultPrior);

    /// <summary>What one ion above range 0 adds to a key. The low bits are a hash, so that different labels hardly ever tie.</summary>
    public RankKey Of(int signature, int level)
    {
        const ulong Scramble = 0x9E3779B97F4A7C15;
        ulong mixed = (ulong)(signature * 128L + level) * Scramble;
        long weight = (signature + 1L) * level, hash = (long)((mixed ^ (mixed >> 29)) * Scramble >> 42);
        return new RankKey(ionScores?[signature] ?? 0, (1L << 48) + (weight << 22) + hash);
    }

    /// <summary>
    /// An ion is weighed against the commonest ion on its own channel, which earns a little for being named. If naming any ion
    /// cost something, the first label would split a peak among twins, each in range 0, and name none.
    /// </summary>
    private static long[] PriorScores(LabelSetup setup)
    {
        const double Reward = 0.9, LeastReference = 0.02;
        var signatures = setup.Library.Signatures;
        var commonest = signatures.GroupBy(signature => (signature.BaseChannel, signature.Polarity))
            .ToDictionary(rivals => rivals.Key, rivals => Math.Max(LeastReference, rivals.Max(signature => PriorOf(setup, signature.Name))));
        return [.. signatures.Select(signature =>
            (long)(Math.Log(Reward * commonest[(signature.BaseChannel, signature.Polarity)] / PriorOf(setup, signature.Name)) * ErrorPerNat / Tolerance.Label))];
    }
}
