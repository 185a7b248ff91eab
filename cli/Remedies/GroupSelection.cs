using System.CommandLine;
using System.Globalization;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;

namespace Labeling.Cli;

/// <summary>The options that pick a cluster or a time window out of the inputs.</summary>
internal sealed class GroupSelection
{
    private readonly Option<string> members = new("--members") { Description = "The members.csv of 'ionlabel cluster', or any table with the columns id and cluster.", HelpName = "FILE" };
    private readonly Option<string> cluster = new("--cluster") { Description = "Only the spectra that --members puts in this cluster.", HelpName = "N" };
    private readonly Option<string> from = new("--from") { Description = "Only spectra from this time on, such as 2024-03-01 or 2024-03-01T14:30.", HelpName = "TIME" };
    private readonly Option<string> until = new("--until") { Description = "Only spectra before this time.", HelpName = "TIME" };

    public GroupSelection(Command command) => Array.ForEach<Option>([members, cluster, from, until], command.Add);

    public string? Path(ParseResult arguments) => arguments.GetValue(members);

    /// <summary>The chosen spectra; at least one.</summary>
    public List<Spectrum> Apply(ParseResult arguments, Terminal terminal, IEnumerable<Spectrum> spectra)
    {
        DateTime? start = FilterOptions.Time(arguments, from), end = FilterOptions.Time(arguments, until);
        if (start >= end)
        {
            throw new UsageException("--from is not before --until");
        }

        var ids = (Path(arguments), arguments.GetValue(cluster)) switch
        {
            (null, null) => null,
            ({ } path, { } name) => MembersOf(path, name.Trim(), terminal),
            _ => throw new UsageException("--members and --cluster go together"),
        };
        var chosen = spectra.Where(spectrum => ids?.Contains(spectrum.Id) != false).ToList();
        if (ids?.Except(chosen.Select(spectrum => spectrum.Id)).ToList() is [var absent, ..] missing)
        {
            terminal.Warn($"{missing.Count:N0} of the cluster's {ids.Count:N0} members are not in the input, such as '{absent}'");
        }

        if ((start ?? end) is not null && chosen.RemoveAll(spectrum => spectrum.Particle?.Time is null) is > 0 and int untimed)
        {
            terminal.Warn($"{untimed:N0} spectra have no time and are left out");
        }

        chosen.RemoveAll(spectrum => spectrum.Particle?.Time < start || spectrum.Particle?.Time >= end);
        return chosen.Count > 0 ? chosen : throw new UsageException("the group has no spectra; check the input, the cluster and the time window");
    }

    private static HashSet<string> MembersOf(string path, string name, Terminal terminal)
    {
        static int Column(TextRow row, string heading) => row.Cells.ToList().FindIndex(cell => cell.Equals(heading, StringComparison.OrdinalIgnoreCase));

        // A spreadsheet may have saved cluster 1 as 1.0.
        double number = int.TryParse(name, CultureInfo.InvariantCulture, out int whole) ? whole : double.NaN;
        int idAt = -1, clusterAt = -1;
        HashSet<string> ids = [];
        foreach (var row in TextTable.Read(path, new ReadOptions { OnWarning = terminal.Warn, Cancellation = terminal.Cancellation }))
        {
            if (idAt < 0 || clusterAt < 0)
            {
                (idAt, clusterAt) = (Column(row, "id"), Column(row, "cluster"));
            }
            else if (row.Cells.ElementAtOrDefault(clusterAt)?.Equals(name, StringComparison.OrdinalIgnoreCase) == true || row.Number(clusterAt) == number)
            {
                ids.Add(row.Cells.ElementAtOrDefault(idAt) ?? throw new InputException(path, row.Line, "the row has no id"));
            }
        }

        return idAt < 0 || clusterAt < 0 ? throw new InputException(path, null, "expected a table with the columns id and cluster")
            : ids.Count > 0 ? ids : throw new UsageException($"{path} has no cluster '{name}'");
    }
}
