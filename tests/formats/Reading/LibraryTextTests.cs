using Labeling.Engine;

namespace Labeling.Formats.Tests;

public sealed class LibraryTextTests
{
    [Theory]
    [InlineData("Name: a\nNum Peaks: 2\n41 10\n43.5 999\n")]
    [InlineData("NAME:a\r\nNUM PEAKS:2\r\n41 10; 43.5 999;\r\n")]
    [InlineData("Name: a\nNum Peaks: 2\n41:10 43.5:999")]
    [InlineData("NAME: a\nNUM PEAKS: 2\n( 41  10) (43.5 999)\n")]
    [InlineData("Name: a\nNum Peaks: 2\n41,10 43.5,999\n")]
    [InlineData("Name: a\nNum Peaks: 2\n41\t10\t\"C3H5+; 7 ppm: 3 4\"\n43.5\t999\tb2/0.1 12 3\n")]
    [InlineData("Name: a\nNum Peaks: 2\n41 10 1\n43.5 999 100\n")]
    [InlineData("Name: a\nNum Peaks: 2\n41\t10\n43,5\t999\n")]
    [InlineData("# a library\nMW: 44\n\nCOMPOUND_NAME: a\n\nComment: two\nlines\nNum Peaks: 2\n\n41 10\n\n43.5 999\n")]
    [InlineData("Name: a\nFormula: CO2\n41 10\n43.5 999\n")]
    [InlineData("COM=x\n\nBEGIN IONS\nTITLE=a\n# note\nCHARGE=1\n41 10 2+\n43.5\t999\nEND IONS\n")]
    [InlineData("ACCESSION: a\nRECORD_TITLE: t\nPK$ANNOTATION: m/z x\n  41 C3H5+\nPK$NUM_PEAK: 2\nPK$PEAK: m/z int. rel.int.\n  41 10 1\n  43.5 999 100\n//\n")]
    public void DialectsReadAlike(string text) => ReadOutcome.AssertClean("a 41:10 43.5:999", text);

    [Theory]
    [InlineData("Name: b\nNum Peaks: 2\n41 10\n", 4, "declares 2 peaks but has 1")]
    [InlineData("Name: b\nNum Peaks: 1\n41 10 42 3\n", 4, "declares 1 peaks but has 2")]
    [InlineData("Name: b\nNum Peaks: 1\n41 -10\n", 6, "'-10'")]
    [InlineData("Name: b\nNum Peaks: 1\n41\n", 6, "missing")]
    [InlineData("Name: b\nNum Peaks: 4000000000\n41 1\n", 5, "up to 10000000")]
    [InlineData("Name: b\nMW: 3\n", 4, "cut off")]
    public void ABadMspRecordIsSkippedAlone(string record, int line, string words) =>
        ReadOutcome.AssertOneSkip("a 12:1 | c", line, words, $"Name: a\nNum Peaks: 1\n12 1\n{record}Name: c\nNum Peaks: 0\n");

    [Theory]
    [InlineData("BEGIN IONS\n41 10\n", 4, "cut off")]
    [InlineData("BEGIN IONS\n41 x\nEND IONS\n", 5, "'x'")]
    [InlineData("TITLE=b\n41 10\nEND IONS\n", 5, "expected BEGIN IONS")]
    public void ABadMgfRecordIsSkippedAlone(string record, int line, string words) =>
        ReadOutcome.AssertOneSkip("1 12:1 | 3", line, words, $"BEGIN IONS\n12 1\nEND IONS\n{record}BEGIN IONS\nEND IONS\n");

    [Fact]
    public void ACutOffMassBankRecordIsSkippedAlone() => ReadOutcome.AssertOneSkip(
        "b 7:2", 1, "cut off", "ACCESSION: a\nPK$NUM_PEAK: 2\nPK$PEAK: m/z\n  41 10 1\nACCESSION: b\nPK$NUM_PEAK: 1\nPK$PEAK: m/z\n  7 2 999\n//\n");

    [Theory]
    [InlineData("Name: a\nIon_mode: N\nNum Peaks: 0")]
    [InlineData("Name: a\nPRECURSORTYPE: [M-H]-\nNum Peaks: 0")]
    [InlineData("CHARGE=2-\nBEGIN IONS\nEND IONS")]
    [InlineData("BEGIN IONS\nCHARGE=-1\nEND IONS")]
    [InlineData("BEGIN IONS\nCHARGE=1+\nIONMODE=Negative\nEND IONS")]
    [InlineData("ACCESSION: a\nAC$MASS_SPECTROMETRY: ION_MODE NEGATIVE\nPK$PEAK: m/z\n//")]
    public void PolarityComesFromTheFields(string text) => Assert.Equal(Polarity.Negative, Assert.Single(ReadOutcome.Of(text).Lists).Polarity);

    [Fact]
    public void CommonFieldsHaveOneNameInEveryFormat()
    {
        var peaks = Assert.Single(ReadOutcome.Of(
            "ACCESSION: a\nCH$NAME: Urea\nCH$NAME: Carbamide\nCH$FORMULA: CH4N2O\nCH$LINK: CAS 57-13-6\nAC$CHROMATOGRAPHY: RETENTION_TIME 1.5 min\n"
            + "MS$FOCUSED_ION: PRECURSOR_M/Z 61.04\nPK$PEAK: m/z\n//").Lists);
        Assert.Equal(("Urea", "CH4N2O", "57-13-6", "61.04"), (peaks.Metadata["name"], peaks.Metadata["formula"], peaks.Metadata["cas"], peaks.Metadata["precursor_mz"]));
        Assert.Equal(90, peaks.RetentionSeconds);
    }

    [Theory]
    [InlineData("msp", "a b;c- 22.99:0.1 23.2:2 39:0 | -1 | =x+ 7:1E-07")]
    [InlineData("mgf", "a b;c- 22.99:0.1 23.2:2 39:0 | -1 | =x+ 7:1E-07")]
    [InlineData("edam", "a_b;c 23:2.1 | _-1 | =x 7:1E-07")]
    [InlineData("csv", "a\nb;c- 23:2.1 | =x+ 7:1E-07")]
    public void WhatIsWrittenReadsBack(string format, string expected)
    {
        using var text = new StringWriter();
        IPeakListWriter writer = format switch { "msp" => new MspWriter(text), "mgf" => new MgfWriter(text), "edam" => new EdamWriter(text), _ => new PeakTableWriter(text) };
        writer.Write(new PeakList("a\nb;c", [22.99, 23.2, 39], [0.1, 2, -4]) { Polarity = Polarity.Negative });
        writer.Write(new PeakList("-1", [], []));
        Assert.Throws<Common.InputException>(() => writer.Write(new PeakList("infrared", [1000], [1]) { Unit = AxisUnit.Wavenumber }));
        writer.Write(new PeakList("=x", [7], [1e-7]) { Polarity = Polarity.Positive });
        ReadOutcome.AssertClean(expected, text.ToString());
    }

    [Fact]
    public void ACompoundsFieldsAndCreditSurviveConversion()
    {
        using var text = new StringWriter();
        new MspWriter(text).Write(ReadOutcome.Of("BEGIN IONS\nTITLE=a\nPEPMASS=61.04 300\nFORMULA=CH4N2O\nLICENSE=CC BY\nRTINSECONDS=90\n44 3\nEND IONS").Lists[0]);
        Assert.Equal("Name: a\nPrecursorMZ: 61.04\nRetentionTime: 1.5 min\nFormula: CH4N2O\nLicense: CC BY\nNum Peaks: 1\n44 3\n\n", text.ToString());
    }
}
