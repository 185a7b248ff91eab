using Labeling.Common;
using Labeling.Plots;
using Labeling.Results;

namespace Labeling.Evaluation;

/// <summary>Scores of names as a table of peaks, and as a plot of stated probability against the share that is right.</summary>
internal static class NameScoreFiles
{
    public static void WriteTable(string path, IEnumerable<NameScore> scores) => CsvWriter.WriteFile(path, csv =>
    {
        csv.Header("id", "polarity", "mz", "share", "truth", "name", "probability", "right");
        foreach (var verdict in scores.SelectMany(score => score.Verdicts))
        {
            csv.Text(verdict.Id).Text(ResultNames.Of(verdict.Polarity)).Number(verdict.Position).Number(Math.Round(verdict.Share, 6))
                .Text(verdict.Truth).Text(verdict.Name).Number(verdict.Probability).Text(verdict.Right ? "true" : "false").EndRow();
        }
    });

    public static void Plot(string path, IEnumerable<(string Name, NameScore Score)> scores)
    {
        const int FewestNames = 5;
        var lines = scores.Select((set, place) =>
        {
            var bins = set.Score.Calibration.Where(bin => bin.Count >= FewestNames || set.Score.Verdicts.Count < 10 * FewestNames).ToList();
            return new LineSeries($"{set.Name} ({set.Score.Verdicts.Count} peaks)", bins.Select(bin => bin.Stated), bins.Select(bin => bin.Right))
            {
                Color = place,
                Markers = true,
                Lower = [.. bins.Select(bin => Wilson(bin.Right, bin.Count, -1))],
                Upper = [.. bins.Select(bin => Wilson(bin.Right, bin.Count, 1))],
            };
        });
        var ideal = new LineSeries("as stated", [0, 1], [0, 1]) { Color = Series.Grey, Line = LineStyle.Dashed };
        new Chart(new ChartAxis("Stated probability") { Min = 0, Max = 1.02 }, new ChartAxis("Share right, with 95 % interval") { Min = 0, Max = 1.02 }, lines.Prepend(ideal))
            .Save(path, 640, 560);
    }

    /// <summary>One end of Wilson's 95 % interval for a share.</summary>
    private static double Wilson(double share, int count, int side)
    {
        const double Z = 1.96;
        return (share + Z * Z / (2 * count) + side * Z * Math.Sqrt(share * (1 - share) / count + Z * Z / (4.0 * count * count))) / (1 + Z * Z / count);
    }
}
