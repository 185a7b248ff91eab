using Labeling.Common;
using Labeling.Engine;
using Labeling.Generator;
using Labeling.LibraryDb;
using Labeling.Plots;

namespace Labeling.Evaluation;

internal sealed class ResolutionExperiment() : Experiment("resolution", "How the uncertain ions of realistic particles fall as resolving power rises.")
{
    private static readonly double[] Powers = [500, 1000, 2000, 3000, 5000, 10_000];

    /// <summary>
    /// A particle as an instrument of this resolving power records it. Peaks nearer than their width are one, and each lies a tenth
    /// of its width from where it should, as a standard deviation.
    /// </summary>
    internal static Spectrum Record(RealisticSpectrum particle, double power, SeededRandom random)
    {
        var lines = particle.Ions.SelectMany(ion => Isotopologues(ion.Name).Select(line => (line.Mz, Height: ion.Quantity * line.Abundance))).Where(line => line.Height >= 5e-4).ToList();
        var merged = new MeasuredPeaks([.. lines.Select(line => line.Mz)], [.. lines.Select(line => line.Height)]).Resolve(ToleranceAt(power));
        double[] masses = [.. merged.Positions.Select(mz => mz * (1 + 0.1 * random.NextNormal() / power))];
        double[] heights = [.. merged.Intensities.Select(height => height * Math.Exp(0.02 * random.NextNormal()))];
        return new Spectrum(particle.Measured.Id, particle.Measured.Polarity, [.. masses.Select(Axis.UnitMass.ChannelOf)], heights) { Measured = new(masses, heights) };
    }

    /// <summary>At unit mass, and then at each resolving power.</summary>
    internal static List<Row> Compare(ExperimentSettings settings, int particles)
    {
        var campaign = TopLabelScore.Campaign(settings, BuiltInIons.Library, particles);
        return [.. Powers.Cast<double?>().Prepend(null).Select(power =>
        {
            settings.Step($"labeling at resolving power {power}");
            var random = new SeededRandom(settings.Seed);
            var options = TopLabelScore.Lean with { MassTolerance = power is { } known ? ToleranceAt(known) : null };
            double uncertain = 0, rivals = 0, error = 0;
            foreach (var (index, _, result) in TopLabelScore.Label(settings, BuiltInIons.Library, options, campaign.Select(particle => Record(particle, power ?? Powers[0], random))))
            {
                var open = result.Ions.Where(ion => ion.Presence == Presence.Uncertain).ToList();
                uncertain += open.Count;
                rivals += open.Count(ion => campaign[index].Ions.All(held => held.Name != ion.Name));
                error += result.BestError ?? 0;
            }

            return new Row(power, uncertain / campaign.Length, rivals / campaign.Length, error / campaign.Length);
        })];
    }

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var rows = Compare(settings, settings.Quick ? 40 : 1000);
        StudyTable.Write(settings.PathOf(Name + ".csv"), "resolving_power,uncertain_ions,false_rivals,best_error", rows.Select(row => (object?[])[row.Power, row.Uncertain, row.Rivals, row.Error]));
        Series[] Lines(string name, Func<Row, double> value, int color) =>
        [
            new LineSeries(name, Powers, rows.Skip(1).Select(value)) { Markers = true, Color = color },
            new LineSeries("the same at unit mass", [Powers[0], Powers[^1]], [value(rows[0]), value(rows[0])]) { Line = LineStyle.Dashed, Color = color },
        ];
        RatioCharts.Save(settings, Name, "Uncertain ions by resolving power", new Chart(
            new ChartAxis("Resolving power, m/Δm", AxisScale.Logarithmic) { Ticks = Powers },
            new ChartAxis("Ions in a spectrum") { Min = 0 },
            [.. Lines("uncertain", row => row.Uncertain, 0), .. Lines("uncertain and not in the particle", row => row.Rivals, 1)]));
        return [.. rows.Select(row => FormattableString.Invariant(
            $"{row.Power as object ?? "unit mass"}: {row.Uncertain:F2} uncertain ions in a spectrum, of which {row.Rivals:F2} are not in the particle; best error {row.Error * 100:F1} %"))];
    }

    private static MassTolerance ToleranceAt(double power) => MassTolerance.Parse(FormattableString.Invariant($"{1e6 / power}ppm"));

    private static Isotopologue[] Isotopologues(string ion) => Formula.Parse(ion) is var formula ? new Composition(formula.Atoms, formula.Charge).Isotopologues : [];

    internal sealed record Row(double? Power, double Uncertain, double Rivals, double Error);
}
