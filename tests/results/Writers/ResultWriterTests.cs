using System.Text;
using System.Text.Json;
using Labeling.Engine;

namespace Labeling.Results.Tests;

public class ResultWriterTests
{
    private static readonly LabeledSpectrum Full = new(
        7,
        new Spectrum("=é\"\n", Polarity.Negative, [], []) { Particle = new ParticleInfo(new DateTime(2004, 8, 4, 15, 39, 13), 0.5) },
        new LabelResult
        {
            Status = LabelStatus.Labeled,
            BestError = 0.0000001234,
            ErrorBound = 1.9999999999,
            LabelCount = 12,
            Ions = [new("Cl-", Presence.Present, 0.25, 0, 1.002), new("a,b", Presence.Uncertain, 0, null, null)],
            Labels = [new(0.1, [new("Cl-", 2)])],
            Unexplained = [new(842, 0.0002)],
            Uniqueness = new([[new("Cl-", 1)], [new("a,b", 1)]]),
            Moves = [new(36, 35, 0.125)],
            Likely = [new("a,b", "why")],
            LpCalls = 3,
        });

    [Fact]
    public void AJsonLineHoldsTheWholeResult() => Assert.Equal(
        """
        {"index":7,"id":"=é\"\n","polarity":"negative","time":"2004-08-04T15:39:13","diameter_um":0.5,"status":"labeled","best_error":0.000000123,"error_bound":2,
        "label_count":12,"complete":true,"ions":[{"name":"Cl-","presence":"present","quantity":0.25,"min":0,"max":1.002},
        {"name":"a,b","presence":"uncertain","quantity":0,"min":null,"max":null}],"labels":[{"error":0.1,"levels":{"Cl-":2}}],
        "unexplained":[{"mz":842,"fraction":0.0002}],"lp_calls":3,"unique":false,"solutions":[{"Cl-":1},{"a,b":1}],
        "moves":[{"from":36,"to":35,"fraction":0.125}],"likely":[{"name":"a,b","reason":"why"}]}
        """.ReplaceLineEndings("") + "\n",
        Json(Full));

    [Fact]
    public void AJsonLineReadsBack() => Assert.Equal(Json(Full), Json(ResultJson.Parse(Json(Full))));

    [Theory]
    [InlineData("[]")]
    [InlineData("{\"index\":0}")]
    [InlineData("{\"id\":\"a\",\"polarity\":\"up\"}")]
    public void OtherJsonIsRefused(string line) => Assert.ThrowsAny<JsonException>(() => ResultJson.Parse(line));

    [Fact]
    public void CsvHasARowForEachIonAndKeepsTextAsText()
    {
        const string Start = "7,\"'=é\"\"\n\",negative,2004-08-04T15:39:13,0.5,labeled,0.000000123,2,12,true,";
        string csv = Written(stream => new CsvResultWriter(stream), Full);

        Assert.EndsWith($",likely,likely_share,probability\n{Start}Cl-,present,0.25,0,1.002,false,0.125,,,\n{Start}\"a,b\",uncertain,0,,,false,0.125,why,,\n", csv);
    }

    [Fact]
    public void AnEmptySpectrumKeepsItsRowWhateverTheLengthOfItsId()
    {
        string id = new('x', 100_000);
        var empty = new LabeledSpectrum(0, new Spectrum(id, Polarity.Positive, [], []), new LabelResult { Status = LabelStatus.Empty });

        Assert.EndsWith($"\n0,{id},positive,,,empty,,,0,true,,,,,,,,,,\n", Written(stream => new CsvResultWriter(stream), empty));
        Assert.Equal(id, ResultJson.Parse(Json(empty)).Spectrum.Id);
    }

    private static string Json(LabeledSpectrum labeled) => Written(stream => new JsonLinesWriter(stream), labeled);

    private static string Written(Func<Stream, IResultWriter> open, LabeledSpectrum labeled)
    {
        using var stream = new MemoryStream();
        using var writer = open(stream);
        writer.Write(labeled);
        writer.Complete();
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
