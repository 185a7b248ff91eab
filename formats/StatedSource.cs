using System.Text.RegularExpressions;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Finds electron ionisation among a record's fields, where formats state it as a method or as part of the instrument's type.</summary>
internal static partial class StatedSource
{
    public static IonSource? In(IReadOnlyDictionary<string, string> fields)
    {
        foreach (var (name, value) in fields.Count == 0 ? Enumerable.Empty<KeyValuePair<string, string>>() : fields)
        {
            if (Method().IsMatch(name) ? Electron().IsMatch(value) : name.StartsWith("comment", StringComparison.Ordinal) && InComment().IsMatch(value))
            {
                return IonSource.Electron;
            }
        }

        return null;
    }

    [GeneratedRegex("ioni[sz]ation|instrument.?type|ion.?(source|mode)|source.?instrument", RegexOptions.IgnoreCase)]
    private static partial Regex Method();

    [GeneratedRegex(@"\bEI\b|electron.?(impact|ioni[sz]ation)", RegexOptions.IgnoreCase)]
    private static partial Regex Electron();

    [GeneratedRegex("""(instrument type|ioni[sz]ation)=[^"=]{0,20}\bEI\b""", RegexOptions.IgnoreCase)]
    private static partial Regex InComment();
}
