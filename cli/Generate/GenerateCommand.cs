namespace Labeling.Cli;

internal sealed class GenerateCommand() : VerbGroup(
    "generate", "Make synthetic data whose truth is known.", "Labeling.Cli.Generate", "ionlabel generate paper --out data");
