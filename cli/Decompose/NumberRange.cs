using System.Text.RegularExpressions;

namespace Labeling.Cli.Decompose;

/// <summary>A closed range as typed on the command line: 3, 2-6, 2:6 or 2..6.</summary>
internal readonly partial record struct NumberRange(double From, double To)
{
    public (double From, double To) Ends => (From, To);

    public static NumberRange Parse(string option, string typed, bool whole)
    {
        var match = Pattern().Match(typed);
        string from = match.Groups[1].Value, to = match.Groups[2].Success ? match.Groups[2].Value : from;
        var range = match.Success ? new NumberRange(CommonOptions.ParseNumber(option, from), CommonOptions.ParseNumber(option, to)) : new NumberRange(1, 0);
        return range.From <= range.To && (!whole || (double.IsInteger(range.From) && double.IsInteger(range.To) && range.To <= 1e7))
            ? range
            : throw new UsageException($"{option} is '{typed}'; expected a {(whole ? "whole " : "")}number or a rising range such as 2-6");
    }

    public bool Contains(double value) => value >= From && value <= To;

    [GeneratedRegex(@"^\s*([0-9]+(?:\.[0-9]+)?)\s*(?:(?:-|–|:|\.\.)\s*([0-9]+(?:\.[0-9]+)?))?\s*$")]
    private static partial Regex Pattern();
}
