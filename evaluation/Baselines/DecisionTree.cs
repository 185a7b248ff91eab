using System.Buffers;
using MathNet.Numerics.Distributions;

namespace Labeling.Evaluation;

/// <summary>
/// C4.5 for numeric features, with the settings that J48 has by default: Quinlan, "C4.5: Programs for Machine Learning" (1993),
/// with the charge for choosing a threshold from "Improved Use of Continuous Attributes in C4.5" (1996).
/// </summary>
internal sealed class DecisionTree
{
    private const int LeastLeafRows = 2, LargestLeastRows = 25;
    private const double Confidence = 0.25;

    /// <summary>How far a test's gain may fall short of the average and still compete by gain ratio.</summary>
    private const double GainAllowance = 1e-3;

    /// <summary>How many more predicted errors the simpler of two trees may have and still be preferred.</summary>
    private const double ErrorAllowance = 0.1;

    private static readonly double Deviate = Normal.InvCDF(0, 1, 1 - Confidence);

    private readonly TrainingTable table;
    private readonly CutFinder finder;
    private readonly int classCount;

    private DecisionTree(TrainingTable table, int[] classes, int classCount) =>
        (this.table, finder, this.classCount) = (table, new CutFinder(table, classes, classCount), classCount);

    public static TreeNode Train(TrainingTable table, int[] classes, int classCount)
    {
        var tree = new DecisionTree(table, classes, classCount);
        int[] rows = [.. Enumerable.Range(0, classes.Length)];
        return tree.Prune(tree.Grow(rows, Array.ConvertAll(table.Sorted, column => new ArraySegment<Observation>(column))), rows);
    }

    /// <summary>The single test that gains most, with no pruning.</summary>
    public static TreeNode TrainStump(TrainingTable table, int[] classes, int classCount)
    {
        var tree = new DecisionTree(table, classes, classCount);
        int[] rows = [.. Enumerable.Range(0, classes.Length)];
        int[] counts = tree.finder.CountClasses(rows);
        var cuts = table.Sorted.Select((column, feature) => tree.finder.Best(feature, column, counts, 1)).OfType<Cut>().ToList();
        if (cuts.Count == 0)
        {
            return new TreeNode(counts);
        }

        var best = cuts.MaxBy(cut => cut.Gain);
        var (low, high) = tree.Part(rows, best.Feature, best.Threshold);
        return new TreeNode(counts, new TreeTest(best.Feature, best.Threshold, tree.Leaf(low), tree.Leaf(high)));
    }

    /// <summary>The errors to expect of a leaf on new rows: the upper confidence limit of its error rate, times its rows.</summary>
    internal static double PredictedErrors(int rows, int errors)
    {
        if (errors == 0)
        {
            return rows == 0 ? 0 : rows * (1 - Math.Pow(Confidence, 1.0 / rows));
        }

        return rows * Ratio.WilsonLimit((errors + 0.5) / rows, rows, Deviate);
    }

    private static double PredictedErrors(TreeNode node) =>
        node.Test is { } test ? PredictedErrors(test.Low) + PredictedErrors(test.High) : PredictedErrors(node.RowCount, node.Errors);

    /// <summary>Grows the tree of <paramref name="rows"/>, given sorted columns that hold those rows and perhaps others.</summary>
    private TreeNode Grow(int[] rows, ArraySegment<Observation>[] columns)
    {
        var leaf = Leaf(rows);
        if (leaf.Errors == 0 || rows.Length < 2 * LeastLeafRows)
        {
            return leaf;
        }

        var buffer = ArrayPool<Observation>.Shared.Rent(columns.Sum(column => Math.Min(column.Count, rows.Length)) + 1);
        columns = rows.Length == table.Rows.Length ? columns : Restrict(columns, rows, buffer);
        var node = leaf;
        if (Choose(columns, leaf) is { } cut)
        {
            // C4.5 tests against a value that occurs in the training data.
            double threshold = table.Sorted[cut.Feature].LastOrDefault(observation => observation.Value <= cut.Threshold).Value;
            var (low, high) = Part(rows, cut.Feature, threshold);
            node = new TreeNode(leaf.Counts, new TreeTest(cut.Feature, threshold, Grow(low, columns), Grow(high, columns)));
        }

        ArrayPool<Observation>.Shared.Return(buffer);
        return node.Errors < leaf.Errors ? node : leaf;
    }

    private ArraySegment<Observation>[] Restrict(ArraySegment<Observation>[] columns, int[] rows, Observation[] buffer)
    {
        byte[] kept = new byte[table.Rows.Length];
        Array.ForEach(rows, row => kept[row] = 1);
        var restricted = new ArraySegment<Observation>[columns.Length];
        int end = 0;
        for (int feature = 0; feature < columns.Length; feature++)
        {
            int start = end;
            foreach (var observation in columns[feature].AsSpan())
            {
                buffer[end] = observation;
                end += kept[observation.Row];
            }

            restricted[feature] = new ArraySegment<Observation>(buffer, start, end - start);
        }

        return restricted;
    }

    /// <summary>The test with the best gain ratio among those that gain at least the average.</summary>
    private Cut? Choose(ArraySegment<Observation>[] columns, TreeNode leaf)
    {
        int rows = leaf.RowCount;
        int leastRows = Math.Clamp((int)Math.Ceiling(rows / (10.0 * classCount)), LeastLeafRows, LargestLeastRows);
        var useful = new List<Cut>();
        for (int feature = 0; feature < columns.Length; feature++)
        {
            if (finder.Best(feature, columns[feature], leaf.Counts, leastRows) is { } cut
                && cut.Gain - Math.Log2(cut.Candidates) / rows is > CutFinder.Tie and var gain)
            {
                useful.Add(cut with { Gain = gain });
            }
        }

        double[] nLogN = table.CountTimesLog;
        double leastGain = useful.Sum(cut => cut.Gain) / useful.Count - GainAllowance, bestRatio = 0;
        Cut? best = null;
        foreach (var cut in useful.Where(cut => cut.Gain >= leastGain))
        {
            double ratio = cut.Gain * rows / (nLogN[rows] - nLogN[cut.Below] - nLogN[rows - cut.Below]);
            if (ratio > bestRatio + CutFinder.Tie)
            {
                (best, bestRatio) = (cut, ratio);
            }
        }

        return best;
    }

    /// <summary>From the leaves up, replaces a subtree by a leaf or by its larger branch where that predicts no more errors.</summary>
    private TreeNode Prune(TreeNode node, int[] rows)
    {
        if (node.Test is not { } test)
        {
            return node;
        }

        var (low, high) = Part(rows, test.Feature, test.Threshold);
        test = test with { Low = Prune(test.Low, low), High = Prune(test.High, high) };
        var whole = node with { Test = test };
        var leaf = node with { Test = null };
        var raised = Recount(high.Length >= low.Length ? test.High : test.Low, rows);
        double ofWhole = PredictedErrors(whole), ofRaised = PredictedErrors(raised);
        return PredictedErrors(leaf) <= Math.Min(ofWhole, ofRaised) + ErrorAllowance ? leaf
            : ofRaised <= ofWhole + ErrorAllowance ? Prune(raised, rows)
            : whole;
    }

    /// <summary>The same tests with other rows sent through them.</summary>
    private TreeNode Recount(TreeNode node, int[] rows)
    {
        if (node.Test is not { } test)
        {
            return Leaf(rows);
        }

        var (low, high) = Part(rows, test.Feature, test.Threshold);
        return new TreeNode(finder.CountClasses(rows), test with { Low = Recount(test.Low, low), High = Recount(test.High, high) });
    }

    private TreeNode Leaf(int[] rows) => new(finder.CountClasses(rows));

    private (int[] Low, int[] High) Part(int[] rows, int feature, double threshold) =>
        (Array.FindAll(rows, row => table.Rows[row][feature] <= threshold), Array.FindAll(rows, row => table.Rows[row][feature] > threshold));
}
