using Labeling.Engine;
using Labeling.Generator;

namespace Labeling.Evaluation.Tests;

public class ClassifierTests
{
    private static readonly SyntheticLibrary Small = SyntheticLibrary.Generate(ElementSeeds.Library, new LibraryRecipe { Seeds = 6, Groups = 0, Unknowns = 0, Channels = 20 }, 1);

    /// <summary>With no error in n rows, the limit is the rate at which that has a chance of 0.25.</summary>
    [Theory]
    [InlineData(1, 0.750)]
    [InlineData(6, 0.206)]
    [InlineData(9, 0.143)]
    public void APureLeafIsExpectedToErr(int rows, double rate) => Assert.Equal(rate, DecisionTree.PredictedErrors(rows, 0) / rows, 3);

    [Fact]
    public void TheBestCutIsThatOfAnExhaustiveSearch()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] values = [.. Enumerable.Range(0, 30).Select(_ => Math.Max(0, random.Next(-5, 10)) / 10.0)];
            int[] classes = [.. values.Select(_ => random.Next(3))];
            var table = new TrainingTable([.. values.Select(value => new[] { value })]);
            var finder = new CutFinder(table, classes, 3);
            double[] gains =
            [
                .. from threshold in values.Distinct()
                   let sides = classes.Index().ToLookup(row => values[row.Index] <= threshold, row => row.Item)
                   where sides[true].Count() >= 2 && sides[false].Count() >= 2
                   select Entropy(classes) - sides.Sum(side => side.Count() * Entropy([.. side])) / 30,
            ];

            var cut = finder.Best(0, table.Sorted[0], finder.CountClasses(Enumerable.Range(0, 30)), 2)!.Value;
            Assert.Equal(gains.Max(), cut.Gain, 1e-6);
            Assert.Equal(gains.Length, cut.Candidates);
            Assert.Equal(values.Count(value => value <= cut.Threshold), cut.Below);
        }

        static double Entropy(int[] classes) => -classes.CountBy(c => c).Select(count => (double)count.Value / classes.Length).Sum(p => p * Math.Log2(p));
    }

    [Fact]
    public void ATreeFindsThreeRangesAndIgnoresAStrayRowButAStumpHasOneTest()
    {
        var table = new TrainingTable([.. Enumerable.Range(0, 90).Select(row => new double[] { row * 7 % 11, row })]);
        int[] classes = [.. Enumerable.Range(0, 90).Select(row => row == 10 ? 2 : row / 30)];
        var tree = DecisionTree.Train(table, classes, 3);
        var stump = DecisionTree.TrainStump(table, classes, 3);
        Assert.Equal(Enumerable.Range(0, 90).Select(row => row / 30), table.Rows.Select(tree.Classify));
        Assert.Equal(2, table.Rows.Select(stump.Classify).Distinct().Count());
    }

    [Theory]
    [InlineData(ClassifierKind.DecisionTree)]
    [InlineData(ClassifierKind.NaiveBayes)]
    [InlineData(ClassifierKind.DecisionStump)]
    [InlineData(ClassifierKind.NeuralNetwork)]
    public void EachLearnsWhichOfSixElementsArePresentOnAnyNumberOfThreads(ClassifierKind kind)
    {
        var spectra = Spectra(new SpectrumRecipe { Count = 100, Weights = [1, 1], Noise = 0.02 });
        var one = new CrossValidation(Small.Known, spectra, new BaselineOptions { Classifier = kind, Threads = 1 });
        var three = new CrossValidation(Small.Known, spectra, new BaselineOptions { Classifier = kind, Threads = 3 });
        Assert.InRange(one.Accuracy, 0.98, 1);
        Assert.Equal(one.Results.Select(result => result.Labels[0].Levels), three.Results.Select(result => result.Labels[0].Levels));
    }

    [Fact]
    public void NoSpectrumIsLabeledByAClassifierThatSawIt()
    {
        // The truth is that of other spectra, so only a classifier that saw the answer could beat always saying "absent", which gets 5/6.
        var recipe = new SpectrumRecipe { Count = 100, Weights = [1], Noise = 0.5 };
        var mismatched = Spectra(recipe).Zip(Spectra(recipe with { Name = "other" }), (first, second) => (first.Item1, second.Item2)).ToList();
        Assert.InRange(new CrossValidation(Small.Known, mismatched, new BaselineOptions()).Accuracy, 0.6, 5.0 / 6 + 0.01);
    }

    private static List<(Spectrum, IReadOnlyList<IonQuantity>)> Spectra(SpectrumRecipe recipe) =>
        [.. new SyntheticSet(Small, recipe, 1).Select(spectrum => (spectrum.Measured, spectrum.Known))];
}
