using System.Globalization;
using System.Text.RegularExpressions;

namespace Labeling.Formats;

/// <summary>Notices a formula whose charge lost its superscript and became part of the last count, as in SO42-.</summary>
internal static partial class FusedCharge
{
    /// <summary>No atom binds more than about four others, so a count far beyond that is hardly meant.</summary>
    private const int MostBonds = 4;

    /// <summary>A warning, or null if the formula is plausible as it reads.</summary>
    public static string? Doubt(string? formula)
    {
        if (Ending().Match(formula ?? "") is not { Success: true } end)
        {
            return null;
        }

        var (rest, element, count, charge, sign) = (end.Groups[1].Value, end.Groups[2].Value, end.Groups[3].Value, end.Groups[4].Value, end.Groups[5].Value);
        long others = Atoms().Matches(rest).Sum(atom => atom.Groups[1].Length == 0 ? 1 : long.Parse(atom.Groups[1].Value, CultureInfo.InvariantCulture));
        string name = element switch { "O" => "oxygens", "H" => "hydrogens", _ => $"atoms of {element}" };
        return element != "C" && int.Parse(count + charge, CultureInfo.InvariantCulture) > MostBonds * others + 2
            ? $"{formula} has {count}{charge} {name} and one charge; for a charge of {charge}{sign}, write {rest}{element}{count}^{charge}{sign}"
            : null;
    }

    [GeneratedRegex("^((?:[A-Z][a-z]?[0-9]{0,6})+)([A-Z][a-z]?)([1-9][0-9]?)([2-4])([+\u2212-])$")]
    private static partial Regex Ending();

    [GeneratedRegex("[A-Z][a-z]?([0-9]*)")]
    private static partial Regex Atoms();
}
