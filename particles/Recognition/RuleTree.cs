namespace Labeling.Particles;

/// <summary>
/// Combines the scores of the two polarities (Riot et al., "DSP-based dual-polarity mass spectrum pattern recognition for
/// bio-detection", 2006, section II). Scores are indexed by type, and ties go to the earlier type.
/// </summary>
internal static class RuleTree
{
    /// <summary>The score of a polarity that the particle or the type lacks.</summary>
    public const float Missing = -1;

    public const int NoType = -1;

    /// <summary>
    /// Walks down the <paramref name="depth"/> best negative matches and returns the first that is also among as many best
    /// positive ones. Only types with both scores take part.
    /// </summary>
    public static int BothPolarities(ReadOnlySpan<float> positive, ReadOnlySpan<float> negative, float threshold, int depth)
    {
        int best = NoType;
        for (int type = 0; type < negative.Length; type++)
        {
            if (negative[type] >= threshold && positive[type] >= threshold && (best == NoType || negative[type] > negative[best])
                && Rank(type, negative, positive) < depth && Rank(type, positive, negative) < depth)
            {
                best = type;
            }
        }

        return best;
    }

    /// <summary>The type with both scores whose mean is highest, if that reaches the threshold.</summary>
    public static int Jointly(ReadOnlySpan<float> positive, ReadOnlySpan<float> negative, float threshold)
    {
        var (best, bestScore) = (NoType, Missing);
        for (int type = 0; type < negative.Length; type++)
        {
            float score = (positive[type] + negative[type]) / 2;
            if (Math.Min(positive[type], negative[type]) != Missing && score >= threshold && score > bestScore)
            {
                (best, bestScore) = (type, score);
            }
        }

        return best;
    }

    /// <summary>The best match among the types that have only one score.</summary>
    public static int OnePolarity(ReadOnlySpan<float> positive, ReadOnlySpan<float> negative, float threshold)
    {
        var (best, bestScore) = (NoType, Missing);
        for (int type = 0; type < negative.Length; type++)
        {
            float score = Math.Max(positive[type], negative[type]);
            if (Math.Min(positive[type], negative[type]) == Missing && score >= threshold && score > bestScore)
            {
                (best, bestScore) = (type, score);
            }
        }

        return best;
    }

    /// <summary>The type, other than <paramref name="winner"/>, whose weaker score is highest and above 0.</summary>
    public static int RunnerUp(ReadOnlySpan<float> positive, ReadOnlySpan<float> negative, int winner)
    {
        var (best, bestScore) = (NoType, 0f);
        for (int type = 0; type < negative.Length; type++)
        {
            float lower = Math.Min(positive[type], negative[type]);
            float score = lower == Missing ? Math.Max(positive[type], negative[type]) : lower;
            if (type != winner && score > bestScore)
            {
                (best, bestScore) = (type, score);
            }
        }

        return best;
    }

    /// <summary>How many types come before this one in the sorted list of one polarity.</summary>
    private static int Rank(int type, ReadOnlySpan<float> scores, ReadOnlySpan<float> otherPolarity)
    {
        int before = 0;
        for (int rival = 0; rival < scores.Length; rival++)
        {
            if (otherPolarity[rival] != Missing && (scores[rival] > scores[type] || (scores[rival] == scores[type] && rival < type)))
            {
                before++;
            }
        }

        return before;
    }
}
