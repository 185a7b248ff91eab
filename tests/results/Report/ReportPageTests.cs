using Labeling.Engine;

namespace Labeling.Results.Tests;

public sealed class ReportPageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Hostile = "<script>alert(1)</script>";
    private readonly Campaign campaign = new();

    public void Dispose() => campaign.Dispose();

    private async Task Open(IEnumerable<Spectrum> spectra, ReportOptions? options = null, LabelOptions? labeling = null)
    {
        string name = Guid.NewGuid().ToString("N");
        using var run = StoredRun.Open(campaign.Store($"{name}.db", spectra, options: labeling));
        RunReport.Write(run, campaign.Folder.PathOf($"{name}.html"), options);
        await browser.Open(campaign.Folder.PathOf($"{name}.html"));
    }

    private async Task<string[]> Search(string query)
    {
        await browser.Type("#search", query);
        return await browser.Texts("#matches b");
    }

    [BrowserFact]
    public async Task EverySectionShowsTheKnownFigures()
    {
        await Open(Campaign.Known);

        Assert.Equal("5", (await browser.Texts("#totals b"))[0]);
        Assert.Contains("Pb+\t208\t\t60.0 %\t59.0 %\t58.4 %\t60.0 %", (await browser.Texts("#frequencies tr")).Select(row => row.Replace("\n", "", StringComparison.Ordinal)));
        Assert.Equal(["+100", "", "4.0 %", "1", "20.0 %", "example"], await browser.Texts("#unexplained td"));
        Assert.Equal(2, (await browser.Texts("#trend-charts svg")).Length);
        Assert.NotEmpty(await browser.Texts("#together .cell"));
        Assert.Empty(browser.Complaints);
    }

    [BrowserFact]
    public async Task ARunWithoutNamesShowsItsBestFitsAndCallsNoProvenIonUncertain()
    {
        await Open([Campaign.Make("nine", Polarity.Positive, 0, 1, (23, 9), (206, 22.75), (207, 20.02), (208, 48.23)), Campaign.Known[6]], labeling: new LabelOptions { Names = false });

        await Search("nine");
        Assert.Contains("Na+\tproven\t9.0 %\t8.0–10.0", (await browser.Texts("#particle tr")).Select(row => row.Replace("\n", "", StringComparison.Ordinal).TrimEnd()));
        Assert.Equal("K+ or C3H3+\t+39\t1\t50.0 %\texample", (await browser.Texts("#ambiguities tr"))[1]);
        Assert.DoesNotContain("uncertain", (await browser.Texts("main"))[0], StringComparison.Ordinal);
        Assert.Empty(browser.Complaints);
    }

    [BrowserFact]
    public async Task SearchFindsIdsIonsPresencesAndPeaks()
    {
        await Open(Campaign.Known);

        Assert.Equal(["smoke"], await Search("SMO"));
        Assert.Equal(["salt", "undated", Hostile], await Search("pb+"));
        Assert.Equal(["salt"], await Search("Pb+ Cl-"));
        Assert.Equal(["undated", Hostile], await Search("Pb+ !Cl-"));
        Assert.Equal([Hostile], await Search("Na+:minor"));
        Assert.Equal(["=1+1"], await Search("Na+>=0.1"));
        Assert.Equal(["=1+1"], await Search("mz:100"));
        Assert.Empty(await Search("mz:-100"));
        Assert.Empty(await Search("\"(["));
        Assert.Empty(browser.Complaints);
    }

    [BrowserFact]
    public async Task SelectingAParticleShowsBothSpectraNamesFitResidualAndLabels()
    {
        await Open(Campaign.Known);

        await browser.Evaluate("(order => { order.value = 1; order.onchange(); })(document.getElementById('order'))");
        await browser.Click("#matches > :nth-child(3)");
        await browser.Click("#fit");
        Assert.Equal(["=1+1"], await browser.Texts("#particle-id"));
        Assert.Equal(["Na+", "100", "NO3−", "Cl−"], await browser.Texts("#spectrum .name"));
        Assert.Equal(6, (await browser.Texts("#spectrum :is(.measured, .fitted, .residual path)[d^=M]")).Length);
        Assert.True((bool)(await browser.Evaluate("(([up, down]) => up.getBBox().y + up.getBBox().height <= down.getBBox().y + 0.01)(document.querySelectorAll('#spectrum .measured'))"))!);

        await browser.Click("#spectrum svg", drag: 200);
        Assert.Equal(["NO3−"], await browser.Texts("#spectrum .name"));

        await browser.Evaluate("document.getElementById('matches').focus()");
        await browser.Press("ArrowDown");
        Assert.Equal(["smoke"], await browser.Texts("#particle-id"));
        Assert.Matches(@"^39\t80\.0 %\tK\+\t\d+ %\t0\.0–8\d\.\d\t", (await browser.Texts(".peaks tr"))[1]);
        Assert.Equal("", (await browser.Texts(".labels"))[0]);
        await browser.Click("#particle summary");
        Assert.Contains("C3H3+", string.Concat(await browser.Texts(".labels .differs")), StringComparison.Ordinal);

        await browser.Click("#unexplained .link");
        Assert.Equal(["=1+1"], await browser.Texts("#particle-id"));
        await browser.Click("#frequencies .side1 button");
        Assert.Equal([Hostile, "=1+1"], await browser.Texts("#matches b"));
        Assert.Empty(browser.Complaints);
    }

    [BrowserFact]
    public async Task TheTallestPeakKeepsItsNamesHoweverManyRivalsItHas()
    {
        var rivals = new SignatureLibrary("ABCDE".Select(name => new Signature($"{name}", null, [62, 23], [1, 1])));
        using var labeler = new Labeler(rivals, new LabelOptions { Names = false });
        using (var writer = RunWriter.Create(campaign.Folder.PathOf("run.db"), new RunSetup(rivals, labeler.Options)))
        {
            labeler.LabelAll(Enum.GetValues<Polarity>().Select(polarity => Campaign.Make("a", polarity, 0, 1, (23, 1), (62, 1))), 1).ToList().ForEach(writer.Write);
            writer.Complete();
        }

        using var run = StoredRun.Open(campaign.Folder.PathOf("run.db"));
        RunReport.Write(run, campaign.Folder.PathOf("run.html"));
        await browser.Open(campaign.Folder.PathOf("run.html"));
        ParticleFigure.Of(run.ReadParticles().Single(), rivals, new ParticleFigureOptions { Residual = true }).Save(campaign.Folder.PathOf("run.svg"));

        Assert.Equal(2, (await browser.Texts("#spectrum .name")).Count(line => line == "and 2 more"));
        Assert.Equal(2, File.ReadAllText(campaign.Folder.PathOf("run.svg")).AsSpan().Count("and 2 more"));
    }

    [BrowserFact]
    public async Task MarkupInIdsAndTitlesStaysText()
    {
        const string Title = "</title><img src=x onerror=alert(1)>{{script}}{{data}}";
        await Open(Campaign.Known, new ReportOptions { Title = Title });

        await Search("<script>");
        Assert.Equal([Hostile], await browser.Texts("#particle-id"));
        Assert.Equal([Title], await browser.Texts("h1"));
        Assert.Equal(2, (await browser.Texts("script, img")).Length);
        Assert.Empty(browser.Complaints);
    }

    [BrowserFact]
    public async Task ALargeRunSaysWhatItSamplesAndFitsALaptop()
    {
        await Open([.. Campaign.Random(300), Campaign.Make("rare", Polarity.Positive, 5, 1, (150, 1))], new ReportOptions { SampleSize = 40 });

        Assert.Matches(@"^A random sample of 40 of the \d{3} particles, plus \d+ ", (await browser.Texts("#sample-note"))[0]);
        Assert.Equal(["rare"], await Search("mz:150"));
        await browser.Click("#chosen-ions .chip");
        Assert.Equal(4, (await browser.Texts(".time .trend")).Length);
        Assert.Empty((await browser.Evaluate("""
            [document.documentElement, ...document.querySelectorAll("section, .columns > *")]
              .filter(element => element.scrollWidth > element.clientWidth).map(element => element.outerHTML.slice(0, 80))
            """))!.AsArray());
        Assert.True((bool)(await browser.Evaluate("document.getElementById('spectrum').offsetHeight < innerHeight - 150"))!);
        Assert.Empty(browser.Complaints);
    }

    [BrowserFact]
    public async Task RunsWithLittleInThemDrawWithoutErrors()
    {
        foreach (var spectra in new[] { [], Campaign.Known[8..], Campaign.Known[5..6], Campaign.Known[6..7] })
        {
            await Open(spectra, labeling: new LabelOptions { ErrorBound = 0.01, Ranges = false, MaxLabels = 0 });

            Assert.Equal(spectra.Length, (await browser.Texts("#spectrum svg")).Length);
            Assert.DoesNotMatch("NaN|undefined|null|Infinity", (await browser.Texts("main"))[0]);
            Assert.Empty(browser.Complaints);
        }
    }
}
