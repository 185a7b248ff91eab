namespace Labeling.Decomposition;

/// <summary>
/// Alternating least squares for PARAFAC2 (Kiers, ten Berge and Bro, 1999), with Nesterov's momentum. A step along the momentum is
/// kept only if it lowers the squared error, so that never rises.
/// </summary>
internal sealed class DirectFit
{
    /// <summary>Below this share of the data's sum of squares the error is rounding noise, and the fit is exact.</summary>
    public const double ExactFit = 1e-12;

    private readonly SampleSet data;
    private readonly Matrix gramA, gramF, gramC, system, spectraTarget, shapesTarget, amountsTarget;

    /// <summary>What momentum moves, each with its value one iteration ago. Z is linear in A, so it moves along at no cost.</summary>
    private readonly (Matrix Now, Matrix Before)[] moving;

    private int streak;

    public DirectFit(SampleSet data, Matrix spectra)
    {
        int rank = spectra.Rows;
        this.data = data;
        Factors = new Factors(data, rank);
        Factors.A.CopyFrom(spectra);
        Factors.Project();
        (gramA, gramF, gramC, system) = (new(rank, rank), new(rank, rank), new(rank, rank), new(rank, rank));
        (spectraTarget, shapesTarget, amountsTarget) = (new(rank, data.Channels), new(rank, rank), new(data.Count, rank));
        moving = [.. Factors.Z.Concat([Factors.A, Factors.F, Factors.C]).Select(matrix => (matrix, matrix.Clone()))];
    }

    public Factors Factors { get; }

    public double SquaredError { get; private set; } = double.PositiveInfinity;

    /// <summary>One iteration. Returns the share by which the squared error fell.</summary>
    public double Step()
    {
        double before = SquaredError;
        Advance(streak / (streak + 3.0));
        if (UpdateBases() > before && streak > 0)
        {
            foreach (var (now, saved) in moving)
            {
                now.CopyFrom(saved);
            }

            UpdateBases();
            streak /= 2;
        }
        else
        {
            streak++;
        }

        Factors.ShapesTarget(shapesTarget);
        Factors.F.SetProduct(shapesTarget, Inverse(gramA, gramC));
        gramF.SetColumnDots(Factors.F, Factors.F);
        UpdateAmounts();

        gramC.SetColumnDots(Factors.C, Factors.C);
        Factors.SpectraTarget(spectraTarget);
        Factors.A.SetProduct(Inverse(gramF, gramC), spectraTarget);
        gramA.SetRowDots(Factors.A, Factors.A);
        Factors.Project();
        Factors.Reduce();
        UpdateAmounts();

        SquaredError = Math.Max(data.Entries - amountsTarget.Dot(Factors.C), 0);
        Factors.Rescale(1, 1);
        return SquaredError <= ExactFit * data.Entries ? 0 : Math.Abs(before - SquaredError) / SquaredError;
    }

    private void Advance(double momentum)
    {
        foreach (var (now, before) in moving)
        {
            Span<double> x = now.Values, old = before.Values;
            for (int i = 0; i < x.Length; i++)
            {
                (x[i], old[i]) = (x[i] + momentum * (x[i] - old[i]), x[i]);
            }
        }
    }

    /// <summary>Sets each P_k to its best value and returns the squared error that then holds.</summary>
    private double UpdateBases()
    {
        double cross = 0;
        for (int k = 0; k < data.Count; k++)
        {
            var svd = Factors.DecomposeTarget(k);
            svd.Compose(Factors.P[k]);
            cross += svd.Values.Sum();
        }

        Factors.Reduce();
        gramA.SetRowDots(Factors.A, Factors.A);
        gramF.SetColumnDots(Factors.F, Factors.F);
        gramC.SetColumnDots(Factors.C, Factors.C);
        system.SetHadamard(gramA, gramF);
        return data.Entries - 2 * cross + system.Dot(gramC);
    }

    private void UpdateAmounts()
    {
        Factors.AmountsTarget(amountsTarget);
        Factors.C.SetProduct(amountsTarget, Inverse(gramA, gramF));
    }

    private Matrix Inverse(Matrix first, Matrix second)
    {
        system.SetHadamard(first, second);
        system.Invert();
        return system;
    }
}
