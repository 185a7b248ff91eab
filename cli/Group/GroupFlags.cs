using System.CommandLine;

namespace Labeling.Cli;

/// <summary>The options that pick a cluster or a time window out of the inputs.</summary>
internal sealed class GroupFlags
{
    private readonly Option<string> members = new("--members") { Description = "The members.csv of 'ionlabel cluster', or any table with the columns id and cluster.", HelpName = "FILE" };
    private readonly Option<string> cluster = new("--cluster") { Description = "Only the spectra that --members puts in this cluster.", HelpName = "N" };
    private readonly Option<string> from = new("--from") { Description = "Only spectra from this time on, such as 2024-03-01 or 2024-03-01T14:30.", HelpName = "TIME" };
    private readonly Option<string> until = new("--until") { Description = "Only spectra before this time.", HelpName = "TIME" };

    public GroupFlags(Command command) => Array.ForEach<Option>([members, cluster, from, until], command.Add);

    public string? Path(ParseResult arguments) => arguments.GetValue(members);

    public GroupSelection Read(ParseResult arguments) =>
        new() { Members = Path(arguments), Cluster = arguments.GetValue(cluster), From = FilterOptions.Time(arguments, from), Until = FilterOptions.Time(arguments, until) };
}
