namespace Labeling.Cli;

internal sealed class DecomposeCommand() : VerbGroup(
    "decompose",
    "Separate mixtures into pure spectra and their profiles, and name them.",
    "Labeling.Cli.Decompose",
    "ionlabel decompose plca run.cdf --label --library compounds.msp --out parts");
