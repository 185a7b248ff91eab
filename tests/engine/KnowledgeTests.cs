using static Labeling.Engine.Tests.Build;

namespace Labeling.Engine.Tests;

public class KnowledgeTests
{
    private static readonly SignatureLibrary Twins = Library("K2Cl+ 113 1", "rival 113 1", "K+ 39 1");

    [Theory]
    [InlineData("K2Cl+ needs K+", "K2Cl+ needs K+")]
    [InlineData("  K2Cl+  NEEDS K+ >= 0,05", "K2Cl+ needs K+ at least 0.05")]
    [InlineData("Fe+ excludes CaO+", "Fe+ excludes CaO+")]
    [InlineData("CaO+/Ca+ <= 2", "CaO+ / Ca+ at most 2")]
    [InlineData("a / b between 1e-7 and 2.5", "a / b between 1E-07 and 2.5")]
    [InlineData("ethyl acetate needs \"m/z \"\"43\"\"\"", "\"ethyl acetate\" needs \"m/z \"\"43\"\"\"")]
    public void ARuleReadsAsTypedAndBackAgain(string typed, string written)
    {
        Assert.Equal(written, IonRule.Parse(typed).ToString());
        Assert.Equal(IonRule.Parse(typed), IonRule.Parse(written));
    }

    [Theory]
    [InlineData("K+ likes Na+")]
    [InlineData("K+ needs K+")]
    [InlineData("K+ / Na+")]
    [InlineData("K+ / Na+ between 2 and 1")]
    [InlineData("K+ needs Na+ at most 2")]
    public void ABadRuleIsRefused(string text) => Assert.StartsWith("bad rule", Assert.Throws<ArgumentException>(() => IonRule.Parse(text)).Message);

    [Fact]
    public void ANeedRulesOutAnIonWhoseCompanionIsMissing()
    {
        Assert.Equal(["rival=2"], Label(Twins, "113 1", Obeying("K2Cl+ needs K+")).Keys());
        Assert.Contains("K+=2 K2Cl+=2", Label(Twins, "39 1 113 1", Obeying("K2Cl+ needs K+")).Keys());
    }

    [Fact]
    public void AnExclusionLeavesOneOrTheOther() => Assert.Equal(["K2Cl+=2", "rival=2"], Label(Twins, "113 1", Obeying("K2Cl+ excludes rival")).Keys());

    [Fact]
    public void ARatioCapsARangeAndCrawlingTakesIt()
    {
        // The slack buys 0.01 more K+, and K2Cl+ may be half of that.
        var result = Label(Twins, "39 20 113 80", Obeying("K2Cl+ / K+ at most 0.5") with { Algorithm = SearchAlgorithm.Crawl });

        Assert.Equal(0.105, result.Ion("K2Cl+").Max!.Value, 1e-8);
    }

    [Fact]
    public void CrawlingRefusesARuleThatBreaksConvexity() => Assert.Contains(
        "'K2Cl+ needs K+'", Assert.Throws<ArgumentException>(() => new Labeler(Twins, Obeying("K2Cl+ needs K+") with { Algorithm = SearchAlgorithm.Crawl })).Message);

    [Theory]
    [InlineData("a needs b;c needs d;b needs c;a excludes c", "a can never occur under 'a needs b' and 'b needs c' and 'a excludes c'")]
    [InlineData("a / b at least 2;c needs d;b / a at least 1", "a can never occur under 'a / b at least 2' and 'b / a at least 1'")]
    public void ContradictoryRulesAreNamedBeforeLabeling(string rules, string expected) => Assert.Contains(
        expected, Assert.Throws<ArgumentException>(() => new Labeler(Library("a 1 1", "b 2 1", "c 3 1", "d 4 1"), Obeying(rules.Split(';')))).Message);

    [Fact]
    public void RulesThatOnlyJustAgreeAreNoContradiction() => Assert.Empty(Obeying("a / b at least 2", "b / a at least 0.5", "a needs b").Knowledge.Contradictions());

    [Fact]
    public void PriorsChangeTheOrderButNotWhatIsProven()
    {
        var byError = Label(Twins, "113 1");
        var byPriors = Label(Twins, "113 1", new LabelOptions { Ranking = Ranking.Priors, Knowledge = new DomainKnowledge([new("rival", 0.6), new("K2Cl+", 0.1)], []) });

        Assert.Equal(("K2Cl+=2", "rival=2"), (byError.Labels[0].Key(), byPriors.Labels[0].Key()));
        Assert.Equal(byError.Keys(), byPriors.Keys());
        Assert.Equal(byError.Ions, byPriors.Ions);
        Assert.Equal([new LikelyIon("rival", "its prior is 0.6 against 0.1 for K2Cl+")], byPriors.Likely);
        Assert.Null(byError.Likely);
    }

    [Fact]
    public void TheReasonNamesThePeakThatSupportsAnIon()
    {
        var result = Label(Library("C3H3+ 39 1", "K+ 39 93 41 7", "Na+ 23 1"), "23 900 39 93 41 7", new LabelOptions { Ranking = Ranking.Parsimony });

        Assert.Equal("K+=1 Na+=2", result.Labels.First(label => label.Error < 1e-9).Key());
        Assert.Equal(result.Labels.Select(label => label.Levels.Count).Order(), result.Labels.Select(label => label.Levels.Count));

        var potassium = Label(Library("C3H3+ 39 1", "K+ 39 93 41 7"), "39 93 41 7", new LabelOptions { Ranking = Ranking.Parsimony, Slack = 0.08 });
        Assert.Equal([new LikelyIon("K+", "m/z 41 supports K+")], potassium.Likely);
    }

    private static LabelOptions Obeying(params string[] rules) => new() { Knowledge = new DomainKnowledge([], rules.Select(IonRule.Parse)) };
}
