using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

public sealed class RandomTableTests
{
    private static readonly int Trials = Environment.GetEnvironmentVariable("IONLABEL_TABLES") is { } count ? int.Parse(count, null) : 400;

    /// <summary>Warnings that every reading of such a table would get, and that therefore excuse no wrong one.</summary>
    private static readonly string[] Routine = ["missing value", "row of totals", "that are no spectra", "rows have no m/z"];

    [Fact]
    public void KnownParticlesComeBackExactlyOrWithADoubt()
    {
        using var folder = new TempFolder();
        List<string> doubted = [], silent = [];
        for (int seed = 0; seed < Trials; seed++)
        {
            var table = new RandomTable(seed);
            var expected = table.Particles.SelectMany(particle => particle.Peaks.Select(peak => (particle.Id, peak.Key, peak.Value, particle.Time, particle.Nanometres, particle.Site)));
            var (found, said) = Read(folder.Write("table.csv", table.Text));
            if (!expected.Order().SequenceEqual(found.Order()))
            {
                bool namesDoubt = said.Exists(message => message.Contains("--layout", StringComparison.Ordinal) && !Routine.Any(message.Contains));
                (namesDoubt ? doubted : silent).Add($"seed {seed}: {string.Join('\n', said.Take(2))}\n{string.Join('\n', table.Text.Split('\n').Take(5).Select(line => line[..Math.Min(line.Length, 130)]))}\n{found.Except(expected).FirstOrDefault()}\n");
            }
        }

        Assert.True(silent.Count == 0, $"{silent.Count} are wrong with no word of doubt:\n{string.Join('\n', silent.Take(12))}");
        Assert.True(doubted.Count <= Trials / 100, $"{doubted.Count} are wrong with a warning:\n{string.Join('\n', doubted.Take(12))}");
    }

    private static (List<(string, int, double, DateTime?, double?, string?)> Peaks, List<string> Said) Read(string path)
    {
        try
        {
            var outcome = ReadOutcome.OfFile(path);
            return ([.. outcome.Lists.SelectMany(list => list.Positions.ToArray().Zip(list.Intensities.ToArray()).Where(peak => peak.Second != 0).Select(peak => (
                list.Id, (int)peak.First * (list.Polarity == Polarity.Negative ? -1 : 1), peak.Second, list.Particle?.Time,
                list.Particle?.DiameterMicrometres is { } size ? Math.Round(1000 * size) : (double?)null, list.Particle?.Attributes.GetValueOrDefault("site"))))],
                [.. outcome.Warnings, .. outcome.Skips.Select(skip => skip.Message)]);
        }
        catch (InputException refusal)
        {
            return ([], [refusal.Message]);
        }
    }
}
