using CsCheck;

namespace Labeling.Decomposition.Tests;

public sealed class AlgebraTests
{
    private static readonly Gen<(int, int, int)> Shapes = Gen.Select(Gen.Int[1, 9], Gen.Int[1, 9], Gen.Int[1, 21]);

    [Fact]
    public void ProductsAgreeWithMathNet() => Shapes.Sample(
        (rows, inner, columns) =>
        {
            Matrix left = Sketch.Uniform(rows, inner, 1), right = Sketch.Uniform(inner, columns, 2), result = new(rows, columns);
            double[] expected = (left.ToMathNet() * right.ToMathNet()).ToRowMajorArray();
            result.SetProduct(left, right);
            Sketch.AssertClose(expected, result.Values, 1e-12);
            result.SetRowDots(left, right.Transposed());
            Sketch.AssertClose(expected, result.Values, 1e-12);
            result.SetColumnDots(left.Transposed(), right);
            Sketch.AssertClose(expected, result.Values, 1e-12);
        },
        seed: "0N0XIzNsQ0O2",
        threads: 1);

    [Fact]
    public void AProductOfWrongShapesIsRefused() => Assert.Throws<InvalidOperationException>(() => new Matrix(2, 3).SetProduct(new Matrix(2, 4), new Matrix(3, 3)));

    [Theory]
    [InlineData(1, 5, 1)]
    [InlineData(4, 19, 4)]
    [InlineData(5, 5, 5)]
    [InlineData(5, 9, 2)]
    [InlineData(4, 4, 0)]
    public void TheSvdAgreesWithMathNetAndStaysOrthonormalAtAnyRank(int rows, int columns, int rank)
    {
        var svd = new RowSvd(rows, columns);
        for (int seed = 0; seed < 3; seed++)
        {
            Matrix matrix = new(rows, columns), back = new(rows, columns), gram = new(rows, rows);
            matrix.SetProduct(Sketch.Uniform(rows, rank, seed), Sketch.Uniform(rank, columns, seed + 9));
            svd.Decompose(matrix);
            Sketch.AssertClose(matrix.ToMathNet().Svd(false).S, svd.Values.OrderDescending(), 1e-12);
            svd.Compose(back, svd.Values);
            Sketch.AssertClose(matrix.Values, back.Values, 1e-12);
            svd.Compose(back);
            gram.SetRowDots(back, back);
            Sketch.AssertClose(Matrix.Identity(rows).Values, gram.Values, 1e-11);
        }
    }

    [Fact]
    public void TheInverseAndItsDeterminantAgreeWithMathNet()
    {
        var factor = Sketch.Uniform(5, 12, 3).ToMathNet();
        var gram = factor.TransposeAndMultiply(factor);
        var matrix = Matrix.Of(gram);
        Assert.Equal(Math.Log(gram.Determinant()), matrix.Invert(), 1e-10);
        Sketch.AssertClose(gram.Inverse().ToRowMajorArray(), matrix.Values, 1e-10);
    }

    [Fact]
    public void ASingularMatrixGetsAGeneralisedInverse()
    {
        double[] entries = [4, 2, 0, 2, 1, 0, 0, 0, 3];
        var matrix = Matrix.Of(3, 3, (row, column) => entries[3 * row + column]);
        var original = matrix.ToMathNet();
        matrix.Invert();
        Sketch.AssertClose(entries, (original * matrix.ToMathNet() * original).ToRowMajorArray(), 1e-12);
    }

    [Fact]
    public void SubspaceIterationFindsTheLeadingSingularVectors()
    {
        var data = Sketch.Uniform(30, 3, 1).ToMathNet() * Sketch.Uniform(3, 40, 2).ToMathNet() + 0.001 * Sketch.Uniform(30, 40, 3).ToMathNet();
        var found = LeadingEigenvectors.Find(3, 40, 3, rows => Matrix.Of(rows.ToMathNet() * data.Transpose() * data)).ToMathNet();
        var exact = data.Svd().VT;
        Assert.All([0, 1, 2], i => Assert.Equal(1, Math.Abs(found.Row(i) * exact.Row(i)), 1e-6));
    }
}
