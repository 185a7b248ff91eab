using System.Globalization;
using System.Text.RegularExpressions;

namespace Labeling.Formats;

/// <summary>
/// What the name of a particle's file tells. TSI writes <c>b-040804153913-00001.amz</c>; the Prather laboratory writes
/// <c>a151205122353-0001-xp.ams</c> and <c>-xn.ams</c>. Both hold the local time and a counter.
/// </summary>
internal static partial class ParticleNames
{
    /// <summary>FATES keeps average spectra beside the particles, and macOS leaves hidden <c>._</c> files on foreign disks.</summary>
    public static bool IsParticle(string name) =>
        (HasExtension(name, ".amz") || HasExtension(name, ".ams")) && !name.StartsWith('.')
        && !name.StartsWith("avg_pos.", StringComparison.OrdinalIgnoreCase) && !name.StartsWith("avg_neg.", StringComparison.OrdinalIgnoreCase);

    public static bool HasExtension(string name, string extension) => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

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

    /// <summary>The parts of an id that follows the instruments' pattern.</summary>
    public static (string Set, DateTime? Time, int Counter)? Parse(string id)
    {
        if (Pattern().Match(id) is not { Success: true } match)
        {
            return null;
        }

        bool valid = DateTime.TryParseExact(match.Groups[1].ValueSpan, "yyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time);
        return (id[..match.Index].TrimEnd('-'), valid ? time : null, int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex("([0-9]{12})-([0-9]{1,9})$", RegexOptions.RightToLeft)]
    private static partial Regex Pattern();
}
