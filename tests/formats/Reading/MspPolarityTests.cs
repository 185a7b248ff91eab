namespace Labeling.Formats.Tests;

public sealed class MspPolarityTests
{
    [Theory]
    [InlineData("Comments: \"SMILES=C=O\" \"ionization mode=negative\" \"column=C18\"", "-")]
    [InlineData("Comment: Parent=61.9 Polarity=Pos", "+")]
    [InlineData("Comments: \"fragmentation mode=CID\" \"precursor type=[M-H]-\"", "-")]
    [InlineData("Comments: \"scan mode=1\" \"origin=negative control\"", "")]
    [InlineData("Synon: nitrate\nSynon: $:11N", "-")]
    [InlineData("SYNON: $:11P", "+")]
    [InlineData("Synon: $:03[M-H]-", "-")]
    [InlineData("Ionization: NCI", "-")]
    [InlineData("Ion_mode: ESI negative", "-")]
    [InlineData("Ion_mode: P\nComments: \"ionization mode=negative\"", "+")]
    public void PolarityIsReadWhereverALibraryStatesIt(string fields, string sign) => ReadOutcome.AssertSilent($"a{sign} 62:9", $"Name: a\n{fields}\nNum Peaks: 1\n62 9\n");
}
