using Labeling.Engine;

namespace Labeling.Particles.Tests;

public sealed class PolarityPairingTests
{
    [Theory]
    [InlineData("a+ b+ c+ a- b- c-", "a03 b14 c25")]
    [InlineData("a- b- c- c+ a+", "a40 b1 c32")]
    [InlineData("a+ b+ a+ a- b- a-", "a03 b14 a25")]
    [InlineData("a+ b+ b- c+ c- a-", "a0 b12 c34 a5")]
    [InlineData("a+ a+ a+", "a0 a1 a2")]
    public void PolaritiesThatFollowEachOtherArePairedInTheOrderOfTheFirst(string input, string expected) => Assert.Equal(expected, Pair(new(), input));

    [Fact]
    public void OneIdAtTwoTimesIsTwoParticles()
    {
        Spectrum At(string id, Polarity polarity, int day) => new(id, polarity, [23], [1]) { Particle = new(new DateTime(2024, 6, day), null) };
        var particles = ParticleSpectra.Pair([At("a", Polarity.Positive, 1), At("b", Polarity.Positive, 1), At("a", Polarity.Negative, 2), At("b", Polarity.Negative, 1)]);
        Assert.Equal(["a", "b", "a"], particles.Select(particle => particle.Id));
    }

    [Theory]
    [InlineData("a+ b+ c+ d+ a- b- c- d-", 1)]
    [InlineData("a+ b+ c+ d+ e+ f+ g+ h+", 0)]
    public void PartnersBeyondTheLimitStayAloneWithAWarning(string input, int expected)
    {
        List<string> warnings = [];
        Assert.Equal(8, Pair(new(warnings.Add, mostHeld: 70), input).Split(' ').Length);
        Assert.Equal(expected, warnings.Count);
    }

    /// <summary>Each particle as its id and the places of its positive and negative spectra in the input.</summary>
    private static string Pair(PolarityPairing pairing, string input) => string.Join(' ', pairing
        .Pair(input.Split(' ').Select((word, place) => new Spectrum(word[..1], word[1] == '+' ? Polarity.Positive : Polarity.Negative, [place], [1])))
        .Select(particle => $"{particle.Id}{particle.Positive?.Channels[0]}{particle.Negative?.Channels[0]}"));
}
