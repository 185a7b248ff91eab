namespace Labeling.Evaluation;

/// <summary>Naive Bayes with a normal distribution for each class and feature (John and Langley, 1995).</summary>
internal sealed class NaiveBayes : IClassifier
{
    /// <summary>No deviation is taken to be below this share of the feature's mean step between training values.</summary>
    private const double LeastDeviation = 1.0 / 6;

    private readonly double[][] means, inverseDeviations;

    /// <summary>For each class, the logarithm of its prior over the product of its deviations.</summary>
    private readonly double[] offsets;

    public NaiveBayes(TrainingTable table, int[] classes, int classCount)
    {
        int[] counts = new int[classCount];
        Array.ForEach(classes, c => counts[c]++);
        offsets = Array.ConvertAll(counts, count => Math.Log(count));
        means = Array.ConvertAll(counts, _ => new double[table.FeatureCount]);
        inverseDeviations = Array.ConvertAll(counts, _ => new double[table.FeatureCount]);
        for (int feature = 0; feature < table.FeatureCount; feature++)
        {
            var column = table.Sorted[feature];
            double[] sums = new double[classCount], squares = new double[classCount];
            foreach (var (value, row) in column)
            {
                sums[classes[row]] += value;
                squares[classes[row]] += value * value;
            }

            // A feature that was always 0 says nothing, and keeps the inverse deviation 0.
            for (int c = 0; c < classCount && column.Length > 0; c++)
            {
                double mean = sums[c] / Math.Max(1, counts[c]), variance = squares[c] / Math.Max(1, counts[c]) - mean * mean;
                double deviation = Math.Max(Math.Sqrt(Math.Max(0, variance)), LeastDeviation * column[^1].Value / column.Length);
                (means[c][feature], inverseDeviations[c][feature]) = (mean, 1 / deviation);
                offsets[c] -= Math.Log(deviation);
            }
        }
    }

    public int Classify(double[] features) => Enumerable.Range(0, offsets.Length).MaxBy(c =>
    {
        double squares = 0;
        for (int feature = 0; feature < features.Length; feature++)
        {
            double distance = (features[feature] - means[c][feature]) * inverseDeviations[c][feature];
            squares += distance * distance;
        }

        return offsets[c] - squares / 2;
    });
}
