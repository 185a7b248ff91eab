using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>How a sweep of <see cref="Hals"/> treats the mixing matrix.</summary>
internal enum MixingUpdate
{
    Local,
    Global,
    Fixed,
}

/// <summary>
/// Hierarchical alternating least squares (Cichocki and Phan, 2009) for X = A S with A, S >= 0 and unit columns of A. It lowers
/// J = |X - A S|² / 2 + sparseness sum(S) + smoothness / 4 sum((s(t) - s(t-1))²).
/// </summary>
internal sealed class Hals(Matrix mixtures, Matrix mixing, double sparseness, double smoothness, MixingUpdate update)
{
    private readonly Matrix projections = new(mixing.Rows, mixtures.Columns), targets = new(mixing.Rows, mixtures.Rows), solved = new(mixing.Rows, mixtures.Rows);
    private readonly Matrix gramA = new(mixing.Rows, mixing.Rows), gramS = new(mixing.Rows, mixing.Rows), inverse = new(mixing.Rows, mixing.Rows);
    private readonly double squares = mixtures.SumOfSquares();

    /// <summary>A transposed. It is the matrix that was passed in.</summary>
    public Matrix Mixing => mixing;

    /// <summary>S.</summary>
    public Matrix Spectra { get; } = new(mixing.Rows, mixtures.Columns);

    /// <summary>The first spectra keep these shapes, and only their scale is fitted, without penalties.</summary>
    public IReadOnlyList<KnownSpectrum> Known { get; init; } = [];

    /// <summary>J after the last sweep.</summary>
    public double Objective { get; private set; } = double.PositiveInfinity;

    /// <summary>One sweep. Returns the share by which J changed.</summary>
    public double Step()
    {
        UpdateSpectra();
        targets.SetRowDots(Spectra, mixtures);
        gramS.SetRowDots(Spectra, Spectra);
        if (update != MixingUpdate.Fixed)
        {
            UpdateMixing();
        }

        double before = Objective, roughness = 0;
        for (int m = Known.Count; m < Spectra.Rows && Spectra.Columns > 1; m++)
        {
            roughness += Math.Pow(TensorPrimitives.Distance<double>(Spectra[m][1..], Spectra[m][..^1]), 2);
        }

        gramA.SetRowDots(mixing, mixing);
        Objective = (squares + gramA.Dot(gramS)) / 2 - mixing.Dot(targets) + sparseness * TensorPrimitives.Sum<double>(Spectra.Values.AsSpan(Known.Count * Spectra.Columns)) + smoothness / 4 * roughness;
        return Math.Abs(before - Objective) / Math.Max(Objective, 1e-9 * squares);
    }

    /// <summary>Takes what the other components explain off a right-hand side.</summary>
    private static void SubtractOthers(Span<double> target, int own, Matrix gram, Matrix rows)
    {
        for (int n = 0; n < rows.Rows; n++)
        {
            if (n != own)
            {
                TensorPrimitives.MultiplyAdd(rows[n], -gram[own, n], target, target);
            }
        }
    }

    private void UpdateSpectra()
    {
        projections.SetProduct(mixing, mixtures);
        gramA.SetRowDots(mixing, mixing);
        for (int m = 0; m < Spectra.Rows; m++)
        {
            Span<double> u = projections[m], s = Spectra[m];
            SubtractOthers(u, m, gramA, Spectra);
            if (m < Known.Count)
            {
                double[] shape = Known[m].Values;
                TensorPrimitives.Multiply(shape, Math.Max(TensorPrimitives.Dot<double>(u, shape), 0) / TensorPrimitives.SumOfSquares<double>(shape), s);
                continue;
            }

            // Each channel is drawn towards the mean of its neighbours; an end is its own missing neighbour.
            TensorPrimitives.MultiplyAdd(s[..^1], smoothness / 2, u[1..], u[1..]);
            TensorPrimitives.MultiplyAdd(s[1..], smoothness / 2, u[..^1], u[..^1]);
            u[0] += smoothness / 2 * s[0];
            u[^1] += smoothness / 2 * s[^1];
            TensorPrimitives.Subtract(u, sparseness, u);
            TensorPrimitives.Multiply(u, 1 / (1 + smoothness), u);
            TensorPrimitives.Max(u, 0, s);
        }
    }

    private void UpdateMixing()
    {
        solved.CopyFrom(targets);
        if (update == MixingUpdate.Global)
        {
            inverse.CopyFrom(gramS);
            inverse.AddToDiagonal(1e-9);
            inverse.Invert();
            solved.SetProduct(inverse, targets);
        }

        for (int m = 0; m < mixing.Rows; m++)
        {
            if (update == MixingUpdate.Local)
            {
                SubtractOthers(solved[m], m, gramS, mixing);
            }

            TensorPrimitives.Max(solved[m], 0, solved[m]);
            if (Matrix.Normalize(solved[m]) > 1e-100)
            {
                solved[m].CopyTo(mixing[m]);
            }
        }
    }
}
