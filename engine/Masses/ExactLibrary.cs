namespace Labeling.Engine;

/// <summary>
/// The signatures of one polarity at their exact masses. For each spectrum it states the labeling problem anew on channels of its own:
/// one for each resolved peak, and one for each whole mass on which an ion has signal that meets no peak. Immutable.
/// </summary>
internal sealed class ExactLibrary
{
    private readonly LabelSetup setup;
    private readonly MassTolerance tolerance;
    private readonly Member[] members;
    private readonly (double Mz, int Member)[] lines;

    public ExactLibrary(LabelSetup setup, Polarity polarity)
    {
        (this.setup, tolerance) = (setup, setup.Options.MassTolerance!);
        var (library, options) = (setup.Library, setup.Options);
        HashSet<string> ruled = [.. options.Knowledge.Rules.SelectMany(rule => new[] { rule.First, rule.Second })];

        // An ion that meets no peak can still be in a label if the bound leaves room for the first threshold's worth of it.
        bool anyMayRise = options.Distance == Distance.Euclidean || (options.ErrorBound ?? options.Slack) + 2 * Tolerance.Label >= options.Thresholds.Lower(1);
        members = [.. library.Signatures.Where(signature => signature.AppliesTo(polarity)).Select(signature =>
            library.CompositionOf(signature, polarity) is { } ion
                ? new Member(signature, ion.Isotopologues, HasFormula: true, anyMayRise || ruled.Contains(signature.Name))
                : new Member(signature, BinnedLines(signature, library.Axis), HasFormula: false, Always: true))];
        lines = [.. members.Index().SelectMany(member => member.Item.Lines.Select(line => (line.Mz, member.Index))).Order()];
    }

    /// <summary>The problem of one spectrum, whose peaks have been resolved.</summary>
    public (LabelSetup Setup, Spectrum Spectrum) ProblemOf(Spectrum spectrum, MeasuredPeaks peaks)
    {
        List<double> positions = [.. peaks.Positions];
        Dictionary<double, int> empty = [];
        int EmptyChannel(double whole)
        {
            if (empty.TryAdd(whole, positions.Count))
            {
                positions.Add(whole);
            }

            return empty[whole];
        }

        double halfBin = setup.Library.Axis.BinWidth / 2;
        List<Signature> signatures = [];
        foreach (var member in Touched(peaks))
        {
            int[] channels = Array.ConvertAll(member.Lines, line =>
                (member.HasFormula ? peaks.Nearest(line.Mz, tolerance.At(line.Mz)) : peaks.Largest(line.Mz, Math.Max(halfBin, tolerance.At(line.Mz)))) is >= 0 and int peak
                    ? peak
                    : EmptyChannel(line.Whole));
            signatures.Add(new Signature(member.Signature.Name, null, channels, Array.ConvertAll(member.Lines, line => line.Abundance)));
        }

        var headroom = Array.ConvertAll(spectrum.Headroom, entry => setup.Library.Axis.PositionOf(entry.Channel) is var position && peaks.Largest(position, halfBin) is >= 0 and int peak
            ? entry with { Channel = peak }
            : entry with { Channel = EmptyChannel(position) });
        var library = new SignatureLibrary(signatures, Axis.Listing([.. positions]));
        var options = setup.Options with
        {
            MassTolerance = null,
            Elements = null,
            Formula = null,
            Names = false,
            Ions = setup.Options.Ions?.Where(name => library.IndexOf(name) >= 0).ToList(),
        };
        return (new LabelSetup(library, options), new Spectrum(spectrum.Id, spectrum.Polarity, [.. Enumerable.Range(0, peaks.Positions.Length)], peaks.Intensities) { Headroom = headroom });
    }

    /// <summary>A signature with no formula has no exact mass, and takes the largest peak of each of its bins.</summary>
    private static Isotopologue[] BinnedLines(Signature signature, Axis axis) =>
        [.. signature.Channels.ToArray().Zip(signature.Abundances.ToArray(), (channel, abundance) => new Isotopologue(axis.PositionOf(channel), axis.PositionOf(channel), abundance))];

    /// <summary>In library order. The plain solver takes all, so that it judges this shortcut too.</summary>
    private IEnumerable<Member> Touched(MeasuredPeaks peaks)
    {
        bool[] touched = new bool[members.Length];
        foreach (double mz in peaks.Positions)
        {
            double reach = 1.1 * tolerance.At(mz);
            for (int k = ~Array.BinarySearch(lines, (mz - reach, -1)); k < lines.Length && lines[k].Mz <= mz + reach; k++)
            {
                touched[lines[k].Member] = true;
            }
        }

        return members.Where((member, place) => touched[place] || member.Always || setup.Options.Solver == SolverKind.Plain);
    }

    private sealed record Member(Signature Signature, Isotopologue[] Lines, bool HasFormula, bool Always);
}
