using System.Globalization;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>One channel, with heights as shares of the spectrum.</summary>
internal readonly record struct FittedPeak(double Position, double Measured, double Fitted);

/// <summary>What is written at a peak, one ion a line.</summary>
internal sealed record PeakName(FittedPeak Peak, IReadOnlyList<string> Lines, bool Faint);

/// <summary>A spectrum with its best fit and the names of its peaks, as both the report and figures show it.</summary>
internal sealed class AnnotatedSpectrum
{
    /// <summary>Smaller ions and unexplained peaks would only crowd the picture.</summary>
    private const double SmallestNamed = 0.012, SmallestUnexplainedNamed = 0.02;

    /// <summary>The probability from which a rival is written below a name.</summary>
    private const double LeastRival = 0.2;

    private const int MostNamesOnAPeak = 3;
    private readonly SortedDictionary<int, FittedPeak> peaks = [];

    /// <summary>For a channel whose signal mostly drifted to a neighbour, that neighbour.</summary>
    private readonly Dictionary<int, int> measuredAt = [];

    /// <param name="item">A spectrum with its result.</param>
    /// <param name="library">The one it was labeled with.</param>
    /// <param name="rivals">Whether a peak's rivals are written below its name.</param>
    public AnnotatedSpectrum(LabeledSpectrum item, SignatureLibrary library, bool rivals = true)
    {
        var (_, spectrum, result) = item;
        if (result.Exact is var ((positions, intensities, _), fitted))
        {
            double total = intensities.Sum();
            for (int p = 0; p < positions.Length; p++)
            {
                peaks[p] = new FittedPeak(positions[p], intensities[p] / total, fitted[p]);
            }

            Names = NamesOf(result.Peaks ?? [], position => Array.BinarySearch(positions, position), rivals);
            return;
        }

        for (int i = 0; i < spectrum.Channels.Length; i++)
        {
            peaks[spectrum.Channels[i]] = new FittedPeak(library.Axis.PositionOf(spectrum.Channels[i]), spectrum.Intensities[i] / spectrum.Total, 0);
        }

        var moves = (result.Moves ?? []).Select(move => (From: library.Axis.ChannelOf(move.From), To: library.Axis.ChannelOf(move.To), move.Fraction)).ToList();
        foreach (var (from, to, fraction) in moves)
        {
            // The fit is drawn where the signal was measured, so that drift does not show as residual.
            AddFitted(from, fraction, library.Axis);
            AddFitted(to, -fraction, library.Axis);
            if (fraction > peaks[to].Measured)
            {
                measuredAt.TryAdd(to, from);
            }
        }

        var named = new List<(int Channel, IonResult Ion)>();
        foreach (var ion in result.Ions)
        {
            int place = library.IndexOf(ion.Name);
            var signature = place >= 0 ? library.Signatures[place] : throw new ArgumentException($"a result names '{ion.Name}'; expected only ions of the library");
            if (AddToFit(signature, ion.Quantity, library.Axis) is { } channel && IsWorthNaming(ion))
            {
                named.Add((channel, ion));
            }
        }

        var byPeak = named.ToLookup(entry => entry.Channel, entry => entry.Ion);
        Names = result.Peaks is not null ? NamesOf(result.Peaks, position => library.Axis.ChannelOf(position) is var channel ? measuredAt.GetValueOrDefault(channel, channel) : 0, rivals) :
        [
            .. byPeak.Select(ions => new PeakName(peaks[ions.Key], Lines([.. ions]), ions.All(ion => ion.Presence == Presence.Minor || ion.Quantity < SmallestNamed))),
            .. result.Unexplained
                .Where(peak => peak.Fraction >= SmallestUnexplainedNamed)
                .Select(peak => library.Axis.ChannelOf(peak.Position))
                .Where(channel => !byPeak.Contains(channel) && peaks.ContainsKey(channel))
                .Select(channel => new PeakName(peaks[channel], [peaks[channel].Position.ToString(CultureInfo.InvariantCulture)], Faint: true)),
        ];
    }

    /// <summary>Every channel that is measured or fitted, rising.</summary>
    public IReadOnlyCollection<FittedPeak> Peaks => peaks.Values;

    public IReadOnlyList<PeakName> Names { get; }

    private static bool IsWorthNaming(IonResult ion) => ion.Presence >= Presence.Uncertain || ion.Quantity >= SmallestNamed;

    /// <summary>A question mark follows an ion that the spectrum can be explained without.</summary>
    private static string[] Lines(List<IonResult> ions)
    {
        var lines = ions.Take(MostNamesOnAPeak).Select(ion => (ion.Min is { } least ? Billionths.Of(least) > 0 : ion.Presence != Presence.Uncertain) ? ion.Name : ion.Name + "?");
        return ions.Count > MostNamesOnAPeak ? [.. lines, $"and {ions.Count - MostNamesOnAPeak} more"] : [.. lines];
    }

    /// <summary>An ion is written on its largest peak only, and a stray peak gets its position.</summary>
    private PeakName[] NamesOf(IReadOnlyList<NamedPeak> named, Func<double, int> keyOf, bool rivals)
    {
        var written = new HashSet<string>(StringComparer.Ordinal);
        var chosen = named.OrderByDescending(peak => peak.Fraction).Where(peak => peaks.ContainsKey(keyOf(peak.Position))
            && (peak.Ions is [var first, ..] ? peak.Fraction >= SmallestNamed && written.Add(first.Name) : peak.Fraction >= SmallestUnexplainedNamed));
        return
        [
            .. chosen.Select(peak => new PeakName(
                peaks[keyOf(peak.Position)],
                peak.Ions.Count == 0
                    ? [peak.Position.ToString(CultureInfo.InvariantCulture)]
                    : [PeakTable.NameOf(peak), .. peak.Ions.Skip(1).Where(ion => rivals && ion.Probability >= LeastRival).Select(ion => ion.Name + "?")],
                Faint: peak.Ions is not [{ Probability: >= PeakTable.Doubtful }, ..])),
        ];
    }

    private void AddFitted(int channel, double share, Axis axis)
    {
        var peak = peaks.GetValueOrDefault(channel, new FittedPeak(axis.PositionOf(channel), 0, 0));
        peaks[channel] = peak with { Fitted = peak.Fitted + share };
    }

    /// <summary>Returns the measured peak that speaks most for the ion, if it has one.</summary>
    private int? AddToFit(Signature signature, double quantity, Axis axis)
    {
        int? best = null;
        double strongest = 0;
        for (int i = 0; i < signature.Channels.Length; i++)
        {
            if (quantity > 0)
            {
                AddFitted(signature.Channels[i], quantity * signature.Abundances[i], axis);
            }

            int channel = measuredAt.GetValueOrDefault(signature.Channels[i], signature.Channels[i]);
            if (peaks.GetValueOrDefault(channel).Measured > 0 && signature.Abundances[i] > strongest)
            {
                (best, strongest) = (channel, signature.Abundances[i]);
            }
        }

        return best;
    }
}
