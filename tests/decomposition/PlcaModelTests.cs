using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Decomposition.Tests;

public sealed class PlcaModelTests : IDisposable
{
    private readonly TempFolder folder = new();

    private readonly PlcaModel model = new(
        ChannelAxis.UnitMass(10, 3), [("first", [0.5, 0.5, 0]), ("second", [0, 0.25, 0.75])], ActivationRule.Plain, scanSparsity: 1);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AMixtureOfTheComponentsIsSplitExactly()
    {
        var scan = model.Apply([new Spectrum("s", Polarity.Positive, [10, 11, 12], [10, 20, 30])]).Single();

        Sketch.AssertClose([20, 40], scan.Intensities, 1e-4);
        Assert.Equal(0, scan.Misfit, 1e-5);
    }

    [Fact]
    public void SignalOffTheAxisOrOfTheOtherPolarityIsCountedAsMisfit()
    {
        var scans = model.Apply([new Spectrum("a", Polarity.Positive, [10, 11, 99], [1, 1, 6]), new Spectrum("b", Polarity.Negative, [10], [3])]).ToList();

        Assert.Equal([6, 3], scans.Select(scan => scan.OffAxis));
        Sketch.AssertClose([0.75, 1], scans.Select(scan => scan.Misfit), 1e-5);
    }

    [Fact]
    public void EachScanIsAnsweredBeforeTheNextIsRead()
    {
        int read = 0;

        _ = model.Apply(Enumerable.Range(0, 9).Select(_ => new Spectrum($"{++read}", Polarity.Positive, [10], [1]))).First();

        Assert.Equal(1, read);
    }

    [Fact]
    public void AppliedToItsOwnDataAModelGivesItsOwnProfiles()
    {
        var series = Sketch.Series(Matrix.Of(40, 6, (t, m) => 900 + (m < 2 ? 900 * Math.Exp(-Math.Pow(t - 10, 2) / 20) : m > 3 ? 500 * Math.Exp(-Math.Pow(t - 25, 2) / 20) : 0)));
        var fit = Plca.Fit(series, new PlcaOptions { Components = 3, Tolerance = 1e-9 });
        fit.Model.Save(folder.PathOf("model.json"));

        var scans = PlcaModel.Load(folder.PathOf("model.json")).Apply(series).ToList();

        Assert.All([0, 1, 2], k => Sketch.AssertClose(fit.Components[k].Profile, scans.Select(scan => scan.Intensities[k]), 0.5));
    }

    [Fact]
    public void OtherChannelsAreRefused() => Assert.Contains("the axes differ", Assert.Throws<InvalidDataException>(() => model.Apply(Sketch.Series([1.0, 2, 3], [1.0, 2, 3]))).Message);

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "format version 2")]
    [InlineData("ionlabel-plca", "other", "'format'")]
    [InlineData("\"plain\"", "7", "'rule'")]
    [InlineData("0.25", "0.5", "'second' is damaged")]
    [InlineData("[10,11,12]", "[10,11]", "'first' is damaged")]
    [InlineData("\"scan_sparsity\":1", "\"scan_sparsity\":0", "scan sparsity")]
    [InlineData("}]}", "", "not valid JSON")]
    public void ANewerOrDamagedFileIsRefused(string good, string bad, string message)
    {
        string path = folder.PathOf("model.json");
        model.Save(path);
        File.WriteAllText(path, File.ReadAllText(path).Replace(good, bad, StringComparison.Ordinal));

        Assert.Contains(message, Assert.Throws<InputException>(() => PlcaModel.Load(path)).Message);
    }
}
