using System.Globalization;

namespace Labeling.Common;

/// <summary>Keeps a user's text from being run as a formula when a table is opened in a spreadsheet.</summary>
internal static class SpreadsheetText
{
    /// <summary>Puts an apostrophe before text that a spreadsheet would evaluate.</summary>
    public static string Protect(string text) => LooksLikeFormula(text) ? "'" + text : text;

    /// <summary>The exact inverse of <see cref="Protect"/>.</summary>
    public static string Restore(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    private static bool LooksLikeFormula(string text)
    {
        var bare = text.AsSpan().TrimStart("' ");
        return bare is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !(double.TryParse(bare, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number));
    }
}
