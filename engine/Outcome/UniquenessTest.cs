namespace Labeling.Engine;

/// <summary>
/// Tests whether the best fit is the only one, in polynomial time (the paper's Theorem 3): it is unless some quantity can be
/// pushed up or down with the error held at its least, which takes at most two linear programs for each signature.
/// </summary>
internal static class UniquenessTest
{
    public static Uniqueness Run(LabelSetup setup, Formulation problem, ReadOnlySpan<double> bestFit)
    {
        var distance = setup.Options.Distance;
        double room = distance.Cost(distance.Error(problem.BestCost) + Tolerance.Label) - problem.BestCost;
        if (distance == Distance.Euclidean)
        {
            // Beside a large residual, a square is so flat at its minimum that the label tolerance would admit any fit nearby.
            room = Math.Min(room, 1e-15);
        }

        foreach (var part in problem.Parts)
        {
            double limit = part.Root.Cost + room;
            for (int column = 0; column < part.Block.SignatureCount; column++)
            {
                double quantity = bestFit[part.Block.Signature[column]];
                for (int direction = -1; direction <= 1; direction += 2)
                {
                    double edge = quantity + direction * Tolerance.DistinctQuantity;
                    if (edge > 0 && !part.Root.Refutes(column, edge, limit) && direction * (part.Solver.Extreme(column, direction, limit) - edge) > 0)
                    {
                        return new Uniqueness([Named(setup, bestFit), Named(setup, Replace(bestFit, part))]);
                    }
                }
            }
        }

        return new Uniqueness([]);
    }

    /// <summary>The best fit, with one block's quantities taken from the extreme point just found.</summary>
    private static double[] Replace(ReadOnlySpan<double> bestFit, Part part)
    {
        double[] other = bestFit.ToArray();
        for (int column = 0; column < part.Block.SignatureCount; column++)
        {
            other[part.Block.Signature[column]] = part.Solver.FitAt(1).Point[column];
        }

        return other;
    }

    private static IonQuantity[] Named(LabelSetup setup, ReadOnlySpan<double> quantities) =>
        [.. quantities.ToArray().Select((quantity, signature) => new IonQuantity(setup.Names[signature], quantity)).Where(ion => ion.Quantity > Tolerance.Label)];
}
