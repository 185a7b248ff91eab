namespace Labeling.Cli;

/// <summary>A top-level verb whose flags follow another program's rules, so that it parses them itself.</summary>
internal interface IRawArguments
{
    /// <summary>Does the work, given the words after the verb. It is not called for <c>--help</c>.</summary>
    void Run(string[] arguments, Terminal terminal);
}
