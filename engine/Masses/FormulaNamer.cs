using static System.FormattableString;

namespace Labeling.Engine;

/// <summary>Names peaks by their formulas: at exact masses, or at unit mass from stated elements or as parts of a stated compound.</summary>
internal sealed class FormulaNamer
{
    /// <summary>If less of the signal than this finds a name, the offset is looked for within a wider tolerance.</summary>
    private const double MostlyNamed = 0.5, Widening = 4;

    private readonly LabelSetup setup;
    private readonly Candidates candidates;
    private readonly FormulaRanking ranking;
    private readonly List<(int Peak, int Parent, IonCandidate IonCandidate, double Chance)> causes = [];

    public FormulaNamer(LabelSetup setup)
    {
        this.setup = setup;
        candidates = new Candidates(setup);
        ranking = new FormulaRanking(candidates);
    }

    /// <param name="spectrum">The spectrum.</param>
    /// <param name="exact">Its resolved peaks, or null to name its channels.</param>
    /// <param name="fit">Its fit at unit mass.</param>
    public (NamedPeak[] Peaks, double? Offset) Name(Spectrum spectrum, MeasuredPeaks? exact, SubstanceFit fit)
    {
        var peaks = exact ?? new MeasuredPeaks(Array.ConvertAll(spectrum.Channels.ToArray(), fit.Model.Axis.PositionOf), spectrum.Intensities.ToArray());
        var tolerance = exact is null ? null : setup.Options.MassTolerance;
        candidates.Load(spectrum, peaks, fit, tolerance, 1);
        ranking.Rank(peaks, tolerance);
        var named = Read(spectrum, peaks, fit);
        if (tolerance is not null && named.Sum(peak => peak.Ions is [{ Probability: >= 0.5 }, ..] ? peak.Fraction : 0) < MostlyNamed * named.Sum(peak => peak.Fraction))
        {
            candidates.Load(spectrum, peaks, fit, tolerance, Widening);
            ranking.Rank(peaks, tolerance.Times(Widening));
        }

        return (named, ranking.Offset is { } offset ? Math.Round(offset, 6) : null);
    }

    private NamedPeak[] Read(Spectrum spectrum, MeasuredPeaks peaks, SubstanceFit fit)
    {
        causes.Clear();
        for (int p = 0; p < peaks.Positions.Length; p++)
        {
            foreach (ref var candidate in candidates.On(p))
            {
                causes.Add((p, p, candidate, candidate.Chance));
                foreach (ref readonly var match in candidates.IsotopesOf(candidate))
                {
                    causes.Add((match.Peak, p, candidate, Math.Min(ranking.RateOf(match, candidate.Chance) / ranking.RateOf(match.Peak), candidate.Chance)));
                }
            }
        }

        double total = peaks.Intensities.Sum();
        causes.RemoveAll(cause => cause.Chance < PeakVerdicts.LeastRival || peaks.Intensities[cause.Peak] < (NamedPeak.LeastFraction - Tolerance.Label) * total);
        var byPeak = causes.OrderByDescending(cause => cause.Chance).ToLookup(cause => cause.Peak);
        var known = setup.MassesFor(spectrum.Polarity, setup.SourceOf(spectrum));
        string NameOf(in IonCandidate candidate) => candidate.Ion >= 0 ? fit.Model.Ions[candidate.Ion].Name : known.Spelt(candidate.Proposal.Name(spectrum.Polarity));
        HashSet<int> clipped = [.. spectrum.Headroom.Where(entry => entry.Clipped).Select(entry => peaks.Largest(fit.Model.Axis.PositionOf(entry.Channel), fit.Model.Axis.BinWidth / 2))];
        return [.. Enumerable.Range(0, peaks.Positions.Length).Where(p => peaks.Intensities[p] >= (NamedPeak.LeastFraction - Tolerance.Label) * total).Select(p =>
        {
            var own = byPeak[p].Take(PeakVerdicts.MostIons).ToList();
            double share = peaks.Intensities[p] / total, sum = Math.Max(own.Sum(cause => cause.Chance), 1);
            PeakIon[] ions = own is [{ Chance: >= PeakVerdicts.LeastFirst }, ..]
                ? [.. own.Select(cause => PeakVerdicts.Rounded(NameOf(cause.IonCandidate), share * cause.Chance / sum, cause.Chance / sum)).DistinctBy(ion => ion.Name)]
                : [];
            string reason = ions.Length == 0 ? (own.Count == 0 ? "no plausible formula has this mass" : "no formula stands out")
                : own[0].Parent != p ? Invariant($"isotope of {ions[0].Name} at {peaks.Positions[own[0].Parent]:0.####}")
                : Reason(own[0].IonCandidate, peaks);
            return new NamedPeak(peaks.Positions[p], Math.Floor(share * 1e6 + 0.5) / 1e6, ions, reason) { Clipped = clipped.Contains(p) };
        })];
    }

    private string Reason(in IonCandidate candidate, MeasuredPeaks peaks)
    {
        var (isotope, best) = (-1, 0.3);
        foreach (ref readonly var match in candidates.IsotopesOf(candidate))
        {
            (isotope, best) = match.Density > best ? (match.Peak, match.Density) : (isotope, best);
        }

        string?[] parts =
        [
            double.IsNaN(candidate.Error) ? null : Invariant($"{Math.Round(candidate.Error * 1000, 1) + 0.0:+0.0;-0.0;0.0} mDa"),
            setup.Options.Formula is { } compound ? $"a part of {compound}" : candidate.Ion < 0 ? "proposed from the elements" : null,
            isotope < 0 ? null : Invariant($"isotope at {peaks.Positions[isotope]:0.####}"),
        ];
        return string.Join("; ", parts.OfType<string>().DefaultIfEmpty("by its company"));
    }
}
