using static Labeling.Formats.Tests.ReadOutcome;

namespace Labeling.Formats.Tests.Instruments;

public sealed class IgorAxisTests
{
    private const string Wave = "IGOR\nWAVES/D w\nBEGIN\n7\n9\n8\nEND\n", Matrix = "IGOR\nWAVES/D/N=(3, 2) m\nBEGIN\n7 1\n9 2\n8 3\nEND\n";

    [Theory]
    [InlineData("SetScale/I x 12,16,\"\", w", "in+ 12:7 14:9 16:8")]
    [InlineData("SetScale x 12,18,\"m/z\", w", "in+ 12:7 14:9 16:8")]
    [InlineData("SetScale/P x, 12, 2, W // not w; SetScale", "in+ 12:7 14:9 16:8")]
    [InlineData("SetScale d 0,0,\"V;s\", w; setscale /p x 12,2,\"\", root:run:'w'", "in+ 12:7 14:9 16:8")]
    [InlineData("SetScale/P x -37,1,\"\", w", "in- 37:7 36:9 35:8")]
    [InlineData("SetScale/P x 14,-1,\"\", w", "in+ 14:7 13:9 12:8")]
    public void EveryFormOfSetScaleIsHonoured(string command, string expected) => AssertSilent(expected, $"{Wave}X {command}\n");

    [Fact]
    public void OneScaleMayServeSeveralWaves() => AssertSilent("a+ 12:7 13:9 | b c+ 12:1 13:2", "IGOR\nWAVES a,'b c'\nBEGIN\n7 1\n9 2\nEND\nX SetScale/P x 12,1,\"\", a,'b c'\n");

    [Theory]
    [InlineData("SetScale/P x first,1,\"\", w", "not understood")]
    [InlineData("SetScale/P x 12,0,\"\", w", "not understood")]
    [InlineData("SetScale/P x 12", "not understood")]
    [InlineData("SetScale/P x 12,1,\"\", other", "'other'")]
    [InlineData("SetScale/P x 1,1,\"s\", w", "unit 's'")]
    [InlineData("Display w", "m/z 1, 2, 3")]
    public void AScaleThatIsMissingOrUnclearGetsAWarning(string command, string words)
    {
        var outcome = Of($"{Wave}X {command}\n");
        Assert.Equal("in+ 1:7 2:9 3:8", outcome.Text);
        Assert.Contains(words, outcome.Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("mzList, massSpec", "23 1\n39 5", "in+ 23:1 39:5")]
    [InlineData("s, exactMass", "1 23\n5 39", "in+ 23:1 39:5")]
    [InlineData("mz, s", "-35 2\n23 5", "in+ 23:5 | in- 35:2")]
    [InlineData("mz, negSpec", "35 2", "in- 35:2")]
    [InlineData("pos_mz, a, neg_mz, b", "23 5 35 2", "a+ 23:5 | b- 35:2")]
    [InlineData("mz_pos, mz_neg, s_pos, s_neg", "23 35 5 2", "s_pos+ 23:5 | s_neg- 35:2")]
    public void AWaveOfMassesIsTheAxis(string names, string rows, string expected) => AssertSilent(expected, $"IGOR\nWAVES/D {names}\nBEGIN\n{rows}\nEND\n");

    [Fact]
    public void AWaveThatMayBeAnAxisGetsAWarning() =>
        AssertOneWarning("q+ 1:23 2:39 3:56 | s+ 1:7 2:9 3:8", "wave named mz", "IGOR\nWAVES q s\nBEGIN\n23 7\n39 9\n56 8\nEND\nX SetScale/P x 0,1,\"\", q, s\n");

    [Theory]
    [InlineData("X SetScale/P x 12,1,\"\", m; SetScale/P y 0,1,\"\", m", "in:0+ 12:7 13:9 14:8 | in:1+ 12:1 13:2 14:3")]
    [InlineData("WAVES amus\nBEGIN\n23\n39\nEND", "in:0+ 23:7 39:1 | in:1+ 23:9 39:2 | in:2+ 23:8 39:3")]
    public void AMatrixIsReadAlongTheDimensionThatHasMasses(string more, string expected) => AssertSilent(expected, Matrix + more);

    [Theory]
    [InlineData("")]
    [InlineData("X SetScale/P x 12,1,\"\", m; SetScale/P y 5,1,\"\", m")]
    public void AMatrixOfUnclearOrientationIsSkipped(string more) => AssertOneSkip("", 2, "matrix 'm' is not read", Matrix + more);
}
