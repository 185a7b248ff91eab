using System.Text;
using static Labeling.Formats.Tests.Examples;

namespace Labeling.Formats.Tests;

public sealed class MzMLTests
{
    private static readonly string Sound = MzMLSpectrum("ok", 1, MzMLArrays([7], [2]));

    [Fact]
    public void ParameterGroupsApplyToSpectraAndArrays()
    {
        string groups = $"<referenceableParamGroup id=\"s\">{Terms(1000129, 1000128)}</referenceableParamGroup><referenceableParamGroup id=\"m\">{Terms(1000514, 1000521)}</referenceableParamGroup>";
        string content = "<referenceableParamGroupRef ref=\"s\"/><scan><cvParam accession=\"MS:1000016\" value=\"0.5\" unitAccession=\"UO:0000031\"/></scan>"
            + MzMLArray(Terms(1000515, 1000519), [.. BitConverter.GetBytes(16_777_217), .. BitConverter.GetBytes(-3)])
            + MzMLArray("<referenceableParamGroupRef ref=\"m\"/>", [.. BitConverter.GetBytes(35.5f), .. BitConverter.GetBytes(37f)]);
        var outcome = ReadOutcome.Of(MzML(MzMLSpectrum("a", 2, content) + "<spectrum id=\"b\" defaultArrayLength=\"0\"/>" + Sound, groups));
        Assert.Equal("a- 35.5:16777217 37:-3 | b | ok 7:2", outcome.Text);
        Assert.Equal((true, 30), (outcome.Lists[0].IsProfile, outcome.Lists[0].RetentionSeconds));
    }

    /// <summary>Encoded by hand. In half bytes, 0 is 8, -1 is F F, and 23 is 6 7 1; a scale of 2 is 0x40 and seven zeros.</summary>
    [Fact]
    public void NumpressIsDecoded()
    {
        byte[] two = [0x40, 0, 0, 0, 0, 0, 0, 0];
        string masses = MzMLArray(Terms(1002746, 1000514), Zlib([.. two, 200, 0, 0, 0, 210, 0, 0, 0, 0xFF, 0x67, 0x10]));
        ReadOutcome.AssertClean("a 100:0 105:23 109.5:0 125.5:23", MzML(MzMLSpectrum("a", 4, masses + MzMLArray(Terms(1002313, 1000515), [0x86, 0x71, 0x86, 0x71]))));
        Assert.Equal([0, Math.E - 1], Numpress.DecodeLogged([.. two, 0, 0, 2, 0]));
    }

    [Theory]
    [InlineData("short", "has 1 values; expected 2")]
    [InlineData("huge", "the limit is 10000000")]
    [InlineData("bomb", "more than its declared length")]
    [InlineData("nan", "NaN")]
    [InlineData("base64", "base64")]
    [InlineData("zlib", "not valid zlib")]
    [InlineData("lone", "0 intensities")]
    [InlineData("zstd", "'zstd compression'")]
    public void ABadSpectrumIsSkippedAlone(string fault, string words)
    {
        string bad = fault switch
        {
            "short" => MzMLSpectrum("a", 2, MzMLArrays([1, 2], [1])),
            "huge" => MzMLSpectrum("a", 4_000_000_000, MzMLArrays([1], [1])),
            "bomb" => MzMLSpectrum("a", 1, MzMLArrays([1], new double[100_000])),
            "nan" => MzMLSpectrum("a", 1, MzMLArrays([1], [double.NaN])),
            "base64" => MzMLSpectrum("a", 1, MzMLArrays([1], [1]).Replace("<binary>", "<binary>*", StringComparison.Ordinal)),
            "zlib" => MzMLSpectrum("a", 1, MzMLArray(Terms(1000514, 1000523, 1000574), Doubles(1))),
            "lone" => MzMLSpectrum("a", 1, MzMLArray(Terms(1000514, 1000523), Doubles(1))),
            _ => MzMLSpectrum("a", 1, MzMLArray(Terms(1000514, 1000523) + "<cvParam accession=\"MS:1003780\" name=\"zstd compression\"/>", Doubles(1))),
        };
        ReadOutcome.AssertOneSkip("ok 7:2", 3, words, MzML(bad + Sound));
    }

    [Theory]
    [InlineData("<!DOCTYPE mzML [<!ENTITY a \"aaaa\"><!ENTITY b \"&a;&a;&a;\">]><mzML id=\"&b;\"/>", "DOCTYPE")]
    [InlineData("<mzML><run><spectrum id=\"a\">", "cut off")]
    public void EntitiesAndCutOffXmlAreRefused(string text, string words) => ReadOutcome.AssertRefused(words, Encoding.UTF8.GetBytes(text));

    [Fact]
    public void EndlessNestingIsRefused() => ReadOutcome.AssertRefused("nested", Encoding.UTF8.GetBytes("<mzML>" + string.Concat(Enumerable.Repeat("<a>", 100))));
}
