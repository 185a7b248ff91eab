namespace Labeling.Particles.Tests;

public class RuleTreeTests
{
    private const int A = 0, B = 1, C = 2, D = 3, Unknown = RuleTree.NoType;
    private const float Missing = RuleTree.Missing;

    [Fact]
    public void TheBestOfBothListsIsTheAnswer() => Assert.Equal(B, Decide(positive: [0.8f, 0.9f], negative: [0.8f, 0.9f]));

    [Fact]
    public void TheBestNegativeMatchWinsFromThirdPlaceAmongThePositive() =>
        Assert.Equal(C, Decide(positive: [0.99f, 0.98f, 0.71f], negative: [0.89f, 0.88f, 0.90f]));

    [Fact]
    public void TheSecondNegativeMatchIsTriedWhenTheFirstHasNoPositiveMatch() =>
        Assert.Equal(B, Decide(positive: [0.69f, 0.75f, 0.99f], negative: [0.95f, 0.85f, 0.80f]));

    [Fact]
    public void TheThirdNegativeMatchIsTriedLast() => Assert.Equal(C, Decide(positive: [0.1f, 0.2f, 0.75f], negative: [0.95f, 0.85f, 0.80f]));

    [Fact]
    public void ListsWithNoTypeInCommonGiveUnknown() => Assert.Equal(Unknown, Decide(positive: [0.99f, 0.3f], negative: [0.3f, 0.99f]));

    [Fact]
    public void AnEmptyNegativeListGivesUnknown() => Assert.Equal(Unknown, Decide(positive: [1f], negative: [0.69f]));

    [Fact]
    public void AnEmptyPositiveListGivesUnknown() => Assert.Equal(Unknown, Decide(positive: [0.69f], negative: [1f]));

    [Fact]
    public void AScoreAtTheThresholdIsAMatch() => Assert.Equal(A, Decide(positive: [0.7f], negative: [0.7f]));

    [Theory]
    [InlineData(3, Unknown)]
    [InlineData(4, D)]
    public void TheFourthMatchOfEitherListCountsOnlyInADeeperTree(int depth, int expected)
    {
        float[] fourthBest = [0.95f, 0.9f, 0.85f, 0.8f], onlyMatch = [0.1f, 0.1f, 0.1f, 0.99f];
        Assert.Equal(expected, Decide(fourthBest, onlyMatch, depth));
        Assert.Equal(expected, Decide(onlyMatch, fourthBest, depth));
    }

    [Fact]
    public void ATieGoesToTheEarlierType() => Assert.Equal(A, Decide(positive: [0.8f, 0.9f], negative: [0.9f, 0.9f]));

    [Fact]
    public void ATypeWithOnePolarityTakesNoPlaceInTheLists() => Assert.Equal(B, Decide(positive: [0.99f, 0.8f], negative: [Missing, 0.8f], depth: 1));

    [Fact]
    public void TheRunnerUpIsJudgedByItsWeakerPolarity() => Assert.Equal(C, RuleTree.RunnerUp([0.9f, 0.99f, 0.6f], [0.9f, 0.4f, 0.5f], winner: A));

    [Fact]
    public void AgreesWithThePapersSortedListsOnRandomScores()
    {
        var random = new Random(5);
        for (int round = 0; round < 3000; round++)
        {
            int types = 1 + random.Next(8), depth = 1 + random.Next(4);
            float[] Scores() => [.. Enumerable.Range(0, types).Select(_ => (12 + random.Next(8)) / 20f)];
            IEnumerable<int> Best(float[] scores) => Enumerable.Range(0, types).Where(type => scores[type] >= 0.7f).OrderByDescending(type => scores[type]).Take(depth);
            float[] positive = Scores(), negative = Scores();
            Assert.Equal(Best(negative).FirstOrDefault(Best(positive).Contains, Unknown), Decide(positive, negative, depth));
        }
    }

    private static int Decide(float[] positive, float[] negative, int depth = 3) => RuleTree.BothPolarities(positive, negative, 0.7f, depth);
}
