using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>Averages the members of one cluster in each polarity, every spectrum scaled to sum 1 so that each counts alike.</summary>
internal sealed class MeanSpectra(ParticleVectors vectors, double power)
{
    private readonly double[] sums = new double[vectors.Columns.Count];
    private readonly int[] counts = new int[2];

    public void Add(SparseRow row)
    {
        // A row holds its positive peaks first.
        int split = 0;
        while (split < row.Columns.Length && vectors.Columns[row.Columns[split]].Polarity == Polarity.Positive)
        {
            split++;
        }

        Add(Polarity.Positive, row.Columns[..split], row.Values[..split]);
        Add(Polarity.Negative, row.Columns[split..], row.Values[split..]);
    }

    /// <summary>How many members have signal in a polarity.</summary>
    public int Count(Polarity polarity) => counts[(int)polarity];

    /// <summary>The mean over the members that have signal in a polarity; null if none has.</summary>
    public Spectrum? Mean(string id, Polarity polarity)
    {
        int[] used = [.. Enumerable.Range(0, sums.Length).Where(column => sums[column] > 0 && vectors.Columns[column].Polarity == polarity)];
        return used.Length == 0
            ? null
            : new Spectrum(id, polarity, [.. used.Select(column => vectors.Columns[column].Channel)], [.. used.Select(column => sums[column] / Count(polarity))]);
    }

    private void Add(Polarity polarity, ReadOnlySpan<int> columns, ReadOnlySpan<float> values)
    {
        double total = 0;
        foreach (float value in values)
        {
            total += Intensity(value);
        }

        if (total > 0)
        {
            counts[(int)polarity]++;
            for (int i = 0; i < columns.Length; i++)
            {
                sums[columns[i]] += Intensity(values[i]) / total;
            }
        }
    }

    private double Intensity(double value) => power switch { 1 => value, 0.5 => value * value, _ => Math.Pow(value, 1 / power) };
}
