using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Labeling.Formats;
using Labeling.Results;

namespace Labeling.Cli;

/// <summary>The options that say in which steps and bins types are counted, and to which size counter they are scaled.</summary>
internal sealed partial class GridFlags
{
    private readonly Option<string> step = new("--step") { Description = "The step of time, such as 30s, 15min, 1h or 1d. Default: 1h, or for types less if the campaign is short.", HelpName = "LENGTH" };
    private readonly Option<int> bins = Optional("--size-bins", "Size bins in a decade. Default: 10, or 20 if the sizes span little.", 100);
    private readonly Option<string> counter = new("--counter") { Description = "An SMPS's or APS's table of dN/dlogDp by time, to scale the types to number concentration.", HelpName = "FILE" };
    private readonly Option<double?> factor = CommonOptions.Number("--size-factor", "Multiply the counter's diameters by this, as from mobility to aerodynamic diameter. Default: 1.");
    private readonly Option<int> least = Optional("--min-particles", $"Flag scaled bins with fewer particles. Default: {GridOptions.UsualLeastParticles}.", int.MaxValue);

    public GridFlags(Command command) => Array.ForEach(All, command.Add);

    private Option[] All => [step, bins, counter, factor, least];

    public string? CounterPath(ParseResult arguments) => arguments.GetValue(counter);

    /// <summary>The names of those that were typed.</summary>
    public IEnumerable<string> Typed(ParseResult arguments) => All.Where(option => arguments.GetResult(option) is { Implicit: false }).Select(option => option.Name);

    public GridOptions Read(ParseResult arguments, Terminal terminal) => new()
    {
        Step = arguments.GetValue(step) is { } length ? ParseStep(length) : null,
        SizeBinsPerDecade = arguments.GetValue(bins) is > 0 and int perDecade ? perDecade : null,
        LeastParticles = arguments.GetValue(least) is > 0 and int particles ? particles : null,
        Counter = CounterPath(arguments) is { } path
            ? (path, CounterFile.Read(path, new ReadOptions { OnWarning = terminal.Warn, Cancellation = terminal.Cancellation }).WithSizesTimes(arguments.GetValue(factor) ?? 1))
            : arguments.GetValue(factor) is null ? null : throw new UsageException("--size-factor goes with --counter"),
    };

    private static Option<int> Optional(string name, string description, int most)
    {
        var option = CommonOptions.Integer(name, description, 0, 1, most);
        option.DefaultValueFactory = null;
        return option;
    }

    internal static TimeSpan ParseStep(string typed)
    {
        const double LongestSeconds = 1e10;
        var match = Length().Match(typed.Trim());
        double unit = match.Groups["unit"].Value.ToUpperInvariant() switch { ['S', ..] => 1, ['M', ..] => 60, ['H', ..] => 3600, ['D', ..] => 86400, _ => 7 * 86400 };
        double seconds = match.Success ? unit * double.Parse(match.Groups["count"].Success ? match.Groups["count"].Value : "1", CultureInfo.InvariantCulture) : 0;
        return seconds is >= 0.001 and <= LongestSeconds
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : throw new UsageException($"--step is '{typed}'; expected a length with its unit, such as 30s, 15min, 1h or 1d");
    }

    [GeneratedRegex(@"^(?<count>[0-9]+\.?[0-9]*|\.[0-9]+)?\s*(?<unit>s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?|w|weeks?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Length();
}
