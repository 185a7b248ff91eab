namespace Labeling.Engine;

/// <summary>
/// Chooses well-separated columns as a basis and expresses the others in it: QR by modified Gram-Schmidt with column pivoting
/// (Businger and Golub, 1965). Each column is kept only over the rows where it is not negligible, so a step touches only the
/// pivot's neighbours in m/z.
/// </summary>
internal sealed class PivotedBasis
{
    /// <summary>Rounding error, for columns whose entries sum to 1.</summary>
    private const double Negligible = 1e-15;

    private readonly List<Residual> basis = [];
    private readonly List<Residual> others;

    public PivotedBasis(IEnumerable<(int Id, SparsePattern Column)> columns, int rank, CancellationToken cancellation)
    {
        others = [.. columns.Select(each => new Residual(each.Id, each.Column))];
        while (basis.Count < rank && others.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var pivot = Longest();
            others.Remove(pivot);
            pivot.Trim();
            foreach (var other in others)
            {
                other.ProjectOut(pivot, basis.Count);
            }

            basis.Add(pivot);
        }
    }

    /// <summary>Each column outside the basis, with its least-squares coefficients of size <paramref name="least"/> or more.</summary>
    public IEnumerable<(int Id, List<(int Id, double Coefficient)> Terms)> Dependents(double least)
    {
        double[] left = new double[basis.Count];
        foreach (var column in others)
        {
            Array.Clear(left);
            column.Projections.ForEach(projection => left[projection.Step] = projection.Size);
            var terms = new List<(int, double)>();
            for (int step = basis.Count - 1; step >= 0; step--)
            {
                if (Math.Abs(left[step]) <= Negligible)
                {
                    continue;
                }

                double coefficient = left[step] / basis[step].Norm;
                foreach (var (earlier, size) in basis[step].Projections)
                {
                    left[earlier] -= coefficient * size;
                }

                if (Math.Abs(coefficient) >= least)
                {
                    terms.Add((basis[step].Id, coefficient));
                }
            }

            yield return (column.Id, terms);
        }
    }

    /// <summary>Among lengths that differ only by rounding, the earliest column wins.</summary>
    private Residual Longest()
    {
        var longest = others[0];
        foreach (var other in others)
        {
            longest = other.Norm > longest.Norm * (1 + 1e-9) ? other : longest;
        }

        return longest;
    }

    /// <summary>What the basis so far leaves of a column.</summary>
    private sealed class Residual
    {
        private double[] values;
        private int start;

        public Residual(int id, SparsePattern column)
        {
            (Id, start, values) = (id, column.Indices[0], column.ToDense());
            Norm = Math.Sqrt(VectorLoops.Dot(values, values));
        }

        public int Id { get; }

        public double Norm { get; private set; }

        /// <summary>Its column of R, above the diagonal.</summary>
        public List<(int Step, double Size)> Projections { get; } = [];

        private int End => start + values.Length;

        public void ProjectOut(Residual pivot, int step)
        {
            int from = Math.Max(start, pivot.start), length = Math.Min(End, pivot.End) - from;
            if (length <= 0)
            {
                return;
            }

            double size = VectorLoops.Dot(values.AsSpan(from - start, length), pivot.values.AsSpan(from - pivot.start, length)) / pivot.Norm;
            if (Math.Abs(size) > Negligible)
            {
                Projections.Add((step, size));
                Subtract(size / pivot.Norm, pivot);
                Norm = Math.Sqrt(VectorLoops.Dot(values, values));
            }
        }

        public void Trim()
        {
            var (from, length) = Significant(1 / Norm);
            (start, values) = (start + from, values.AsSpan(from, length).ToArray());
        }

        private void Subtract(double factor, Residual pivot)
        {
            var (skip, length) = pivot.Significant(factor);
            if (length == 0)
            {
                return;
            }

            int from = pivot.start + skip;
            if (from < start || from + length > End)
            {
                int newStart = Math.Min(start, from);
                double[] grown = new double[Math.Max(End, from + length) - newStart];
                values.CopyTo(grown, start - newStart);
                (start, values) = (newStart, grown);
            }

            VectorLoops.AddMultiple(-factor, pivot.values.AsSpan(skip, length), values.AsSpan(from - start));
        }

        /// <summary>The stretch outside which this multiple of the values is negligible.</summary>
        private (int From, int Length) Significant(double factor)
        {
            double least = Negligible / Math.Abs(factor);
            int from = Array.FindIndex(values, value => Math.Abs(value) > least);
            return from < 0 ? (0, 0) : (from, Array.FindLastIndex(values, value => Math.Abs(value) > least) - from + 1);
        }
    }
}
