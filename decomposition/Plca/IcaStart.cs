using System.Numerics;
using System.Numerics.Tensors;
using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>
/// Starts PLCA from independent component analysis (eqs. 9 to 14 of the paper). The paper does not centre the data. The spectra are the
/// columns of the mixing matrix, where eq. 12 prints the unmixing matrix.
/// </summary>
internal sealed class IcaStart
{
    /// <summary>PLCA refines whatever it is given, so a rough subspace starts it as well as an exact one.</summary>
    private const int Passes = 3;

    /// <summary>A direction whose eigenvalue is below this share of the largest holds only rounding noise.</summary>
    private const double LeastEigenvalue = 1e-12;

    /// <summary>z: a row for each source and a column for each scan, with z z' / T the identity.</summary>
    private readonly Matrix whitened;

    /// <summary>diag(lambda)^(1/2) E': a row for each source and a column for each channel.</summary>
    private readonly Matrix loadings;

    private readonly bool asPublished;

    /// <summary>Whitens the data to at most <paramref name="sources"/> dimensions, fewer if their rank is lower.</summary>
    /// <param name="data">Entries above 0.</param>
    /// <param name="sources">One less than the components.</param>
    /// <param name="asPublished">Whether to unmix as the paper does.</param>
    /// <param name="centred">Whether to take the mean scan out first. Otherwise a strong steady background uses up one of the sources.</param>
    public IcaStart(SparseRows data, int sources, bool asPublished, bool centred = false)
    {
        this.asPublished = asPublished;
        int size = Math.Min(SparseProducts.Padded(sources + 1), Math.Min(data.Count, data.Width));
        var basis = LeadingEigenvectors.Find(size, data.Width, Passes, rows => TimesGram(data, rows));

        // The scores' own singular vectors whiten them exactly, however rough the basis is.
        var scores = Scores(data, basis);
        for (int i = 0; centred && i < size; i++)
        {
            TensorPrimitives.Subtract(scores[i], TensorPrimitives.Sum<double>(scores[i]) / data.Count, scores[i]);
        }

        var gram = new Matrix(size, size);
        gram.SetRowDots(scores, scores);
        gram.Scale(1.0 / data.Count);
        var eigen = new RowSvd(size, size);
        eigen.Decompose(gram);
        double least = LeastEigenvalue * eigen.Values.Max();
        int[] kept = [.. Enumerable.Range(0, size).OrderByDescending(i => eigen.Values[i]).Take(sources).Where(i => eigen.Values[i] > least)];

        whitened = new Matrix(kept.Length, data.Count);
        whitened.SetProduct(Matrix.Of(kept.Length, size, (i, j) => eigen.Left[kept[i], j] / Math.Sqrt(eigen.Values[kept[i]])), scores);
        loadings = new Matrix(kept.Length, data.Width);
        loadings.SetProduct(Matrix.Of(kept.Length, size, (i, j) => eigen.Left[kept[i], j] * Math.Sqrt(eigen.Values[kept[i]])), basis);
    }

    /// <summary>Unmixes from the identity, or from a random rotation if one is given, and sets the state from the sources.</summary>
    public void Apply(PlcaIteration state, SeededRandom? rotation)
    {
        int count = whitened.Rows;
        var sources = new Matrix(count, whitened.Columns);
        var unmixing = Unmix(rotation is null ? Matrix.Identity(count) : RandomRotation(count, rotation), sources);

        // Squares tell a burst from the noise about it better than the magnitudes of eq. 14 do.
        if (asPublished)
        {
            TensorPrimitives.Abs<double>(sources.Values, sources.Values);
        }
        else
        {
            sources.SetHadamard(sources, sources);
        }

        var sums = new double[sources.Columns];
        for (int i = 0; i < count; i++)
        {
            TensorPrimitives.Add<double>(sums, sources[i], sums);
        }

        // The transposed inverse of V is (V V')^-1 V.
        Matrix gram = new(count, count), mixing = new(count, count), spectra = new(count, loadings.Columns);
        gram.SetRowDots(unmixing, unmixing);
        gram.Invert();
        mixing.SetProduct(gram, unmixing);
        spectra.SetProduct(mixing, loadings);

        // The first component is flat and takes half of each scan. Those beyond the rank of the data start empty.
        state.Start(
            (t, k) => k == 0 ? sums[t] : k <= count ? sources[k - 1, t] : 0,
            (m, k) => k > 0 && k <= count ? Math.Abs(spectra[k - 1, m]) : 1);
    }

    private static Matrix RandomRotation(int size, SeededRandom random)
    {
        var svd = new RowSvd(size, size);
        svd.Decompose(Matrix.Of(size, size, (_, _) => random.NextNormal()));
        return svd.Right;
    }

    private static Matrix ByChannel(Matrix rows)
    {
        var padded = new Matrix(rows.Columns, SparseProducts.Padded(rows.Rows));
        for (int i = 0; i < rows.Rows; i++)
        {
            for (int m = 0; m < rows.Columns; m++)
            {
                padded[m, i] = rows[i, m];
            }
        }

        return padded;
    }

    private static Matrix TimesGram(SparseRows data, Matrix rows)
    {
        Matrix factor = ByChannel(rows), image = new(factor.Rows, factor.Columns);
        var score = new double[factor.Columns];
        for (int t = 0; t < data.Count; t++)
        {
            SparseProducts.Gather(data[t].Columns, data[t].Values, factor, score);
            SparseProducts.Scatter(data[t].Columns, data[t].Values, score, image);
        }

        return Matrix.Of(rows.Rows, rows.Columns, (i, m) => image[m, i]);
    }

    private static Matrix Scores(SparseRows data, Matrix rows)
    {
        Matrix factor = ByChannel(rows), scores = new(rows.Rows, data.Count);
        var score = new double[factor.Columns];
        for (int t = 0; t < data.Count; t++)
        {
            SparseProducts.Gather(data[t].Columns, data[t].Values, factor, score);
            for (int i = 0; i < rows.Rows; i++)
            {
                scores[i, t] = score[i];
            }
        }

        return scores;
    }

    /// <summary>The natural gradient V += eta (I - tanh(y) y' / T) V of eq. 11. It leaves y = V z in <paramref name="sources"/>.</summary>
    private Matrix Unmix(Matrix unmixing, Matrix sources)
    {
        int count = unmixing.Rows;
        Matrix squashed = new(count, sources.Columns), gradient = new(count, count), change = new(count, count);

        // Ten steps that begin long and shorten do what 200 short ones do. Above 0.5 they oscillate.
        int steps = asPublished ? 200 : 10;
        for (int step = 0; step < steps; step++)
        {
            sources.SetProduct(unmixing, whitened);
            Tanh(sources.Values, squashed.Values);
            gradient.SetRowDots(squashed, sources);
            gradient.Scale(-1.0 / sources.Columns);
            gradient.AddToDiagonal(1);
            change.SetProduct(gradient, unmixing);
            unmixing.AddScaled(change, asPublished ? 0.1 : 0.5 * (1 - 0.75 * step / steps));
        }

        sources.SetProduct(unmixing, whitened);
        return unmixing;
    }

    /// <summary>The rational approximation y (27 + y²) / (27 + 9 y²) on [-3, 3]. It is within 0.03 of tanh, and ICA needs only the shape.</summary>
    private static void Tanh(ReadOnlySpan<double> values, Span<double> result)
    {
        int i = 0;
        Vector<double> limit = new(3), offset = new(27);
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var y = Vector.ClampNative(new Vector<double>(values[i..]), -limit, limit);
            (y * (offset + y * y) / (offset + 9 * y * y)).CopyTo(result[i..]);
        }

        for (; i < values.Length; i++)
        {
            double y = Math.Clamp(values[i], -3, 3);
            result[i] = y * (27 + y * y) / (27 + 9 * y * y);
        }
    }
}
