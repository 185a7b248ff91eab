namespace Labeling.Cli;

internal sealed class EvaluateCommand() : VerbGroup(
    "evaluate", "Scores results against the truth.", "Labeling.Cli.Evaluate", "ionlabel evaluate labels labels.jsonl --truth data");
