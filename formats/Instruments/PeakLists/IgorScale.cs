using System.Text.RegularExpressions;

namespace Labeling.Formats;

/// <summary>What Igor's <c>SetScale</c> command says of one dimension of a wave.</summary>
/// <param name="Start">The position of the first value.</param>
/// <param name="Step">From one value to the next.</param>
/// <param name="NamesMass">Whether its unit is that of m/z.</param>
internal sealed partial record IgorScale(double Start, double Step, bool NamesMass)
{
    /// <summary>Whether it is the scale that every wave has until it is given another.</summary>
    public bool IsDefault => Start == 0 && Step == 1 && !NamesMass;

    /// <summary>Carries out the <c>SetScale</c> commands of a line on the waves above it, and warns of those that cannot be understood.</summary>
    public static void Apply(TextLines text, Dictionary<string, IgorWave> waves, HashSet<string> textWaves, ReadOptions options)
    {
        foreach (string command in Commands().Matches(text.Current.Trim()[1..].ToString()).Select(match => match.Value.Trim()))
        {
            if (command.StartsWith("//", StringComparison.Ordinal))
            {
                break;
            }

            if (command.StartsWith("SetScale", StringComparison.OrdinalIgnoreCase) && Problem(SetScale().Match(command), waves, textWaves) is { } problem)
            {
                options.Warn(text.Error($"{Excerpt.Of(command)} {problem}").Message);
            }
        }
    }

    private static string? Problem(Match command, Dictionary<string, IgorWave> waves, HashSet<string> textWaves)
    {
        const string NotUnderstood = "is not understood and is left out; expected a scale such as SetScale/P x 12,1,\"\", wave";
        int dimension = command.Success ? "xyztd".IndexOf(command.Groups["dimension"].Value, StringComparison.OrdinalIgnoreCase) : 0;
        if (!command.Success || dimension > 1)
        {
            return command.Success ? null : NotUnderstood;
        }

        string? problem = null;
        foreach (string name in command.Groups["wave"].Captures.Select(wave => wave.Value.Split(':')[^1].Trim('\'')).Where(name => !textWaves.Contains(name)))
        {
            if (!waves.TryGetValue(name, out var wave))
            {
                problem = $"is left out; expected a wave {Excerpt.Of(name)} above it";
            }
            else if (dimension == 0 || wave.Columns > 1)
            {
                wave.Scales[dimension] = Of(command, dimension == 0 ? wave.Rows : wave.Columns);
                string unit = Words.Key(command.Groups["unit"].ValueSpan);
                problem = wave.Scales[dimension] is null ? NotUnderstood
                    : wave.Columns == 1 && unit.Length > 0 && !IsMass(unit) ? $"has the unit {Excerpt.Of(unit)}, but is read as m/z"
                    : problem;
            }
        }

        return problem;
    }

    /// <summary>The second number is the step with /P, the last position with /I, and otherwise the position after the last.</summary>
    private static IgorScale? Of(Match command, int count)
    {
        double? start = Numbers.Parse(command.Groups["first"].ValueSpan), second = Numbers.Parse(command.Groups["second"].ValueSpan);
        double? step = command.Groups["flag"].Value switch
        {
            "P" or "p" => second,
            "I" or "i" => (second - start) / Math.Max(1, count - 1),
            _ => (second - start) / Math.Max(1, count),
        };
        return start is { } first && step is { } size && (size != 0 || count < 2) ? new IgorScale(first, size, IsMass(Words.Key(command.Groups["unit"].ValueSpan))) : null;
    }

    private static bool IsMass(string unit) => unit is "da" or "th" or "u" or "me" || ColumnNames.Mass.Contains(unit);

    [GeneratedRegex("""//.*|(?:"[^"]*"|[^;/]|/(?!/))+""")]
    private static partial Regex Commands();

    [GeneratedRegex(
        """^SetScale\s*(?:/(?<flag>[PI]))?\s+(?<dimension>[xyztd])\b\s*,?(?<first>[^,]+),(?<second>[^,]+)(?:,\s*"(?<unit>[^"]*)")?(?>[\s,]+(?<wave>(?>'[^']*'|[^\s,'"])+))+$""",
        RegexOptions.IgnoreCase)]
    private static partial Regex SetScale();
}
