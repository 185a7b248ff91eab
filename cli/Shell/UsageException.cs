namespace Labeling.Cli;

/// <summary>The command line is wrong; the program ends with status 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
