using System.Numerics.Tensors;
using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>
/// Mixing directions fitted to wavelet coefficients. With as many components as mixtures every cell can be fitted and none predicted,
/// so what is held out here is stretches of channels: the bands of a real compound point the same way in other stretches too.
/// </summary>
/// <param name="points">The coefficients.</param>
/// <param name="dispersion">The width of the clustering function's kernel.</param>
/// <param name="folds">The fold of each stretch.</param>
/// <param name="fold">The one that is left out.</param>
internal sealed class DirectionFit(IReadOnlyList<Coefficient> points, double dispersion, int[] folds, int fold) : IGrowingFit
{
    /// <summary>The channels in a stretch: about the width of a band.</summary>
    public const int Stretch = 16;

    private const int Candidates = 16, ClimbSteps = 40;

    private readonly Coefficient[] seen = [.. points.Where(point => folds[point.Channel / Stretch] != fold)];
    private readonly List<double[]> directions = [], peaks = [];

    public int Count => directions.Count;

    /// <summary>Takes the peak of the clustering function that covers most of what is left. Only peaks count, or every broad cluster would be split.</summary>
    public void Grow(SeededRandom random)
    {
        double[] covered = Array.ConvertAll(seen, Covered), errors = [.. seen.Select((point, i) => point.Purity * (1 - covered[i]))];
        var candidates = Enumerable.Range(0, Candidates).Select(_ => seen.Length == 0 ? points[0] : seen[random.Draw(errors)]).Select(point => Climb(point.Direction));
        directions.Add(candidates.Distinct().MaxBy(direction => seen.Select((point, i) => point.Purity * Math.Max(Kernel(point, direction) - covered[i], 0)).Sum())!);
    }

    /// <summary>A direction is at its peak from the start.</summary>
    public double Iterate() => 0;

    public double[] Errors(bool heldOut)
    {
        var errors = new double[folds.Length];
        foreach (var point in points.Where(point => folds[point.Channel / Stretch] == fold == heldOut))
        {
            errors[point.Channel / Stretch] += point.Purity * (1 - Covered(point));
        }

        return errors;
    }

    /// <summary>In place of a spectrum, how far each coefficient belongs to the direction.</summary>
    public Term[] Terms() => [.. directions.Select(direction => new Term([.. points.Select(point => point.Purity * Kernel(point, direction))], [1]))];

    /// <summary>Mean shift. It ends early on coming close to a peak that was climbed before.</summary>
    private double[] Climb(double[] direction)
    {
        double moved = 1;
        for (int step = 0; step < ClimbSteps && moved > dispersion / 200; step++)
        {
            double[] before = direction;
            if (peaks.Find(peak => 1 - Math.Pow(TensorPrimitives.Dot<double>(peak, before), 2) < dispersion * dispersion / 9) is { } reached)
            {
                return reached;
            }

            direction = Array.ConvertAll(before, value => 1e-30 * value);
            foreach (var point in seen)
            {
                TensorPrimitives.MultiplyAdd(point.Direction, point.Purity * Kernel(point, before) * TensorPrimitives.Dot<double>(point.Direction, before), direction, direction);
            }

            Matrix.Normalize(direction);
            moved = TensorPrimitives.Distance<double>(before, direction);
        }

        peaks.Add(direction);
        return direction;
    }

    private double Covered(Coefficient point) => directions.Select(direction => Kernel(point, direction)).DefaultIfEmpty().Max();

    private double Kernel(Coefficient point, double[] direction) =>
        Math.Exp(Math.Min(Math.Pow(TensorPrimitives.Dot<double>(point.Direction, direction), 2) - 1, 0) / (2 * dispersion * dispersion));
}
