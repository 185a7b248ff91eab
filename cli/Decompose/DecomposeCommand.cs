namespace Labeling.Cli;

internal sealed class DecomposeCommand() : VerbGroup(
    "decompose",
    "Separates mixtures into pure spectra and their profiles, and names them.",
    "Labeling.Cli.Decompose",
    "ionlabel decompose plca run.cdf --label --library compounds.msp --out parts");
