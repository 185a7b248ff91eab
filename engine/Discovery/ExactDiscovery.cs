namespace Labeling.Engine;

/// <summary>
/// Discovery at exact masses, where a missing ion cannot hide behind another of its whole mass: it is a peak that the best fits leave
/// unexplained at one m/z in many spectra. Smaller peaks that go with it, a whole number of masses away and in a steady ratio, are its isotopes.
/// </summary>
internal static class ExactDiscovery
{
    private const int FewestSpectra = 3, IsotopeReach = 6;

    /// <summary>An ion must show this share in a spectrum to count there, and so must its isotopes the second.</summary>
    private const double LeastShare = 0.005, LeastIsotopeShare = 0.0005;

    /// <summary>A heavier isotope adds at most this much more or less than a whole mass, for each.</summary>
    private const double StepDefect = 0.004;

    /// <summary>The median distance of an isotope's ratio from its usual one, in natural logarithms, is below this.</summary>
    private const double SteadyRatio = 0.2;

    public static List<DiscoveredIon> Find(SignatureLibrary library, IEnumerable<Spectrum> spectra, MassTolerance tolerance, DiscoveryOptions options)
    {
        using var labeler = new Labeler(library, new LabelOptions { MassTolerance = tolerance, Names = false, Ranges = false, MaxLabels = 0, Slack = 0 });
        var sides = Array.ConvertAll(Enum.GetValues<Polarity>(), _ => new Side());
        foreach (var (_, spectrum, result) in labeler.LabelAll(spectra, options.Threads))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (result.Exact is var ((positions, _, _), fitted))
            {
                // Noise leaves a little of every peak, so only one that is mostly unexplained counts.
                var side = sides[(int)spectrum.Polarity];
                side.Peaks.AddRange(result.Unexplained
                    .Where(peak => peak.Fraction >= LeastIsotopeShare && Array.BinarySearch(positions, peak.Position) is >= 0 and int at && peak.Fraction > fitted[at])
                    .Select(peak => (peak.Position, side.Spectra, peak.Fraction)));
                (side.Spectra, side.Error) = (side.Spectra + 1, side.Error + result.BestError!.Value);
            }
        }

        return [.. sides.SelectMany((side, polarity) => IonsOf(side, (Polarity)polarity, library.Axis, tolerance, options)).OrderByDescending(ion => ion.ErrorRemoved)];
    }

    private static IEnumerable<DiscoveredIon> IonsOf(Side side, Polarity polarity, Axis axis, MassTolerance tolerance, DiscoveryOptions options)
    {
        var lines = Lines(side.Peaks, tolerance);
        HashSet<string> names = [];
        while (lines is [var main, ..])
        {
            lines.RemoveAt(0);
            int support = main.Shares.Count(share => share.Value >= LeastShare);
            if (support < Math.Max(FewestSpectra, options.MinSupport * side.Spectra))
            {
                continue;
            }

            var parts = lines.Select(line => (Line: line, Ratio: RatioIfIsotope(main, line, tolerance))).Where(part => part.Ratio > 0).Prepend((Line: main, Ratio: 1)).ToList();
            lines.RemoveAll(line => parts.Exists(part => part.Line == line));
            string Name(string format) => $"mz{main.Mz.ToString(format, System.Globalization.CultureInfo.InvariantCulture)}{(polarity == Polarity.Positive ? '+' : '-')}";
            var signature = new Signature(names.Add(Name("F0")) ? Name("F0") : Name("F4"), polarity, [.. parts.Select(part => axis.ChannelOf(part.Line.Mz))], [.. parts.Select(part => part.Ratio)]);
            double removed = parts.Sum(part => part.Line.Shares.Values.Sum());
            yield return new DiscoveredIon(signature, DiscoveryEvidence.UnexplainedPeak, support, side.Spectra, removed, removed / side.Error) { Exact = (Math.Round(main.Mz, 4), tolerance) };
        }
    }

    /// <summary>The peaks of all spectra, gathered within the tolerance of their mean; the largest first.</summary>
    private static List<Line> Lines(List<(double Mz, int Spectrum, double Share)> peaks, MassTolerance tolerance)
    {
        List<Line> lines = [];
        foreach (var (mz, spectrum, share) in peaks.Order())
        {
            if (lines.Count == 0 || mz - lines[^1].Mz > tolerance.At(mz))
            {
                lines.Add(new Line { Mz = mz });
            }

            var line = lines[^1];
            line.Shares[spectrum] = line.Shares.GetValueOrDefault(spectrum) + share;
            line.Mz += (mz - line.Mz) * share / (line.Total += share);
        }

        return [.. lines.OrderByDescending(line => line.Total)];
    }

    /// <summary>0 if it is none.</summary>
    private static double RatioIfIsotope(Line main, Line other, MassTolerance tolerance)
    {
        double step = other.Mz - main.Mz, whole = Math.Abs(Math.Round(step));
        if (whole is 0 or > IsotopeReach || Math.Abs(step - Math.Round(step)) > StepDefect * whole + tolerance.At(main.Mz) / 2)
        {
            return 0;
        }

        double[] ratios = [.. other.Shares.Where(share => main.Shares.ContainsKey(share.Key)).Select(share => Math.Log(share.Value / main.Shares[share.Key])).Order()];
        return ratios.Length >= Math.Max(FewestSpectra, 0.8 * other.Shares.Count) && ratios[ratios.Length / 2] is var usual
            && ratios.Select(ratio => Math.Abs(ratio - usual)).Order().ElementAt(ratios.Length / 2) < SteadyRatio ? Math.Exp(usual) : 0;
    }

    private sealed class Side
    {
        public List<(double Mz, int Spectrum, double Share)> Peaks { get; } = [];

        public int Spectra { get; set; }

        public double Error { get; set; }
    }

    private sealed class Line
    {
        public double Mz { get; set; }

        public double Total { get; set; }

        /// <summary>By the number of the spectrum.</summary>
        public Dictionary<int, double> Shares { get; } = [];
    }
}
