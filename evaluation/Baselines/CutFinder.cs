namespace Labeling.Evaluation;

/// <summary>The best way to part some rows by one feature.</summary>
/// <param name="Feature">The feature.</param>
/// <param name="Threshold">Halfway between the values on either side.</param>
/// <param name="Below">How many rows lie below it.</param>
/// <param name="Gain">The information gained, in bits a row.</param>
/// <param name="Candidates">How many cuts it was chosen from.</param>
internal readonly record struct Cut(int Feature, double Threshold, int Below, double Gain, int Candidates);

/// <summary>Finds cuts by information gain, in one pass over a feature's sorted values.</summary>
internal sealed class CutFinder(TrainingTable table, int[] classes, int classCount)
{
    /// <summary>A later cut must gain this much more than an earlier one, so that rounding decides nothing.</summary>
    public const double Tie = 1e-6;

    /// <summary>As in C4.5, no cut parts values that lie closer than this.</summary>
    private const double LeastGap = 1e-5;

    private readonly int[] below = new int[classCount], above = new int[classCount];

    public int[] CountClasses(IEnumerable<int> rows)
    {
        int[] counts = new int[classCount];
        foreach (int row in rows)
        {
            counts[classes[row]]++;
        }

        return counts;
    }

    /// <summary>The cut that gains most and leaves <paramref name="leastRows"/> on each side, or null if none gains anything.</summary>
    /// <param name="feature">The feature.</param>
    /// <param name="positive">Its values above 0 in the rows to part, rising.</param>
    /// <param name="counts">The classes of all the rows to part.</param>
    /// <param name="leastRows">1 or more.</param>
    public Cut? Best(int feature, ReadOnlySpan<Observation> positive, int[] counts, int leastRows)
    {
        double[] nLogN = table.CountTimesLog;
        Array.Clear(above);
        foreach (var observation in positive)
        {
            above[classes[observation.Row]]++;
        }

        // Entropies are kept multiplied by their number of rows: n H = n log n - sum of c log c.
        int total = 0;
        double unparted = 0, classTerms = 0;
        for (int c = 0; c < classCount; c++)
        {
            below[c] = counts[c] - above[c];
            total += counts[c];
            unparted -= nLogN[counts[c]];
            classTerms += nLogN[below[c]] + nLogN[above[c]];
        }

        unparted += nLogN[total];
        int left = total - positive.Length, bestLeft = 0, candidates = 0;
        double previous = 0, least = unparted, threshold = 0, tie = Tie * total;
        foreach (var (value, row) in positive)
        {
            if (previous + LeastGap < value && left >= leastRows && total - left >= leastRows)
            {
                candidates++;
                double parted = nLogN[left] + nLogN[total - left] - classTerms;
                if (parted < least - tie)
                {
                    (least, bestLeft, threshold) = (parted, left, (previous + value) / 2);
                }
            }

            int c = classes[row], wasBelow = below[c]++, wasAbove = above[c]--;
            classTerms += nLogN[wasBelow + 1] - nLogN[wasBelow] + nLogN[wasAbove - 1] - nLogN[wasAbove];
            left++;
            previous = value;
        }

        return bestLeft == 0 ? null : new Cut(feature, threshold, bestLeft, (unparted - least) / total, candidates);
    }
}
