using System.CommandLine;
using System.Globalization;
using Labeling.Results;

namespace Labeling.Cli;

/// <summary>The options that select particles of a stored run.</summary>
internal sealed class FilterOptions
{
    private static readonly string[] TimeFormats = ["yyyy-M-d", "yyyy-M-d H:mm", "yyyy-M-d H:mm:ss.FFFFFFF"];

    private readonly Option<string[]> where = new("--where")
    {
        Description = "Only particles that meet this, such as 'Pb+ present and Cl- not absent' or 'Na+ > 0.05'. It may be repeated.",
        HelpName = "CONDITION",
    };

    private readonly Option<string> from = new("--from") { Description = "Only particles from this time on, such as 2024-03-01 or 2024-03-01T14:30.", HelpName = "TIME" };
    private readonly Option<string> until = new("--until") { Description = "Only particles before this time.", HelpName = "TIME" };
    private readonly Option<double?> minSize = CommonOptions.Number("--min-size", "Only particles of at least this diameter, in micrometres.");
    private readonly Option<double?> maxSize = CommonOptions.Number("--max-size", "Only particles of at most this diameter, in micrometres.");

    public FilterOptions(Command command) => Array.ForEach<Option>([where, from, until, minSize, maxSize], command.Add);

    public ParticleFilter Read(ParseResult arguments) => new()
    {
        Conditions = [.. (arguments.GetValue(where) ?? []).SelectMany(IonCondition.ParseAll)],
        From = Time(arguments, from),
        Until = Time(arguments, until),
        MinDiameter = arguments.GetValue(minSize),
        MaxDiameter = arguments.GetValue(maxSize),
    };

    /// <summary>Only the year-first form is read, since 01/02/2024 means two days to different people.</summary>
    public static DateTime? Time(ParseResult arguments, Option<string> option) =>
        arguments.GetValue(option) is not { } typed ? null
        : DateTime.TryParseExact(typed.ToUpperInvariant().Replace('T', ' ').Replace('/', '-'), TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out var time) ? time
        : throw new UsageException($"{option.Name} is '{typed}'; expected a time on the instrument's clock such as 2024-03-01 or 2024-03-01T14:30");
}
