using Labeling.Engine;

namespace Labeling.Generator.Tests;

public sealed class PeakDriftTests
{
    private static readonly Spectrum Peaks = new("s", Polarity.Negative, [1, 35, 37], [10, 100, 50]);

    [Fact]
    public void AnEvenLeakGivesHalfToEachSideAndNothingToChannelZero()
    {
        var drifted = new PeakDrift { Share = 0.2 }.Apply(Peaks, 1, 0);

        Assert.Equal([1, 2, 34, 35, 36, 37, 38], drifted.Channels.ToArray());
        Assert.Equal([9, 1, 10, 80, 15, 40, 5], drifted.Intensities.ToArray().Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void ARandomSplitKeepsTheLeakAndDiffersBetweenSpectra()
    {
        var drift = new PeakDrift { Share = 0.2, RandomSplit = true };
        Spectrum first = drift.Apply(Peaks, 1, 0), second = drift.Apply(Peaks, 1, 1);

        Assert.Equal(160, first.Total, 9);
        Assert.Equal(80, first.Intensities[3], 9);
        Assert.NotEqual(first.Intensities[2], second.Intensities[2]);
        Assert.Equal(first.Intensities[2], drift.Apply(Peaks, 1, 0).Intensities[2]);
    }
}
