using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>The wavelet details of all mixtures at one channel and level.</summary>
/// <param name="Channel">Where.</param>
/// <param name="Direction">The details, scaled to unit length.</param>
/// <param name="Strength">Their length, as a share of the longest at that level.</param>
/// <param name="Purity">Near 1 where the neighbours point the same way.</param>
internal sealed record Coefficient(int Channel, double[] Direction, double Strength, double Purity);

/// <summary>
/// f(a) = sum over t of w_t exp(-(1 - (v_t . a)²) / (2 sigma²)), where v_t holds the mixtures' wavelet details at channel t, scaled to
/// unit length. Where one compound alone makes a coefficient, v_t points along that compound's column of the mixing matrix.
/// The paper has one wavelet level and w_t = 1. Here three levels are pooled, and w_t leaves out places where bands overlap.
/// </summary>
internal sealed class ClusteringFunction
{
    private const double WeakestCoefficient = 0.02, LowestPeak = 0.05, SignificantSingularValue = 0.01;

    /// <summary>Coefficients within this many standard deviations of the noise point anywhere, and would raise false peaks.</summary>
    private const double NoiseMultiple = 6;

    /// <summary>How far the neighbours of a coefficient may point elsewhere, in radians, before it loses weight.</summary>
    private const double NeighbourSpread = 0.07;

    /// <summary>The finest level tells close bands apart, and the coarser ones lift broad and weak bands above the noise.</summary>
    private const int LevelsPooled = 3;

    /// <summary>A curve has this cosine with itself one channel on.</summary>
    private const double Smooth = 0.5;

    private const int MostSuggested = 12, MostDimensions = 16, MostPoints = 20_000, MostClimbs = 200, ClimbSteps = 100;

    /// <summary>The v_t as columns, strongest first, in the coordinates of <see cref="basis"/>.</summary>
    private readonly Matrix points;

    /// <summary>Orthonormal rows that span the mixtures. Directions that hold only noise are left out, since they would scatter the clusters.</summary>
    private readonly Matrix basis;

    /// <summary>The w_t.</summary>
    private readonly double[] purities;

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
        SmoothDimensions = Enumerable.Range(0, size).Count(i =>
            TensorPrimitives.Norm<double>(scores[i]) > SignificantSingularValue * lengths[0] && Likeness.Cosine(scores[i][1..], scores[i][..^1]) > Smooth);
        basis = count == 2 ? Matrix.Identity(2) : Matrix.Of(dimensions, count, (i, n) => leading[i, n]);

        var projected = new Matrix(basis.Rows, mixtures.Columns);
        projected.SetProduct(basis, mixtures);
        double noise = Enumerable.Range(0, projected.Rows).Max(i => NoiseLevel(projected[i]));
        var kept = Enumerable.Range(level, LevelsPooled).SelectMany(each => Coefficients(projected, each, noise))
            .OrderByDescending(point => point.Purity * point.Strength).Take(MostPoints).ToArray();
        Points = kept;
        points = Matrix.Of(basis.Rows, kept.Length, (i, j) => kept[j].Direction[i]);
        purities = [.. kept.Select(point => point.Purity)];
        (cosines, weights) = (new(1, kept.Length), new(1, kept.Length));
    }

    /// <summary>The coefficients that stand above the noise.</summary>
    public IReadOnlyList<Coefficient> Points { get; }

    /// <summary>How many singular values are significant.</summary>
    public int Dimensions => dimensions;

    /// <summary>How many of those belong to curves, and not to noise that changes from channel to channel.</summary>
    public int SmoothDimensions { get; }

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

    /// <summary>The coefficients of one level that stand above the noise, with their strength as a share of the strongest.</summary>
    private static IEnumerable<Coefficient> Coefficients(Matrix signals, int level, double noise)
    {
        var details = new Matrix(signals.Rows, signals.Columns);
        for (int i = 0; i < signals.Rows; i++)
        {
            Symlet.Details(signals[i], level).CopyTo(details[i]);
        }

        double[] strengths = [.. Enumerable.Range(0, details.Columns).Select(details.ColumnLength)];
        double strongest = strengths.Max(), least = Math.Clamp(NoiseMultiple * noise, WeakestCoefficient * strongest, strongest / 2) + 1e-9;
        var byChannel = details.Transposed();
        return Enumerable.Range(0, strengths.Length).Where(t => strengths[t] > least).Select(t =>
        {
            double[] direction = byChannel[t].ToArray();
            Matrix.Normalize(direction);
            return new Coefficient(t, direction, strengths[t] / strongest, Purity(byChannel, t, 1 << level, direction));
        });
    }

    /// <summary>
    /// Along a band of one compound the coefficients swing in size and sign but keep their direction. Where bands overlap it turns,
    /// and such coefficients would raise false peaks between the true ones.
    /// </summary>
    private static double Purity(Matrix byChannel, int place, int reach, double[] direction)
    {
        double along = 0, all = 0;
        for (int t = Math.Max(place - reach, 0); t <= Math.Min(place + reach, byChannel.Rows - 1); t++)
        {
            double part = TensorPrimitives.Dot<double>(byChannel[t], direction);
            along += part * part;
            all += TensorPrimitives.SumOfSquares<double>(byChannel[t]);
        }

        return Math.Exp((along / all - 1) / (2 * NeighbourSpread * NeighbourSpread));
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
        TensorPrimitives.Max(terms, -500, terms);
        TensorPrimitives.Exp<double>(terms, terms);
        TensorPrimitives.Multiply<double>(terms, purities, terms);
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
