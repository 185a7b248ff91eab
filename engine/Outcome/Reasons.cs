using static System.FormattableString;

namespace Labeling.Engine;

/// <summary>Says why the first label holds an ion that is not proven.</summary>
internal static class Reasons
{
    /// <summary>A smaller change in the error is no evidence.</summary>
    private const double LeastEvidence = 1e-4;

    public static LikelyIon[] For(LabelSetup setup, IndependentBlocks blocks, Label first, IonResult[] ions) =>
    [
        .. ions.Where(ion => ion.Presence == Presence.Uncertain && Holds(first, ion.Name)).Select(ion =>
        {
            int signature = setup.Library.IndexOf(ion.Name);
            var rivals = ions.Where(other => other.Presence == Presence.Uncertain && !Holds(first, other.Name))
                .Select(other => setup.Library.Signatures[setup.Library.IndexOf(other.Name)])
                .Where(other => other.Channels.Contains(setup.Library.Signatures[signature].BaseChannel) && Overlap(other, setup.Library.Signatures[signature]) > 0.25)
                .Select(other => other.Name)
                .ToList();
            string?[] reasons = [Evidence(setup, blocks, signature), Prior(setup, ion.Name, rivals)];
            return new LikelyIon(ion.Name, reasons.Any(reason => reason is not null)
                ? string.Join("; ", reasons.OfType<string>())
                : rivals.Count > 0 ? $"it comes before {string.Join(", ", rivals)} in the ranking, though no peak tells them apart" : "the simplest label holds it");
        }),
    ];

    private static bool Holds(Label label, string name) => label.Levels.Any(level => level.Name == name);

    private static double Overlap(Signature a, Signature b)
    {
        double overlap = 0;
        for (int i = 0; i < a.Channels.Length; i++)
        {
            overlap += b.Channels.BinarySearch(a.Channels[i]) is >= 0 and int at ? Math.Min(a.Abundances[i], b.Abundances[at]) : 0;
        }

        return overlap;
    }

    /// <summary>Names the peak that is fitted worst, compared with the best fit, once the ion is taken away.</summary>
    private static string? Evidence(LabelSetup setup, IndependentBlocks blocks, int signature)
    {
        var distance = setup.Options.Distance;
        foreach (var part in blocks.Parts)
        {
            int column = part.Block.Signature.IndexOf(signature);
            if (column < 0)
            {
                continue;
            }

            part.Solver.Upper[column] = 0;
            part.Solver.Solve(0, 1, double.PositiveInfinity);
            part.Solver.Release(column);
            double[] with = new double[part.Block.RowCount], without = new double[part.Block.RowCount];
            double rise = part.Block.CostAt(part.Solver.FitAt(1).Point, without, distance) - part.Block.CostAt(part.Root.Point, with, distance);
            if (distance.Error(blocks.BestCost + Math.Max(rise, 0)) - distance.Error(blocks.BestCost) >= LeastEvidence)
            {
                int row = Enumerable.Range(0, with.Length).MaxBy(row => Math.Abs(without[row]) - Math.Abs(with[row]));
                var axis = setup.Library.Axis;
                double position = axis.PositionOf(part.Block.Channel[row]);
                string place = axis.Unit == AxisUnit.MassToCharge ? Invariant($"m/z {position}") : Invariant($"{position} cm-1");
                return $"{(without[row] > 0 ? $"the lack of signal at {place}" : place)} supports {setup.Names[signature]}";
            }
        }

        return null;
    }

    private static string? Prior(LabelSetup setup, string name, List<string> rivals)
    {
        double prior = RankScale.PriorOf(setup, name);
        return setup.Options.Ranking == Ranking.Priors && rivals.MaxBy(rival => RankScale.PriorOf(setup, rival)) is { } closest && RankScale.PriorOf(setup, closest) < prior
            ? Invariant($"its prior is {prior:0.####} against {RankScale.PriorOf(setup, closest):0.####} for {closest}")
            : null;
    }
}
