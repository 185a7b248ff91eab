namespace Labeling.Engine;

/// <summary>A pattern that may be missing from the library, with the clue it came from.</summary>
internal sealed record Candidate(Signature Signature, Clue Clue);

/// <summary>Turns a clue into a pattern: the channels that keep one ratio to the anchor in many of its spectra.</summary>
internal sealed class PatternEstimator(NoiseLevel noise, IReadOnlyList<Signature> known)
{
    private const int MostMembers = 150, FewestAgreeing = 4;

    /// <summary>A peak this near to one of the pattern may be an isotope, and needs less proof than a distant one.</summary>
    private const int IsotopeGap = 2;

    /// <summary>The share of the spectra that must agree on a near and on a distant peak. In the others another ion lies on it.</summary>
    private const double NearAgreement = 0.4, FarAgreement = 0.75;

    /// <summary>
    /// The ions of one type of particle keep a rough ratio too. Two peaks of one ion agree within one standard deviation of the noise
    /// in 68 % of spectra, and ions whose ratio strays twice as far in 38 %. A distant peak must clearly pass this share.
    /// </summary>
    private const double CompanionsClose = 0.48;

    /// <summary>A peak cannot belong to the ion if more than this share of its spectra lack it.</summary>
    private const double MostLacking = 0.2;

    /// <summary>Under a very common ion a peak is seldom seen alone. Less agreement will do if it hardly ever falls below that ratio.</summary>
    private const double EdgeAgreement = 0.15, EdgeLacking = 0.03;

    /// <summary>Peaks below this share of the pattern do not tell two patterns apart.</summary>
    private const double Negligible = 0.01;

    /// <summary>The pattern, or null if a known signature accounts for it.</summary>
    public Candidate? Estimate(Clue clue)
    {
        // Strong peaks show the small isotopes, and have the least of other ions under them.
        FittedSpectrum[] members =
            [.. clue.Members.OrderByDescending(spectrum => spectrum.Observed(clue.Anchor)).Take(Math.Clamp(clue.Members.Count * 2 / 3, 10, MostMembers))];
        var common = members.SelectMany(spectrum => spectrum.Spectrum.Channels.ToArray()).CountBy(channel => channel)
            .Where(channel => channel.Key != clue.Anchor && channel.Value >= NearAgreement * members.Length);
        var ratios = common.Select(channel => RatioAt(channel.Key, clue.Anchor, members)).Where(peak => peak.BelongsIfNear).ToList();
        var pattern = new SortedDictionary<int, double> { [clue.Anchor] = 1 };
        while (ratios.FindIndex(peak => peak.BelongsIfFar || pattern.Keys.Any(channel => Math.Abs(channel - peak.Channel) <= IsotopeGap)) is >= 0 and int next)
        {
            pattern[ratios[next].Channel] = ratios[next].Ratio;
            ratios.RemoveAt(next);
        }

        var signature = new Signature("candidate", members[0].Spectrum.Polarity, [.. pattern.Keys], [.. pattern.Values]);
        var candidate = new Candidate(signature, clue with { Members = members });
        return known.Any(other => AccountsFor(other, candidate)) ? null : candidate;
    }

    /// <summary>Whether a signature has all of a candidate's peaks in their ratios, and the spectra have room for its other peaks.</summary>
    public bool AccountsFor(Signature other, Candidate candidate)
    {
        var (pattern, (_, _, members)) = candidate;
        double scale = other.AbundanceAt(pattern.BaseChannel) / pattern.AbundanceAt(pattern.BaseChannel);
        if (scale == 0)
        {
            return false;
        }

        for (int i = 0; i < pattern.Channels.Length; i++)
        {
            double own = pattern.Abundances[i], theirs = other.AbundanceAt(pattern.Channels[i]) / scale;
            if (Math.Abs(own - theirs) > noise.Tolerance * Math.Max(own, theirs) + Negligible)
            {
                return false;
            }
        }

        return 2 * members.Count(spectrum => HasRoom(spectrum, other, pattern.BaseChannel)) >= members.Count;
    }

    private bool HasRoom(FittedSpectrum spectrum, Signature signature, int anchor)
    {
        double quantity = spectrum.Observed(anchor) / signature.AbundanceAt(anchor);
        for (int i = 0; i < signature.Channels.Length; i++)
        {
            if (signature.Abundances[i] >= Negligible && noise.FallsShort(spectrum, spectrum.Observed(signature.Channels[i]), quantity * signature.Abundances[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The commonest ratio of a channel to the anchor, and whether enough spectra agree with it for a near and for a distant peak.</summary>
    private (int Channel, double Ratio, bool BelongsIfNear, bool BelongsIfFar) RatioAt(int channel, int anchor, FittedSpectrum[] members)
    {
        var peaks = Array.ConvertAll(members, spectrum => (Spectrum: spectrum, Here: spectrum.Observed(channel), Anchor: spectrum.Observed(anchor)));
        double[] logs = [.. peaks.Where(peak => peak.Here > 0).Select(peak => Math.Log(peak.Here / peak.Anchor)).Order()];
        var (start, count) = ClueFinder.Densest(logs, 2 * noise.Tolerance);
        double ratio = Math.Exp(logs[start + count / 2]);
        int agreeing = peaks.Count(peak => peak.Here > noise.Background && noise.Agree(peak.Here, ratio * peak.Anchor));
        int lacking = peaks.Count(peak => noise.FallsShort(peak.Spectrum, peak.Here, ratio * peak.Anchor));
        double agreement = (double)agreeing / members.Length, lack = (double)lacking / members.Length;
        bool belongs = agreeing >= FewestAgreeing && ((agreement >= NearAgreement && lack <= MostLacking) || (agreement >= EdgeAgreement && lack <= EdgeLacking));
        int close = peaks.Count(peak => peak.Here > noise.Background && (noise with { Tolerance = noise.Tolerance / 2 }).Agree(peak.Here, ratio * peak.Anchor));
        return (channel, ratio, belongs, agreement >= FarAgreement && close >= CompanionsClose * members.Length + Math.Sqrt(members.Length));
    }
}
