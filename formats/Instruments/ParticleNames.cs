using System.Globalization;

namespace Labeling.Formats;

/// <summary>
/// What the name of a particle's file tells. TSI writes <c>b-040804153913-00001.amz</c>; the Prather laboratory writes
/// <c>a151205122353-0001-xp.ams</c> and <c>-xn.ams</c>. Both hold the local time and a counter.
/// </summary>
internal static class ParticleNames
{
    /// <summary>FATES keeps average spectra beside the particles, and macOS leaves hidden <c>._</c> files on foreign disks.</summary>
    public static bool IsParticle(string name) =>
        HasExtension(name, ".amz", ".ams") && !name.StartsWith('.')
        && !name.StartsWith("avg_pos.", StringComparison.OrdinalIgnoreCase) && !name.StartsWith("avg_neg.", StringComparison.OrdinalIgnoreCase);

    public static bool HasExtension(string name, params ReadOnlySpan<string> extensions)
    {
        foreach (string extension in extensions)
        {
            if (name.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The name without extension or polarity suffix.</summary>
    public static string IdOf(string name)
    {
        string stem = Path.GetFileNameWithoutExtension(name);
        return SuffixOf(name) is null ? stem : stem[..^3];
    }

    /// <summary>The name of the file with the other polarity, if this one has a polarity suffix.</summary>
    public static string? PartnerOf(string name) => SuffixOf(name) is { } suffix
        ? Path.GetFileNameWithoutExtension(name)[..^1] + suffix switch { 'p' => 'n', 'n' => 'p', 'P' => 'N', _ => 'P' } + Path.GetExtension(name)
        : null;

    /// <summary>The letter p or n, in either case, of a name with a polarity suffix.</summary>
    public static char? SuffixOf(string name) =>
        Path.GetFileNameWithoutExtension(name.AsSpan()) is [_, .., '-', 'x' or 'X', ('p' or 'n' or 'P' or 'N') and var letter] ? letter : null;

    /// <summary>The parts of an id that ends, as the instruments' do, with yyMMddHHmmss, a dash and a counter.</summary>
    public static (string Set, DateTime? Time, int Counter)? Parse(string id)
    {
        const int StampLength = 12, LongestCounter = 9;
        int dash = id.LastIndexOf('-'), start = dash - StampLength;
        if (start < 0 || id.Length - dash - 1 > LongestCounter || !Numbers.IsWhole(id.AsSpan(dash + 1)) || !Numbers.IsWhole(id.AsSpan(start, StampLength)))
        {
            return null;
        }

        int Pair(int place) => 10 * (id[start + 2 * place] - '0') + id[start + 2 * place + 1] - '0';
        var (year, month, day) = (CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Pair(0)), Pair(1), Pair(2));
        bool valid = month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && Pair(3) < 24 && Pair(4) < 60 && Pair(5) < 60;
        return (id[..start].TrimEnd('-'), valid ? new DateTime(year, month, day, Pair(3), Pair(4), Pair(5)) : null, int.Parse(id.AsSpan(dash + 1), CultureInfo.InvariantCulture));
    }
}
