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
