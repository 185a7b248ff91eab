using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Labeling.Common;
using Labeling.Results;

namespace Labeling.Cli;

internal sealed partial class ExportCommand : Verb
{
    private readonly Argument<string> runFile = new("RUN") { Description = "A run written by 'label -o RUN.db' or 'merge'." };
    private readonly Option<string> output = CommonOptions.OutputFile("The table: .csv, .jsonl or .parquet. Default: stdout.");

    private readonly Choice<ExportFormat?> format = new(
        "--format", "Default: that of the output's name, else csv.", ("csv", ExportFormat.Csv), ("jsonl", ExportFormat.JsonLines), ("parquet", ExportFormat.Parquet));

    private readonly Choice<ExportTable?> table = new(
        "--table",
        "long (the default) is what 'label' writes; matrix has a row a particle and a column an ion; time has counts and mean quantities for each step.",
        ("long", ExportTable.Results),
        ("matrix", ExportTable.Matrix),
        ("time", ExportTable.TimeSeries));

    private readonly Choice<MatrixValue?> values = new(
        "--values", "What the cells of a matrix hold. Default: quantity.", ("quantity", MatrixValue.Quantity), ("presence", MatrixValue.Presence));

    private readonly Option<string> step = new("--step") { Description = "The step of a time table, such as 30s, 15min, 1h or 1d. Default: 1h.", HelpName = "LENGTH" };
    private readonly Option<string[]> ions = new("--ions") { Description = "Only rows or columns of these ions, separated by commas.", HelpName = "NAMES" };
    private readonly FilterOptions filter;

    public ExportCommand()
        : base(
            "export",
            "Write a stored run, or chosen particles of it, as a table.",
            "ionlabel export run.db -o labels.parquet",
            "ionlabel export run.db --table matrix --where 'Pb+ present and Cl- not absent' -o lead.csv",
            "ionlabel export run.db --table time --step 15min --ions K+,NO3- -o series.csv")
    {
        Add(runFile);
        Array.ForEach<Option>([output, format, table, values, step, ions], Add);
        filter = new FilterOptions(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var (runPath, path) = (arguments.GetValue(runFile)!, arguments.GetValue(output));
        CommonOptions.RefuseOverwrite(path, runPath);
        var chosenFormat = FormatOf(arguments, path, terminal);
        var options = ReadSettings(arguments);
        using var run = RunOptions.Open(runPath, terminal);
        CommonOptions.RefuseOverwrite(path, run.Setup.Inputs.Select(input => input.Path));

        // A compound's name may itself hold commas.
        string[] names = [.. (arguments.GetValue(ions) ?? []).SelectMany(list => run.Setup.Library.IndexOf(list) >= 0 ? [list] : list.Split(',', StringSplitOptions.TrimEntries))];
        using var file = path is null ? null : new AtomicFile(path);
        var summary = RunExport.Write(run, file?.Stream ?? terminal.OutStream, chosenFormat, options with { Ions = names.Length == 0 ? null : names }, terminal.Cancellation);
        file?.Commit();
        if (summary.WithoutTime > 0)
        {
            terminal.Warn($"{summary.WithoutTime:N0} particles have no time and are left out");
        }

        terminal.Note($"exported {summary.Count:N0} {(options.Table == ExportTable.Results ? $"of {run.SpectrumCount:N0} spectra" : "particles")}{(path is null ? "" : $" to {path}")}");
    }

    private static TimeSpan ParseStep(string typed)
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

    private ExportFormat FormatOf(ParseResult arguments, string? path, Terminal terminal)
    {
        var (asked, named) = (arguments.GetValue(format), path is null ? null : RunExport.FormatOf(path));
        return asked is not null && named is not null && asked != named ? throw new UsageException($"--format does not match the name {path}; leave one of them out")
            : asked == ExportFormat.Parquet && path is null && terminal.OutIsInteractive ? throw new UsageException("Parquet is not text; expected -o FILE.parquet")
            : asked ?? named ?? (Path.HasExtension(path) ? throw new UsageException($"cannot tell the format from the name {path}; expected .csv, .jsonl or .parquet, or --format") : ExportFormat.Csv);
    }

    private ExportOptions ReadSettings(ParseResult arguments)
    {
        var (length, cells) = (arguments.GetValue(step), arguments.GetValue(values));
        var kind = arguments.GetValue(table) ?? (length is not null ? ExportTable.TimeSeries : cells is not null ? ExportTable.Matrix : ExportTable.Results);
        if ((length is not null && kind != ExportTable.TimeSeries) || (cells is not null && kind != ExportTable.Matrix))
        {
            throw new UsageException("--step goes only with --table time, and --values only with --table matrix");
        }

        var options = new ExportOptions { Table = kind, Values = cells ?? MatrixValue.Quantity, Filter = filter.Read(arguments) };
        return length is null ? options : options with { Step = ParseStep(length) };
    }
}
