using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Gathers the peaks that FATES picked, one a row, into spectra. Its text and its binary lists hold the same eight values.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="options">Hears of skipped spectra.</param>
/// <param name="describe">A particle's time and size, by its number.</param>
internal sealed class FatesPeaks(string path, ReadOptions options, Func<int, ParticleInfo?> describe)
{
    public const int Values = 8;

    public const string Expected = "expected a particle's number, polarity (1 or 0), peak number, m/z, area, height, clipped (1 or 0) and relative area";

    private readonly PeakBuffer peaks = new();
    private readonly List<LostSignal> clipped = [];
    private (string Prefix, int Particle, bool IsPositive)? current;
    private long? firstLine;
    private bool spoiled;

    /// <summary>Whether the values can be a peak. An unreadable one is NaN.</summary>
    public static bool IsPeak(ReadOnlySpan<double> row) =>
        HasSpectrum(row) && Math.Abs(row[3]) <= Axis.MaxChannel && (row[1] == 0 || row[3] >= 0) && double.IsFinite(row[4]) && double.IsFinite(row[5]) && row[6] is 0 or 1 && double.IsFinite(row[7]);

    /// <summary>Takes the next row and returns the spectrum that it ends, if any. A bad peak costs its spectrum, whose shares would be wrong without it.</summary>
    /// <param name="row">The eight values.</param>
    /// <param name="line">Its line, in a text file.</param>
    /// <param name="shown">Words for the row, if it is bad.</param>
    /// <param name="prefix">Put before the particle's number in its id.</param>
    public PeakList? Add(ReadOnlySpan<double> row, long? line, Func<string> shown, string prefix = "")
    {
        PeakList? ended = null;
        if (HasSpectrum(row) && (prefix, (int)row[0], row[1] == 1) is var key && key != current)
        {
            ended = Complete();
            (current, firstLine) = (key, line);
        }

        if (!spoiled && (!IsPeak(row) || !peaks.TryAdd(Math.Abs(row[3]), row[4])))
        {
            spoiled = HasSpectrum(row);
            options.Skip(new InputException(path, line, IsPeak(row) ? PeakBuffer.TooMany : $"{shown()}; {Expected}"));
        }

        if (!spoiled && IsPeak(row) && row[6] == 1 && row[4] > 0)
        {
            clipped.Add(LostSignal.OfClipped(Math.Abs(row[3]), row[4]));
        }

        return ended;
    }

    /// <summary>The spectrum that is being gathered, if any.</summary>
    public PeakList? Complete()
    {
        var list = current is var (prefix, particle, isPositive) && !spoiled
            ? new PeakList(FormattableString.Invariant($"{prefix}{particle}"), peaks.Positions, peaks.Intensities)
            {
                Polarity = isPositive ? Polarity.Positive : Polarity.Negative,
                Particle = describe(particle),
                Path = path,
                Line = firstLine,
                Losses = [.. clipped],
            }
            : null;
        (current, spoiled) = (null, false);
        peaks.Clear();
        clipped.Clear();
        return list;
    }

    private static bool HasSpectrum(ReadOnlySpan<double> row) => row[0] is >= 0 and <= int.MaxValue && double.IsInteger(row[0]) && row[1] is 0 or 1;
}
