namespace Labeling.Engine.Tests;

public sealed class GroupLabelerTests
{
    private static readonly SignatureLibrary Rivals = Build.Library("Na 23 1", "K 39 93 41 7", "C3H3 39 97 40 3", "Ca 40 97 44 3", "C3H5 41 97 42 3", "Fe 54 6 56 94", "CaO 56 1");

    public static TheoryData<GroupAlgorithm> Algorithms => [.. Enum.GetValues<GroupAlgorithm>()];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void ThreeOfTenMeetASupportOfThreeTenthsWithEmptySpectraCounted(GroupAlgorithm algorithm)
    {
        Spectrum[] spectra = [.. Enumerable.Repeat("", 2).Concat(Enumerable.Repeat("99 1", 5)).Concat(Enumerable.Repeat("23 1", 3)).Select(peaks => Build.Spectrum(peaks))];
        var options = new GroupOptions { Support = 0.3, Algorithm = algorithm, Labeling = new LabelOptions { ErrorBound = 0.01 } };

        Assert.Equal(["Na=2 x3"], Keys(GroupLabeler.Find(Rivals, spectra, options)));
        Assert.Equal(["Na=2 x3"], Keys(GroupLabeler.Find(Rivals, spectra, options with { Support = 0.1 + 0.2 })));
        Assert.Empty(GroupLabeler.Find(Rivals, spectra, options with { Support = 0.3001 }).Labels);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void AQuantityOnAThresholdCountsInBothRanges(GroupAlgorithm algorithm)
    {
        Spectrum[] spectra = [Build.Spectrum("1 8 2 92"), Build.Spectrum("1 5 2 95"), Build.Spectrum("1 12 2 88")];
        var options = new GroupOptions { Support = 0.6, Algorithm = algorithm, Labeling = new LabelOptions { ErrorBound = 0 } };

        Assert.Equal(["A=1 B=2 x2", "B=2 x2"], Keys(GroupLabeler.Find(Build.Library("A 1 1", "B 2 1"), spectra, options)));
    }

    [Theory]
    [InlineData("default")]
    [InlineData("fixed bound")]
    [InlineData("partial")]
    [InlineData("plain")]
    [InlineData("euclidean")]
    [InlineData("drift")]
    [InlineData("rules")]
    public void EveryAlgorithmEqualsLabelingEachSpectrumAndCounting(string problem)
    {
        var labeling = problem switch
        {
            "fixed bound" => new LabelOptions { ErrorBound = 0.03 },
            "partial" => new LabelOptions { Ions = ["K", "Fe"] },
            "plain" => new LabelOptions { Solver = SolverKind.Plain },
            "euclidean" => new LabelOptions { Distance = Distance.Euclidean },
            "drift" => new LabelOptions { DriftCost = LabelOptions.UsualDriftCost },
            "rules" => new LabelOptions { Knowledge = new DomainKnowledge([], [IonRule.Excludes("Fe", "CaO"), IonRule.Needs("CaO", "Ca")]) },
            _ => new LabelOptions(),
        };
        AssertAllAgree(Rivals, Mixtures(20), labeling, 1, 3, 6);
    }

    [SharedDataFact]
    public void TheAlgorithmsAgreeOnRealSpectra() =>
        AssertAllAgree(Build.SharedLibrary("pion-sigs.txt"), [.. Build.SharedSpectra("spc_positive.txt").Take(1200)], new LabelOptions(), 12, 60);

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void AWorkLimitLosesLabelsButInventsNone(GroupAlgorithm algorithm)
    {
        var options = new GroupOptions { Support = 0.1, Algorithm = algorithm };
        var whole = GroupLabeler.Find(Rivals, Mixtures(40), options);

        var part = GroupLabeler.Find(Rivals, Mixtures(40), options with { Algorithm = whole.Algorithm, WorkLimit = whole.Steps * 3 / 4 });

        Assert.True(whole.Complete);
        Assert.False(part.Complete);
        Assert.NotEmpty(part.Labels);
        Assert.All(part.Labels, label => Assert.InRange(label.Count, part.Needed, whole.Labels.Single(other => other.Levels.SequenceEqual(label.Levels)).Count));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1.01)]
    [InlineData(double.NaN)]
    public void ASupportThatIsNoShareIsRefused(double support) => Assert.Throws<ArgumentException>(() => new GroupOptions { Support = support });

    private static void AssertAllAgree(SignatureLibrary library, Spectrum[] spectra, LabelOptions labeling, params int[] needs)
    {
        using var labeler = new Labeler(library, labeling with { MaxLabels = int.MaxValue, Ranges = false });
        var counts = spectra.SelectMany(spectrum => labeler.Label(spectrum).Keys()).CountBy(key => key).ToList();
        Assert.Contains(counts, label => label.Value >= needs[1]);
        foreach (int needed in needs)
        {
            string[] expected = [.. counts.Where(label => label.Value >= needed).Select(label => $"{label.Key} x{label.Value}").Order(StringComparer.Ordinal)];
            foreach (var algorithm in Enum.GetValues<GroupAlgorithm>())
            {
                var result = GroupLabeler.Find(library, spectra, new GroupOptions { Support = (double)needed / spectra.Length, Algorithm = algorithm, Labeling = labeling });
                Assert.Equal(expected, Keys(result));
                Assert.True(result.Complete);
            }
        }
    }

    private static Spectrum[] Mixtures(int count)
    {
        var random = new Random(5);
        int[] channels = [23, 39, 40, 41, 54, 56], tallest = [40, 100, 12, 8, 3, 40];
        return [.. Enumerable.Range(0, count).Select(_ => new Spectrum("s", Polarity.Positive, channels, Array.ConvertAll(tallest, top => (double)random.Next(top / 3, top))))];
    }

    private static string[] Keys(GroupResult result) =>
        [.. result.Labels.Select(label => $"{Build.Key(label.Levels.Select(ion => (ion.Name, ion.Level)))} x{label.Count}").Order(StringComparer.Ordinal)];
}
