namespace Labeling.Decomposition;

/// <summary>The samples of a PARAFAC2 fit, each as scans by channels, divided by their common root mean square.</summary>
internal sealed class SampleSet
{
    public SampleSet(IReadOnlyList<SpectrumSeries> samples)
    {
        SpectrumSeries.RequireOneAxis(samples);
        SpectrumSeries.RequireSignal(samples, positive: false);
        SpectrumSeries.RequireDenseFits(samples);
        if (samples.Count < 2)
        {
            throw new InvalidDataException("there is one sample; PARAFAC2 needs two or more, and PLCA takes a single run");
        }

        if (samples.Index().FirstOrDefault(sample => sample.Item.Count == 0) is (int index, not null))
        {
            throw new InvalidDataException($"sample {index + 1} has no scans; expected at least one");
        }

        (Samples, Axis) = (samples, samples[0].Axis);
        Slices = [.. samples.Select(sample => sample.Entries.ToDense())];
        Entries = Slices.Sum(slice => (double)slice.Values.Length);
        Unit = Math.Sqrt(Slices.Sum(slice => slice.SumOfSquares()) / Entries);
        Array.ForEach(Slices, slice => slice.Scale(1 / Unit));
        Squares = [.. Slices.Select(slice => slice.SumOfSquares())];
    }

    public IReadOnlyList<SpectrumSeries> Samples { get; }

    public bool HasGaps => Samples.Any(sample => sample.Gaps.Count > 0);

    public ChannelAxis Axis { get; }

    /// <summary>X_k transposed.</summary>
    public Matrix[] Slices { get; }

    /// <summary>The sum of squares of each slice.</summary>
    public double[] Squares { get; }

    /// <summary>The number of entries, which after scaling is also the sum of all squares.</summary>
    public double Entries { get; }

    /// <summary>The root mean square that the data were divided by.</summary>
    public double Unit { get; }

    public int Count => Slices.Length;

    public int Channels => Axis.Count;

    public int MaxRank => Math.Min(Channels, Slices.Min(slice => slice.Rows));

    /// <summary>A matrix for each sample with a column for each of its scans.</summary>
    public Matrix[] NewByScan(int rows) => [.. Slices.Select(slice => new Matrix(rows, slice.Rows))];

    /// <summary>The leading eigenvectors of the sum of X_k X_k', as rows.</summary>
    public Matrix LeadingSpectra(int count) => LeadingEigenvectors.Find(count, Channels, 3, rows =>
    {
        var image = new Matrix(count, Channels);
        foreach (var (slice, scores) in Slices.Zip(NewByScan(count)))
        {
            scores.SetRowDots(rows, slice);
            image.AddProduct(scores, slice);
        }

        return image;
    });
}
