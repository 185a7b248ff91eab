namespace Labeling.Cli;

internal sealed class EvaluateCommand() : VerbGroup(
    "evaluate", "Score results against the truth.", "Labeling.Cli.Evaluate", "ionlabel evaluate labels labels.jsonl --truth data");
