namespace Labeling.Evaluation;

/// <summary>A decision tree: a leaf, or a test with a tree for each outcome.</summary>
/// <param name="Counts">The training rows that reach it, by class.</param>
/// <param name="Test">Null for a leaf.</param>
internal sealed record TreeNode(int[] Counts, TreeTest? Test = null) : IClassifier
{
    public int RowCount { get; } = Counts.Sum();

    /// <summary>The commonest class; the lowest of them on a tie.</summary>
    public int Majority { get; } = Array.IndexOf(Counts, Counts.Max());

    /// <summary>The training rows that it gets wrong.</summary>
    public int Errors => Test is null ? RowCount - Counts[Majority] : Test.Low.Errors + Test.High.Errors;

    public int Classify(double[] features)
    {
        var node = this;
        while (node.Test is { } test)
        {
            node = features[test.Feature] <= test.Threshold ? test.Low : test.High;
        }

        return node.Majority;
    }
}

/// <summary>Sends a row whose feature is at most the threshold to <paramref name="Low"/>, and any other to <paramref name="High"/>.</summary>
internal sealed record TreeTest(int Feature, double Threshold, TreeNode Low, TreeNode High);
