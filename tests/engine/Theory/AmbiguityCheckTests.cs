using MathNet.Numerics.LinearAlgebra;

namespace Labeling.Engine.Tests;

public sealed class AmbiguityCheckTests
{
    [Fact]
    public void ThePapersTwoByThreeExampleHasRankTwo()
    {
        var report = Check(Column("s1", 0, 1), Column("s2", 1, 0), Column("s3", 0.5, 0.5));

        Assert.Equal((3, 2, false), (report.Count, report.Rank, report.EveryLabelIsUnique));
        AssertOnlyRelation(report, "s3", ("s1", 0.5), ("s2", 0.5));
    }

    [Fact]
    public void InFigure2AThePointOnAnEdgeIsTiedToThatEdgeAlone()
    {
        var report = Check(Column("s1", 1, 0, 0), Column("s2", 0, 1, 0), Column("s3", 0, 0, 1), Column("s4", 0.7, 0.3, 0));

        Assert.Equal(["s1", "s2", "s4"], Assert.Single(report.Groups).Members);
        AssertOnlyRelation(report, "s4", ("s1", 0.7), ("s2", 0.3));
    }

    [Fact]
    public void InFigure2BThePointInsideIsTiedToAllThreeCorners()
    {
        var report = Check(Column("s1", 1, 0, 0), Column("s2", 0, 1, 0), Column("s3", 0, 0, 1), Column("s4", 0.5, 0.3, 0.2));

        Assert.Equal(["s1", "s2", "s3", "s4"], Assert.Single(report.Groups).Members);
        AssertOnlyRelation(report, "s4", ("s1", 0.5), ("s2", 0.3), ("s3", 0.2));
    }

    [Fact]
    public void OverlappingButIndependentSignaturesLabelUniquely()
    {
        var report = Check(Column("a", 0.9, 0.1, 0), Column("b", 0, 0.9, 0.1), Column("c", 0, 0, 1));

        Assert.True(report.EveryLabelIsUnique);
        Assert.Empty(report.Groups);
        Assert.Empty(report.Near);
    }

    [Fact]
    public void CopiesAreTiedToTheirOriginalAndNearPairsHaveTheirDistance()
    {
        var report = Check(Column("a", 0.9, 0.1), Column("near", 0.89, 0.11), Column("copy", 9, 1));

        Assert.Equal(["a", "copy"], Assert.Single(report.Identical));
        var pair = Assert.Single(report.Near);
        Assert.Equal(("a", "near"), (pair.First, pair.Second));
        Assert.Equal(0.02, pair.Distance, 12);
        AssertOnlyRelation(report, "copy", ("a", 1));
    }

    [Fact]
    public void SignaturesOfOppositePolarityNeverClashButOneWithoutMeetsBoth()
    {
        Signature[] ions = [new("Na+", Polarity.Positive, [23], [1]), new("Na-", Polarity.Negative, [23], [1])];

        Assert.Equal([true, true], AmbiguityCheck.Of(new SignatureLibrary(ions)).Select(report => report.EveryLabelIsUnique));
        Assert.Equal(
            [(Polarity.Positive, 2, 1), (Polarity.Negative, 2, 1)],
            AmbiguityCheck.Of(new SignatureLibrary([.. ions, new("Na", null, [23], [1])])).Select(report => (report.Polarity!.Value, report.Count, report.Rank)));
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-5)]
    [InlineData(1e-3)]
    public void RankIsThatOfAFullSingularValueDecompositionAndRelationsHold(double tolerance)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var library = RandomLibrary(new Random(seed));
            var matrix = Matrix<double>.Build.DenseOfColumnVectors(library.Signatures.Select(VectorOf));
            var report = Assert.Single(AmbiguityCheck.Of(library, new AmbiguityOptions { Tolerance = tolerance }));

            Assert.Equal((seed, matrix.Svd(computeVectors: false).S.Count(value => value > tolerance)), (seed, report.Rank));
            foreach (var relation in report.Groups.SelectMany(group => group.Relations))
            {
                var rest = relation.Terms.Aggregate(
                    matrix.Column(library.IndexOf(relation.Name)), (left, term) => left - term.Coefficient * matrix.Column(library.IndexOf(term.Name)));
                Assert.Equal(rest.L1Norm(), relation.Residual, 1e-12);
                Assert.InRange(relation.Residual, 0, 30 * tolerance);
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(double.NaN)]
    public void AToleranceThatRoundingWouldDrownIsRefused(double tolerance) =>
        Assert.Throws<ArgumentException>(() => new AmbiguityOptions { Tolerance = tolerance });

    /// <summary>Isotope-like patterns with fading tails, and mixtures of them, on fewer or more channels than signatures.</summary>
    private static SignatureLibrary RandomLibrary(Random random)
    {
        var columns = new List<Vector<double>>();
        int span = 3 + random.Next(70);
        for (int count = 2 + random.Next(50); count > 0; count--)
        {
            var column = Vector<double>.Build.Dense(80);
            if (columns.Count > 1 && random.Next(5) == 0)
            {
                column += columns[random.Next(columns.Count)] + (0.1 + 2 * random.NextDouble()) * columns[random.Next(columns.Count)];
            }
            else
            {
                var (start, fading) = (random.Next(span), Math.Pow(10, -2.5 * random.NextDouble()));
                for (int k = random.Next(6); k >= 0; k--)
                {
                    column[start + k] = Math.Pow(fading, k);
                }
            }

            columns.Add(column);
        }

        return new SignatureLibrary(columns.Select((column, i) => Column($"s{i}", [.. column])));
    }

    private static Vector<double> VectorOf(Signature signature) =>
        Vector<double>.Build.DenseOfIndexed(80, signature.Channels.ToArray().Zip(signature.Abundances.ToArray()));

    private static Signature Column(string name, params double[] values) => new(name, null, [.. Enumerable.Range(0, values.Length)], values);

    private static LibraryAmbiguity Check(params Signature[] signatures) => Assert.Single(AmbiguityCheck.Of(new SignatureLibrary(signatures)));

    private static void AssertOnlyRelation(LibraryAmbiguity report, string name, params (string, double)[] terms)
    {
        var relation = Assert.Single(Assert.Single(report.Groups).Relations);
        Assert.Equal(name, relation.Name);
        Assert.Equal(terms, relation.Terms.Select(term => (term.Name, Math.Round(term.Coefficient, 12))));
    }
}
