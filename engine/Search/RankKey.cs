namespace Labeling.Engine;

/// <summary>A label's place in the ranking. Keys add up over blocks, which lets the best labels be found block by block.</summary>
/// <param name="Score">The measure of the chosen ranking, in whole steps, so that rounding noise breaks no tie.</param>
/// <param name="Tie">Decides among equal scores: fewer ions first, then those earlier in the library.</param>
internal readonly record struct RankKey(long Score, long Tie) : IComparable<RankKey>
{
    public static RankKey operator +(RankKey a, RankKey b) => new(a.Score + b.Score, a.Tie + b.Tie);

    public static RankKey operator -(RankKey a, RankKey b) => new(a.Score - b.Score, a.Tie - b.Tie);

    public int CompareTo(RankKey other) => Score != other.Score ? Score.CompareTo(other.Score) : Tie.CompareTo(other.Tie);
}

/// <summary>Turns cells into keys under the chosen ranking.</summary>
internal sealed class RankScale(LabelSetup setup)
{
    /// <summary>Under ranking by priors, this much more error makes a label e times less plausible.</summary>
    public const double ErrorPerNat = 0.004;

    /// <summary>The most steps of the score that error can account for.</summary>
    public const long MostErrorSteps = 1L << 50;

    private const long ParsimonyStep = 2 * MostErrorSteps;

    private readonly long[]? ionScores = setup.Options.Ranking switch
    {
        Ranking.Parsimony => [.. setup.Names.Select(_ => ParsimonyStep)],
        Ranking.Priors => [.. setup.Names.Select(name => (long)(-Math.Log(PriorOf(setup, name)) * ErrorPerNat / Tolerance.Label))],
        _ => null,
    };

    public static double PriorOf(LabelSetup setup, string name) => setup.Options.Knowledge.Priors.GetValueOrDefault(name, DomainKnowledge.DefaultPrior);

    /// <summary>What one ion above range 0 adds to a key. The low bits are a hash, so that different labels hardly ever tie.</summary>
    public RankKey Of(int signature, int level)
    {
        long weight = (signature + 1L) * level, hash = (long)((ulong)(signature * 128L + level) * 0x9E3779B97F4A7C15 >> 48);
        return new RankKey(ionScores?[signature] ?? 0, (1L << 48) + (weight << 22) + hash);
    }
}
