namespace Labeling.Engine;

/// <summary>Turns a finished fit into named peaks and the shares of the substances.</summary>
internal sealed class PeakVerdicts(SubstanceFit fit)
{
    /// <summary>A peak whose likeliest ion has less is a stray and gets no name.</summary>
    public const double LeastFirst = 0.15;

    /// <summary>A rival is listed from this probability, or from this part of the peak.</summary>
    public const double LeastRival = 0.01, LeastPart = 0.1;

    public const int MostIons = 4;
    private const double LeastSubstance = 0.001;

    private readonly NamingModel model = fit.Model;
    private readonly PeakReasons reasons = new(fit);
    private readonly List<SubstanceShare> shares = [];
    private Tally[] byIon = [];
    private Option[] candidates = [];
    private int[] firstLinkTo = [], nextLink = [];

    /// <summary>Rounded down, so that neither the fractions nor the probabilities add up to more than the whole.</summary>
    public static PeakIon Rounded(string name, double fraction, double chance) => new(name, Math.Floor(fraction * 1e6) / 1e6, Math.Floor(Math.Min(chance, 0.999) * 1e3) / 1e3);

    /// <summary>Takes names that were found another way, in place of <see cref="Peaks"/>, as those that <see cref="Substances"/> accounts for.</summary>
    public void Adopt(NamedPeak[] named)
    {
        Gather();
        foreach (var ion in named.SelectMany(peak => peak.Ions))
        {
            if (model.IonNamed(ion.Name) is >= 0 and int place)
            {
                byIon[place].Share += ion.Fraction;
            }
        }
    }

    public NamedPeak[] Peaks()
    {
        Gather();
        var peaks = fit.Field.Peaks;
        int count = 0;
        foreach (ref var peak in peaks)
        {
            count += IsListed(peak) ? 1 : 0;
        }

        var named = new NamedPeak[count];
        for (int p = 0, k = 0; p < peaks.Length; p++)
        {
            if (IsListed(peaks[p]))
            {
                named[k++] = Name(p);
            }
        }

        return named;
    }

    /// <summary>Each ion's likely share, divided among the substances that vouch for it. <see cref="Peaks"/> comes first.</summary>
    public SubstanceShare[] Substances()
    {
        shares.Clear();
        foreach (ref readonly var trial in fit.Trials)
        {
            var profile = model.Profiles[trial.Profile];
            double share = 0;
            foreach (ref readonly var edge in trial.Chance > 0.01f && profile.Substance >= 0 ? fit.EdgesOf(trial) : [])
            {
                foreach (ref readonly var member in profile.Lines[edge.Line].Members.AsSpan())
                {
                    share += byIon[member.Ion].Share * edge.Sent * member.Chance / double.MaxNative(fit.Claims.Of(member.Ion).Support, 1e-30);
                }
            }

            if (share >= LeastSubstance)
            {
                // A substance has a second profile for its merged isotopes.
                string name = model.Substances[profile.Substance].Name;
                int twin = IndexOf(name);
                var whole = new SubstanceShare(name, Rounded(share + (twin < 0 ? 0 : shares[twin].Fraction), 1e4));
                if (twin >= 0)
                {
                    shares.RemoveAt(twin);
                }

                shares.Add(whole);
            }
        }

        shares.Sort(static (a, b) => a.Fraction != b.Fraction ? b.Fraction.CompareTo(a.Fraction) : string.CompareOrdinal(a.Name, b.Name));
        return [.. shares];
    }

    private static bool IsListed(in PeakField.Peak peak) => peak.Share >= NamedPeak.LeastFraction - Tolerance.Label;

    private static double Rounded(double value, double scale) => Math.Floor(value * scale + 0.5) / scale;

    private int IndexOf(string substance)
    {
        int place = shares.Count - 1;
        while (place >= 0 && !ReferenceEquals(shares[place].Name, substance))
        {
            place--;
        }

        return place;
    }

    /// <summary>Finds each ion's expected height and its strongest substance, and the isotope links that end on each peak.</summary>
    private void Gather()
    {
        Buffers.Reserve(ref byIon, model.Ions.Length);
        foreach (ref var claim in fit.Claims.All)
        {
            byIon[claim.Ion] = new Tally { Trial = -1 };
        }

        var trials = fit.Trials;
        for (int t = 0; t < trials.Length; t++)
        {
            var lines = model.Profiles[trials[t].Profile].Lines;
            foreach (ref readonly var edge in trials[t].Dropped ? [] : fit.EdgesOf(trials[t]))
            {
                foreach (ref readonly var member in lines[edge.Line].Members.AsSpan())
                {
                    ref var tally = ref byIon[member.Ion];
                    tally.Expected += trials[t].Amount * member.Height;
                    if (edge.Sent * member.Chance > tally.Strongest)
                    {
                        (tally.Strongest, tally.Trial) = (edge.Sent * member.Chance, t);
                    }
                }
            }
        }

        var links = fit.Claims.Links;
        Buffers.Reserve(ref firstLinkTo, fit.Field.Peaks.Length);
        Buffers.Reserve(ref nextLink, links.Length);
        firstLinkTo.AsSpan(0, fit.Field.Peaks.Length).Fill(-1);
        for (int k = 0; k < links.Length; k++)
        {
            (nextLink[k], firstLinkTo[links[k].Peak]) = (firstLinkTo[links[k].Peak], k);
        }
    }

    private NamedPeak Name(int p)
    {
        var peaks = fit.Field.Peaks;
        ref var peak = ref peaks[p];
        int count = 0;
        double height = peak.Height, rate = peak.Rate, parts = peak.Stray / rate;
        foreach (ref var claim in fit.Claims.On(p))
        {
            Consider(claim.Ion, claim.Rate, byIon[claim.Ion].Expected * claim.Room);
        }

        for (int k = firstLinkTo[p]; k >= 0; k = nextLink[k])
        {
            ref readonly var link = ref fit.Claims.Links[k];
            ref var claim = ref fit.Claims.All[link.Claim];
            Consider(claim.Ion, link.Sent, claim.Rate / peaks[claim.Peak].Rate * peaks[claim.Peak].Height * link.Ratio);
        }

        var ions = count > 0 && candidates[0].Chance >= LeastFirst ? new PeakIon[Math.Min(count, MostIons)] : [];
        for (int k = 0; k < ions.Length; k++)
        {
            double fraction = peak.Share * candidates[k].Part / parts;
            byIon[candidates[k].Ion].Share += fraction;
            ions[k] = Rounded(model.Ions[candidates[k].Ion].Name, fraction, candidates[k].Chance);
        }

        string reason = ions.Length == 0 ? reasons.ForStray(p) : reasons.For(p, candidates[0].Ion, byIon[candidates[0].Ion].Trial, candidates[0].Chance);
        return new NamedPeak(model.Axis.PositionOf(peak.Channel), Rounded(peak.Share, 1e6), ions, reason) { Clipped = peak.Clipped };

        // An ion that does not lead the peak still gives what is expected of it, though less than the leader.
        void Consider(int ion, double ownRate, double expected)
        {
            double chance = double.MinNative(ownRate / rate, 1), part = chance + (1 - chance) * expected / (height + 1.5 * expected);
            parts += part;
            if (chance >= LeastRival || part >= LeastPart)
            {
                Buffers.Reserve(ref candidates, count + 1);
                int place = 0;
                while (place < count && !ReferenceEquals(model.Ions[candidates[place].Ion].Name, model.Ions[ion].Name))
                {
                    place++;
                }

                // An ion may claim a peak both as one of its isotopes and as all of them merged.
                if (place < count && candidates[place] is var same)
                {
                    (ion, chance, part) = (same.Chance > chance ? same.Ion : ion, same.Chance + chance, same.Part + part);
                }

                count = Math.Max(count, place + 1);
                for (; place > 0 && candidates[place - 1].Chance < chance; place--)
                {
                    candidates[place] = candidates[place - 1];
                }

                candidates[place] = new Option(ion, chance, part);
            }
        }
    }

    private readonly record struct Option(int Ion, double Chance, double Part);

    private struct Tally
    {
        public double Share;
        public float Expected, Strongest;
        public int Trial;
    }
}
