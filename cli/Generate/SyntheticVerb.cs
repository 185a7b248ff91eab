using System.CommandLine;
using Labeling.Common;

namespace Labeling.Cli.Generate;

/// <summary>A command that writes synthetic mixtures, with their truth, into a folder.</summary>
internal abstract class SyntheticVerb : Verb
{
    private readonly Option<string> folder = CommonOptions.OutputFolder("The folder for the data and their truth.");
    private readonly Option<int> seed = CommonOptions.Seed();

    protected SyntheticVerb(string name, string description, string example)
        : base(name, description, example)
    {
        Add(folder);
        Add(seed);
    }

    public sealed override void Run(ParseResult arguments, Terminal terminal)
    {
        string root = arguments.GetValue(folder) is { } typed && !string.IsNullOrWhiteSpace(typed) ? typed : throw new UsageException("--out is empty; expected a folder");
        var files = Make(arguments, arguments.GetValue(seed));
        AtomicFolder.Write(root, staging => Array.ForEach(files, file => file.Write(Path.Combine(staging, file.Name))));
        terminal.Note($"Wrote {string.Join(", ", files.Select(file => file.Name))} to {root}.");
    }

    /// <summary>A writer of a table with an axis and then a column for each name.</summary>
    protected static Action<string> Table(string axis, IEnumerable<double> positions, string prefix, IReadOnlyList<IReadOnlyList<double>> columns) => path => CsvWriter.WriteFile(path, csv =>
    {
        csv.Header(columns.Select((_, index) => $"{prefix}_{index + 1}").Prepend(axis));
        foreach (var (row, position) in positions.Index())
        {
            columns.Aggregate(csv.Number(position), (line, column) => line.Number(column[row])).EndRow();
        }
    });

    protected static IEnumerable<double> Counting(int first, int count) => Enumerable.Range(first, count).Select(number => (double)number);

    protected abstract (string Name, Action<string> Write)[] Make(ParseResult arguments, int seed);
}
