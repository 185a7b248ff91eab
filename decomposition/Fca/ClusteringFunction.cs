using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>
/// f(a) = sum over t of exp(-(1 - (v_t . a)²) / (2 sigma²)), where v_t holds the mixtures' wavelet details at channel t, scaled to
/// unit length. Where one compound alone makes a coefficient, v_t points along that compound's column of the mixing matrix.
/// </summary>
internal sealed class ClusteringFunction
{
    private const double WeakestCoefficient = 0.02, LowestPeak = 0.1, SignificantSingularValue = 0.01;

    /// <summary>Coefficients within this many standard deviations of the noise point anywhere, and would raise false peaks.</summary>
    private const double NoiseMultiple = 6;

    private const int MostSuggested = 12, MostDimensions = 16, MostPoints = 20_000, MostClimbs = 200, ClimbSteps = 100;

    /// <summary>The v_t as columns, strongest first, in the coordinates of <see cref="basis"/>.</summary>
    private readonly Matrix points;

    /// <summary>Orthonormal rows that span the mixtures. Directions that hold only noise are left out, since they would scatter the clusters.</summary>
    private readonly Matrix basis;

    private readonly Matrix cosines, weights;
    private readonly double[] singularValues;
    private readonly int dimensions;

    public ClusteringFunction(Matrix mixtures, int level)
    {
        int count = mixtures.Rows, size = Math.Min(count, MostDimensions);
        var byChannel = mixtures.Transposed();
        var scores = new Matrix(size, mixtures.Columns);
        var leading = LeadingEigenvectors.Find(size, count, 4, rows =>
        {
            var image = new Matrix(size, count);
            scores.SetProduct(rows, mixtures);
            image.SetProduct(scores, byChannel);
            return image;
        });
        scores.SetProduct(leading, mixtures);
        double[] lengths = [.. Enumerable.Range(0, size).Select(i => TensorPrimitives.Norm<double>(scores[i])).OrderDescending()];
        singularValues = [.. lengths.Select(length => length / lengths[0])];
        dimensions = singularValues.Count(value => value > SignificantSingularValue);
        basis = count == 2 ? Matrix.Identity(2) : Matrix.Of(dimensions, count, (i, n) => leading[i, n]);

        var projected = new Matrix(basis.Rows, mixtures.Columns);
        projected.SetProduct(basis, mixtures);
        double noise = 0;
        for (int i = 0; i < projected.Rows; i++)
        {
            noise = Math.Max(noise, NoiseLevel(projected[i]));
            Symlet.Details(projected[i], level).CopyTo(projected[i]);
        }

        double[] strengths = [.. Enumerable.Range(0, projected.Columns).Select(projected.ColumnLength)];
        double least = Math.Clamp(NoiseMultiple * noise, WeakestCoefficient * strengths.Max(), strengths.Max() / 2) + 1e-9;
        int[] kept = [.. Enumerable.Range(0, strengths.Length).Where(t => strengths[t] > least).OrderByDescending(t => strengths[t]).Take(MostPoints)];
        points = Matrix.Of(basis.Rows, kept.Length, (i, j) => projected[i, kept[j]] / strengths[kept[j]]);
        (cosines, weights) = (new(1, kept.Length), new(1, kept.Length));
    }

    public MixingClusters Evaluate(double dispersion)
    {
        // The grid reaches past both axes, so that a peak on an axis is an interior maximum.
        double[] angles = basis.Columns == 2 ? [.. Enumerable.Range(-10, 921).Select(tenths => tenths / 10.0)] : [];
        double[] values = [.. angles.Select(angle => Height(Matrix.Of(1, 2, (_, n) => Along(angle)[n]), dispersion))];
        var maxima = basis.Columns == 2
            ? Enumerable.Range(1, angles.Length - 2)
                .Where(i => values[i] > values[i - 1] && values[i] >= values[i + 1])
                .Select(i => new ClusterPeak(Along(Math.Clamp(angles[i], 0, 90)), values[i]))
            : Climb(dispersion);
        var ranked = maxima.OrderByDescending(peak => peak.Height).ToList();
        ClusterPeak[] peaks = [.. ranked.Where(peak => peak.Height >= LowestPeak * ranked[0].Height)];
        bool overdetermined = basis.Columns > 2 && dimensions < basis.Columns;
        return new MixingClusters
        {
            SuggestedComponents = Math.Min(overdetermined ? dimensions : Math.Max(peaks.Length, dimensions), MostSuggested),
            Peaks = peaks,
            SingularValues = singularValues,
            AnglesDegrees = angles,
            Values = values,
        };
    }

    /// <summary>The finest details are mostly noise, so their median size gives its standard deviation (Donoho and Johnstone, 1994).</summary>
    private static double NoiseLevel(ReadOnlySpan<double> signal) => Symlet.Details(signal, 1).Select(Math.Abs).Order().ElementAt(signal.Length / 2) / 0.6745;

    private static double[] Along(double degrees) => [double.CosPi(degrees / 180), double.SinPi(degrees / 180)];

    private double Height(Matrix direction, double dispersion)
    {
        double scale = 1 / (2 * dispersion * dispersion);
        var terms = weights.Values.AsSpan();
        cosines.SetProduct(direction, points);
        weights.SetHadamard(cosines, cosines);
        TensorPrimitives.Multiply(terms, scale, terms);
        TensorPrimitives.Subtract(terms, scale, terms);
        TensorPrimitives.Max(terms, -600, terms);
        TensorPrimitives.Exp<double>(terms, terms);
        return TensorPrimitives.Sum<double>(terms);
    }

    /// <summary>With more than two mixtures there is no grid to scan, so the function is climbed from the strongest points by mean shift.</summary>
    private List<ClusterPeak> Climb(double dispersion)
    {
        var found = new List<(Matrix Place, double Height)>();
        for (int start = 0; start < Math.Min(points.Columns, MostClimbs); start++)
        {
            Matrix place = Matrix.Of(1, points.Rows, (_, i) => points[i, start]), next = new(1, points.Rows);
            double height = 0, moved = 1;
            for (int step = 0; step < ClimbSteps && moved > 1e-10; step++)
            {
                height = Height(place, dispersion);
                weights.SetHadamard(weights, cosines);
                next.SetRowDots(weights, points);
                Matrix.Normalize(next.Values);
                moved = 1 - next.Dot(place);
                (place, next) = (next, place);
            }

            if (found.All(other => 1 - Math.Pow(other.Place.Dot(place), 2) > dispersion * dispersion / 4))
            {
                found.Add((place, height));
            }
        }

        return [.. found.Select(peak =>
        {
            var direction = new Matrix(1, basis.Columns);
            direction.SetProduct(peak.Place, basis);
            direction.Scale(direction.Values.Sum() < 0 ? -1 : 1);
            TensorPrimitives.Max(direction.Values, 0, direction.Values);
            Matrix.Normalize(direction.Values);
            return new ClusterPeak(direction.Values, peak.Height);
        })];
    }
}
