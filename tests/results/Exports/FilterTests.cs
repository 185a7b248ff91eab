using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results.Tests;

public sealed class FilterTests : IDisposable
{
    private readonly Campaign campaign = new();

    public void Dispose() => campaign.Dispose();

    private static ParticleFilter Where(string text) => new() { Conditions = IonCondition.ParseAll(text) };

    private static long[] Selected(StoredRun run, ParticleFilter filter) => [.. run.ReadParticles(filter).Select(particle => particle.Number)];

    [Theory]
    [InlineData("Pb+ present", 0, 2, 7)]
    [InlineData("Pb+ present and Cl- not absent", 0)]
    [InlineData("Pb+=present AND Cl-!=absent", 0)]
    [InlineData("Cl- not absent", 0, 4)]
    [InlineData("Cl- absent", 2)]
    [InlineData("Cl- is minor", 4)]
    [InlineData("K+ uncertain", 6)]
    [InlineData("Na+ present or minor", 2, 4)]
    [InlineData("Na+ > 0.04 and Na+<=0.5", 2)]
    [InlineData("NO3- < 0.5", 0)]
    public void ConditionsSelectParticlesAcrossBothSpectra(string condition, params int[] expected)
    {
        using var run = campaign.OpenKnown();

        Assert.Equal(expected.Select(number => (long)number), Selected(run, Where(condition)));
    }

    [Fact]
    public void APeriodIncludesItsStartButNotItsEndAndSizesIncludeBoth()
    {
        using var run = campaign.OpenKnown();

        Assert.Equal([0, 2], Selected(run, new ParticleFilter { From = Campaign.Noon.AddMinutes(10), Until = Campaign.Noon.AddHours(1) }));
        Assert.Equal([2, 4], Selected(run, new ParticleFilter { MinDiameter = 1, MaxDiameter = 2 }));
        Assert.Equal([2, 3, 4, 5], run.ReadSpectra(new ParticleFilter { MinDiameter = 1, MaxDiameter = 2 }).Select(item => item.Index));
    }

    [Theory]
    [InlineData("Pb+")]
    [InlineData("Pb+ there")]
    [InlineData("Na+ > 0,05")]
    [InlineData("Na+ present or K+ present")]
    [InlineData("")]
    public void AnUnreadableConditionIsRefused(string text) => Assert.Throws<ArgumentException>(() => IonCondition.ParseAll(text));

    [Fact]
    public void ANameMayHoldBlanksAndTheWordAnd() => Assert.Equal(["oil and fat", "K+"], IonCondition.ParseAll("oil and fat not absent and K+ > 1e-2").Select(condition => condition.Ion));

    [Fact]
    public void QuestionsThatTheRunCannotAnswerAreRefused()
    {
        using var run = StoredRun.Open(campaign.Store("run.db", Campaign.Known[7..], options: new LabelOptions { Ions = ["Pb+"] }));

        Assert.Contains("did you mean 'Pb+'", Assert.Throws<ArgumentException>(() => Selected(run, Where("pb+ present"))).Message, StringComparison.Ordinal);
        Assert.Contains("says nothing about 'Na+'", Assert.Throws<ArgumentException>(() => Selected(run, Where("Na+ absent"))).Message, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Selected(run, new ParticleFilter { From = Campaign.Noon }));
        Assert.Throws<InputException>(() => Selected(run, new ParticleFilter { MaxDiameter = 1 }));
        Assert.Throws<ArgumentException>(() => Selected(run, new ParticleFilter { MinDiameter = 2, MaxDiameter = 1 }));
    }
}
