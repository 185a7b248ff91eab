using static Labeling.Engine.Tests.Build;

namespace Labeling.Engine.Tests;

/// <summary>The examples of the paper's section 3.</summary>
public class UniquenessTests
{
    private const string TwoByThree = "s1 2 1|s2 1 1|s3 1 1 2 1";
    private const string OnAnEdge = "s1 1 1|s2 2 1|s3 3 1|s4 1 1 2 1";
    private const string Inside = "s1 1 1|s2 2 1|s3 3 1|s4 1 1 2 1 3 1";

    [Theory]
    [InlineData(TwoByThree, "1 1", true)]
    [InlineData(TwoByThree, "1 3 2 1", false)]
    [InlineData(OnAnEdge, "1 2 3 1", true)]
    [InlineData(OnAnEdge, "2 2 3 1", true)]
    [InlineData(OnAnEdge, "1 2 2 1", false)]
    [InlineData(OnAnEdge, "1 1 2 1 3 5", false)]
    [InlineData(Inside, "1 2 2 1", true)]
    [InlineData(Inside, "1 2 3 1", true)]
    [InlineData(Inside, "2 1 3 1", true)]
    [InlineData(Inside, "1 5 2 1 3 1", false)]
    [InlineData("half 1 1 2 1", "1 1", false)]
    [InlineData("a 1 3 2 1", "1 1 2 1", true)]
    public void ABestFitIsUniqueOrTwoAreShown(string signatures, string peaks, bool unique)
    {
        var library = Library(signatures.Split('|'));
        foreach (var solver in Enum.GetValues<SolverKind>())
        {
            var result = Label(library, peaks, new LabelOptions { CheckUniqueness = true, Solver = solver });

            Assert.Equal(unique, result.Uniqueness!.IsUnique);
            Assert.Equal(unique ? 0 : 2, result.Uniqueness.Solutions.Select(solution => string.Join(' ', solution.Select(ion => (ion.Name, Math.Round(ion.Quantity, 3))))).Distinct().Count());
            Assert.All(result.Uniqueness.Solutions, solution => Assert.Equal(result.BestError!.Value, ErrorOf(library, Spectrum(peaks), solution), 2e-9));
        }
    }

    private static double ErrorOf(SignatureLibrary library, Spectrum spectrum, IReadOnlyList<IonQuantity> solution)
    {
        double[] residual = new double[4];
        for (int i = 0; i < spectrum.Channels.Length; i++)
        {
            residual[spectrum.Channels[i]] = spectrum.Intensities[i] / spectrum.Total;
        }

        foreach (var (name, quantity) in solution)
        {
            var signature = library.Signatures[library.IndexOf(name)];
            for (int i = 0; i < signature.Channels.Length; i++)
            {
                residual[signature.Channels[i]] -= quantity * signature.Abundances[i];
            }
        }

        return residual.Sum(Math.Abs);
    }
}
