using Labeling.Common;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace Labeling.Generator;

/// <summary>The size and noise of <see cref="ThreeWayData"/>. The defaults are the paper's. A value out of range throws <see cref="ArgumentException"/>.</summary>
public sealed record ThreeWayOptions
{
    /// <summary>The number of samples.</summary>
    public int Samples { get; init => field = Checked(value, 2, 200, "the number of samples"); } = 10;

    /// <summary>The scans in each sample.</summary>
    public int Scans { get; init => field = Checked(value, 1, 500, "the number of scans"); } = 50;

    /// <summary>The channels of each scan.</summary>
    public int Channels { get; init => field = Checked(value, 1, 500, "the number of channels"); } = 50;

    /// <summary>The number of components.</summary>
    public int Components { get; init => field = Checked(value, 1, 20, "the number of components"); } = 4;

    /// <summary>The ratio of the signal's sum of squares to that of the noise, in decibels.</summary>
    public double SnrDecibels { get; init => field = Checked(value, -100.0, 300.0, "the signal-to-noise ratio"); }

    /// <summary>Whether each sample has a noise variance of its own, uniform between 0 and about twice the mean.</summary>
    public bool Heteroscedastic { get; init; }

    private static T Checked<T>(T value, T least, T most, string what)
        where T : System.Numerics.INumber<T> =>
        value >= least && value <= most ? value : throw new ArgumentException(Invariant($"{what} is {value}; expected {least} to {most}"));
}

/// <summary>The synthetic data of "Probabilistic PARAFAC2" (Jørgensen and others): X_k = A D_k F' P_k' plus normal noise.</summary>
/// <param name="Noisy">Each sample, one scan after another.</param>
/// <param name="Clean">The same without the noise.</param>
/// <param name="Spectra">The columns of A. They are standard normal, so half of their values are negative.</param>
/// <param name="Amounts">The columns of C: each component's amount in each sample.</param>
public sealed record ThreeWayData(
    IReadOnlyList<ReadOnlyMemory<double>> Noisy, IReadOnlyList<ReadOnlyMemory<double>> Clean, IReadOnlyList<IReadOnlyList<double>> Spectra, IReadOnlyList<IReadOnlyList<double>> Amounts)
{
    /// <summary>The cosine between any two elution profiles.</summary>
    private const double ProfileCosine = 0.4;

    /// <summary>Amounts are drawn again until their cosine with all earlier ones is below this.</summary>
    private const double AmountsCosine = 0.8;

    /// <summary>Draws a data set. One seed gives the same signal at every noise level.</summary>
    public static ThreeWayData Generate(ThreeWayOptions options, int seed)
    {
        int rank = options.Components;
        if (rank > Math.Min(options.Scans, options.Channels))
        {
            throw new ArgumentException($"{rank} components are too many for {options.Scans} scans of {options.Channels} channels");
        }

        var random = new SeededRandom(seed);
        var spectra = Normal(rank, options.Channels);
        var shapes = Matrix<double>.Build.Dense(rank, rank, (p, q) => p == q ? 1 : ProfileCosine).Cholesky().Factor.Transpose();
        var amounts = DrawAmounts(options, random);
        double[][] clean = [.. Enumerable.Range(0, options.Samples).Select(k =>
            (Normal(options.Scans, rank).GramSchmidt().Q * shapes * Matrix<double>.Build.DenseDiagonal(rank, rank, m => amounts[m][k]) * spectra).ToRowMajorArray())];

        double variance = clean.Average(sample => sample.Average(value => value * value)) / Math.Pow(10, options.SnrDecibels / 10);
        double[] levels = [.. clean.Select(_ => options.Heteroscedastic ? 1 - random.NextDouble() : 1)];
        double[] deviations = [.. levels.Select(level => Math.Sqrt(variance * level / levels.Average()))];
        return new ThreeWayData(
            [.. clean.Select((sample, k) => Array.ConvertAll(sample, value => value + deviations[k] * random.NextNormal()))],
            [.. clean],
            spectra.ToRowArrays(),
            [.. amounts.Select(column => column.ToArray())]);

        Matrix<double> Normal(int rows, int columns) => Matrix<double>.Build.Dense(rows, columns, Draw(rows * columns, random.NextNormal));
    }

    private static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    /// <summary>With few samples and many components no draw may meet the limit; the most distinct of a thousand then stands.</summary>
    private static List<Vector<double>> DrawAmounts(ThreeWayOptions options, SeededRandom random)
    {
        var columns = new List<Vector<double>>();
        while (columns.Count < options.Components)
        {
            (Vector<double>? Column, double Cosine) best = (null, double.PositiveInfinity);
            for (int attempt = 0; attempt < 1000 && best.Cosine >= AmountsCosine; attempt++)
            {
                var column = Vector<double>.Build.Dense(Draw(options.Samples, random.NextDouble));
                double cosine = columns.Select(other => other.Normalize(2) * column.Normalize(2)).DefaultIfEmpty().Max();
                best = cosine < best.Cosine ? (column, cosine) : best;
            }

            columns.Add(best.Column!);
        }

        return columns;
    }
}
