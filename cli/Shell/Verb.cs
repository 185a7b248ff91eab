using System.CommandLine;

namespace Labeling.Cli;

/// <summary>
/// A command. It declares its arguments and options in its constructor and fails by throwing: see <see cref="App"/> for
/// the exit status of each exception.
/// </summary>
internal abstract class Verb(string name, string description, params string[] examples) : Command(name, description)
{
    /// <summary>Whole command lines, shown at the end of the help.</summary>
    public IReadOnlyList<string> Examples => examples;

    /// <summary>Does the work. A verb that only groups others leaves this as it is.</summary>
    public virtual void Run(ParseResult arguments, Terminal terminal) =>
        throw new UsageException($"'{Name}' needs one of: {string.Join(", ", Subcommands.Select(command => command.Name))}");
}
