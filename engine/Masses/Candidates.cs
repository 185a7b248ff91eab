using System.Runtime.InteropServices;

namespace Labeling.Engine;

/// <summary>A formula that may give a peak, with the evidence that does not depend on what the other peaks are.</summary>
internal struct IonCandidate
{
    /// <summary>Its ion in the naming model, or -1 for a formula that is only proposed.</summary>
    public int Ion;

    public Proposal Proposal;
    public AtomCounts? Atoms;

    /// <summary>Measured less exact m/z; NaN if either is not known.</summary>
    public double Error;

    /// <summary>The rate at which it would give the peak, by its substances or as a formula, times the verdict of its isotopes.</summary>
    public double Prior;

    public int FirstIsotope, EndIsotope;
    public double Chance;
}

/// <summary>A peak that may be an isotope of a candidate, with the density of its height and the error of its step in mass.</summary>
internal readonly record struct IsotopeMatch(int Peak, double Density, double Error);

/// <summary>Lists the candidates of each peak: the ions of the library within the tolerance, and the formulas that the elements allow.</summary>
internal sealed class Candidates(LabelSetup setup)
{
    /// <summary>Smaller peaks get no candidates. They still count as isotopes.</summary>
    public const double LeastShare = 0.002;

    /// <summary>The rate of a plain hydrocarbon that no substance holds, and the least of an ion that one does.</summary>
    private const double ElectronRate = 0.004, LaserRate = 0.0005, KnownRate = 0.0005;

    /// <summary>Carbon 13: its step in mass, and its height for each atom.</summary>
    private const double CarbonStep = 1.00335484, CarbonRatio = 0.0108;

    private readonly List<IonCandidate> all = [];
    private readonly List<IsotopeMatch> isotopes = [];
    private readonly List<Proposal> proposals = [];
    private readonly List<(double Step, double Ratio)> steps = [];
    private readonly List<(int Peak, double Ratio, double Error)> expected = [];
    private int[] first = [];
    private MeasuredPeaks peaks = null!;
    private MassTolerance? tolerance;
    private double total, limit;

    public Span<IonCandidate> On(int peak) => CollectionsMarshal.AsSpan(all)[first[peak]..first[peak + 1]];

    public ReadOnlySpan<IsotopeMatch> IsotopesOf(in IonCandidate candidate) => CollectionsMarshal.AsSpan(isotopes)[candidate.FirstIsotope..candidate.EndIsotope];

    /// <param name="spectrum">Gives the polarity and the source.</param>
    /// <param name="resolved">Its peaks.</param>
    /// <param name="fit">Its fit at unit mass, which says what company each ion has.</param>
    /// <param name="within">Null if the peaks lie at mass numbers.</param>
    /// <param name="widening">The factor by which to widen the tolerance.</param>
    public void Load(Spectrum spectrum, MeasuredPeaks resolved, SubstanceFit fit, MassTolerance? within, double widening)
    {
        (peaks, tolerance, total) = (resolved, within, resolved.Intensities.Sum());
        limit = Math.Clamp(resolved.Intensities.Min(), 0.001 * total, 0.08 * total);
        var known = setup.MassesFor(spectrum.Polarity, setup.SourceOf(spectrum));
        double rate = setup.SourceOf(spectrum) == IonSource.Electron || setup.Options.Formula is not null ? ElectronRate : LaserRate;
        all.Clear();
        isotopes.Clear();
        Buffers.Reserve(ref first, resolved.Positions.Length + 1);
        for (int p = 0; p < resolved.Positions.Length; p++)
        {
            first[p] = all.Count;
            if (resolved.Intensities[p] >= LeastShare * total)
            {
                double reach = widening * (within?.At(resolved.Positions[p]) ?? 0);
                AddKnown(p, reach, fit, known);
                AddProposed(p, reach, spectrum.Polarity, rate);
            }
        }

        first[resolved.Positions.Length] = all.Count;
    }

    private void AddKnown(int p, double reach, SubstanceFit fit, KnownMasses known)
    {
        var (model, mz) = (fit.Model, peaks.Positions[p]);
        double Support(int ion) => KnownRate + (fit.Field.PeakAt(model.Ions[ion].Channel) >= 0 ? fit.Claims.Of(ion).Support : 0);
        foreach (var (exact, ion) in tolerance is null ? [] : known.Near(mz, reach))
        {
            Add(p, new IonCandidate { Ion = ion, Atoms = known.Ions[ion]!.Atoms, Error = mz - exact, Prior = Support(ion) }, known.Ions[ion]!.Isotopes, fit.Model.Scatter.MissingIsotope);
        }

        foreach (int ion in model.SiteAt(model.Axis.ChannelOf(mz))?.Ions ?? [])
        {
            if (known.Ions[ion] is { } allowed && (tolerance is null || allowed.Atoms is null))
            {
                steps.Clear();
                steps.AddRange(model.Ions[ion].Isotopes.Select(isotope => ((isotope.Channel - model.Ions[ion].Channel) * model.Axis.BinWidth, (double)isotope.Ratio)));
                Add(p, new IonCandidate { Ion = ion, Atoms = allowed.Atoms, Error = double.NaN, Prior = Support(ion) }, CollectionsMarshal.AsSpan(steps), fit.Model.Scatter.MissingIsotope);
            }
        }
    }

    private void AddProposed(int p, double reach, Polarity polarity, double rate)
    {
        proposals.Clear();
        setup.Formulas?.Find(peaks.Positions[p], reach, polarity, proposals);
        int knownEnd = all.Count;
        foreach (var proposal in proposals)
        {
            double error = tolerance is null ? double.NaN : peaks.Positions[p] - proposal.Mz, prior = rate * proposal.Plausibility;
            int twin = first[p];
            while (twin < knownEnd && (all[twin].Atoms != proposal.Atoms || Math.Abs(all[twin].Error - error) > 1e-4))
            {
                twin++;
            }

            if (twin < knownEnd)
            {
                ref var same = ref CollectionsMarshal.AsSpan(all)[twin];
                same.Prior = Math.Max(same.Prior, 2 * prior);
            }
            else if (prior > 1e-7 * rate)
            {
                double carbon = CarbonRatio * proposal.Atoms.C, step = tolerance is null ? 1 : CarbonStep;
                steps.Clear();
                steps.Add((step, carbon));
                steps.Add((2 * step, carbon * carbon / 2));
                foreach (var isotope in proposal.Core.Isotopes)
                {
                    steps.Add((tolerance is null ? isotope.Whole : isotope.Step, isotope.Ratio));
                }

                Add(p, new IonCandidate { Ion = -1, Proposal = proposal, Atoms = proposal.Atoms, Error = error, Prior = prior }, CollectionsMarshal.AsSpan(steps), 0.2);
            }
        }
    }

    /// <summary>Isotopologues that fall on one peak add up. Each must fit under what is there, and speaks for the ion if it matches.</summary>
    private void Add(int p, IonCandidate candidate, ReadOnlySpan<(double Step, double Ratio)> pattern, double missing)
    {
        double height = peaks.Intensities[p];
        expected.Clear();
        foreach (var (step, ratio) in pattern)
        {
            double mz = peaks.Positions[p] + step;
            if (ratio * height >= limit / 4 && peaks.Nearest(mz, tolerance is null || double.IsNaN(candidate.Error) ? 0.25 : tolerance.At(mz)) is var peak && peak != p)
            {
                int same = peak < 0 ? -1 : expected.FindIndex(other => other.Peak == peak);
                if (same >= 0)
                {
                    expected[same] = expected[same] with { Ratio = expected[same].Ratio + ratio };
                }
                else
                {
                    expected.Add((peak, ratio, peak < 0 ? 0 : peaks.Positions[peak] - mz));
                }
            }
        }

        candidate.FirstIsotope = isotopes.Count;
        foreach (var (peak, ratio, error) in expected)
        {
            double seen = peak < 0 ? 0 : peaks.Intensities[peak], over = IonClaims.Excess((float)(ratio * height / total), (float)((seen + limit) / total));
            double lost = ratio < 0.25 ? missing : 0.02;
            candidate.Prior *= lost + (1 - lost) / (1 + over);
            if (peak >= 0)
            {
                double excess = IonClaims.Excess((float)((ratio * height + limit / 4) / total), (float)((seen + limit / 4) / total)), density = 4 * excess / ((1 + excess) * (1 + excess));
                candidate.Prior *= 1 + density;
                isotopes.Add(new IsotopeMatch(peak, density, double.IsNaN(candidate.Error) ? double.NaN : error));
            }
        }

        candidate.EndIsotope = isotopes.Count;
        all.Add(candidate);
    }
}
