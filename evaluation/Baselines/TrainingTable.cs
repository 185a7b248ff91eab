namespace Labeling.Evaluation;

/// <summary>A feature's value in one row of a <see cref="TrainingTable"/>.</summary>
internal readonly record struct Observation(double Value, int Row);

/// <summary>
/// Training spectra as rows of features, none of them negative. Every signature's classifier learns from the same rows, so what
/// does not depend on the classes is worked out here once.
/// </summary>
internal sealed class TrainingTable
{
    private readonly Lazy<float[][]> scaledRows;

    public TrainingTable(double[][] rows)
    {
        Rows = rows;
        Sorted = new Observation[rows[0].Length][];
        for (int feature = 0; feature < Sorted.Length; feature++)
        {
            int[] order = [.. Enumerable.Range(0, rows.Length).Where(row => rows[row][feature] > 0)];
            double[] values = Array.ConvertAll(order, row => rows[row][feature]);
            Array.Sort(values, order);
            Sorted[feature] = [.. values.Zip(order, (value, row) => new Observation(value, row))];
        }

        CountTimesLog = [.. Enumerable.Range(0, rows.Length + 1).Select(count => count == 0 ? 0 : count * Math.Log2(count))];
        Largest = Sorted.Max(column => column.Length == 0 ? 0 : column[^1].Value);
        scaledRows = new Lazy<float[][]>(() => Array.ConvertAll(rows, Scale));
    }

    public double[][] Rows { get; }

    public int FeatureCount => Sorted.Length;

    /// <summary>For each feature, its values above 0 in rising order. Spectra are mostly zeros, which are counted and never visited.</summary>
    public Observation[][] Sorted { get; }

    /// <summary>n log2 n for every count of rows, which turns an entropy into a few look-ups.</summary>
    public double[] CountTimesLog { get; }

    public float[][] ScaledRows => scaledRows.Value;

    private double Largest { get; }

    /// <summary>Brings features to about 0 to 1. One scale serves all, since a scale for each would blow up the channels that hold only noise.</summary>
    public float[] Scale(double[] features) => Array.ConvertAll(features, value => Largest > 0 ? (float)(value / Largest) : 0);
}
