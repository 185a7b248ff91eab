using Labeling.Common;
using Labeling.Particles;

namespace Labeling.Formats.Tests.Instruments;

public sealed class CalibrationFileTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("0.001\n0.4\n0.002\n-0.2\n2002,7.000\n3125,-16.000")]
    [InlineData("\uFEFF0,001;\r\n0,4;\r\n\r\n0,002;\r\n-0,2;\r\n2002;7\r\n")]
    [InlineData("From the PSL run\n0.001\n0.4\n0.002\n-0.2\n")]
    [InlineData("E:\\data\\ \n1e-06 \n-3.99e+02 \n4e-06 \n101 \n")]
    [InlineData(" \n1e-06 \n-399 \n4e-06 \n101 \n")]
    public void TsiAndFatesFilesGiveTheSameLine(string text)
    {
        var calibration = InstrumentCalibration.Read(temp.Write("a.cal", text));
        Assert.Equal(25, calibration.Positive!.MassAt(4600), 1e-9);
        Assert.Equal(36, calibration.Negative!.MassAt(3100), 1e-9);
    }

    [Fact]
    public void OneSidedFilesAreWrittenAndFindEachOther()
    {
        var both = new InstrumentCalibration(new MassCalibration(0.001, 0.4), new MassCalibration(0.002, -0.2));
        both.Write(temp.PathOf("a.pcal"));
        Assert.Null(InstrumentCalibration.Read(temp.PathOf("a.pcal")).Negative);

        both.Write(temp.PathOf("a.ncal"));
        var read = InstrumentCalibration.Read(temp.PathOf("a.ncal"));

        Assert.Equal(25, read.Positive!.MassAt(4600), 1e-9);
        Assert.Equal(36, read.Negative!.MassAt(3100), 1e-9);
        Assert.Throws<ArgumentException>(() => (both with { Negative = null }).Write(temp.PathOf("a.cal")));
    }

    [Theory]
    [InlineData("0.001\n0.4\n0.002\n-0.2\n2002,7.000\n3125,-16.500\n")]
    [InlineData("Known peaks\nm/z;sample\n7;2002\n-16,5;3125\n")]
    [InlineData("2002 7\n3125 -16.5\n")]
    [InlineData(",index,mz\n1,2002,7\n2,3125,-16.5\n")]
    [InlineData("ion,Polarity,m.z,channel\nLi,pos,7,2002\nO,neg,16.5,3125\n")]
    public void KnownPeaksAreReadFromAnyTable(string text)
    {
        var (positive, negative) = InstrumentCalibration.ReadPoints(temp.Write("points", text));
        Assert.Equal((new CalibrationPoint(2002, 7), new CalibrationPoint(3125, 16.5)), (Assert.Single(positive), Assert.Single(negative)));
    }

    [Fact]
    public void ABadFirstPeakIsNotTakenForAHeading() =>
        Assert.Equal(2, Assert.Throws<InputException>(() => InstrumentCalibration.ReadPoints(temp.Write("points", "sample,mz\n2002,n/a\n3125,16\n4000,23\n"))).Line);

    [Fact]
    public void ACalibrationThatCouldNotBeReadBackIsNotWritten() =>
        Assert.Throws<ArgumentException>(() => new InstrumentCalibration(new(1, 0), new(1, 0)).Write(temp.PathOf("a.cal")));

    [Fact]
    public void TheSignOfItsPeaksTellsAOneSidedFilesPolarity() =>
        Assert.True(InstrumentCalibration.Read(temp.Write("a.cal", "4e-06\n101\n3101, -36, particle\n")) is { Positive: null, Negative: not null });

    [Theory]
    [InlineData("", "ends after 0 numbers")]
    [InlineData("0.001\n0.4\n", "ends after 2 numbers")]
    [InlineData("0.001\n0.4\n0.002\n2002,7\n", "line 4")]
    [InlineData("0.001\nabc\n0.002\n0\n", "line 2: the line is 'abc'")]
    [InlineData("0.001\n0.4\n-0.002\n0\n", "line 3: -0.002 and 0 cannot be")]
    [InlineData("0\n0\n0\n0\n", "cannot be a calibration")]
    [InlineData("4e-06\n101\n", ".pcal or .ncal")]
    public void WhatIsNoCalibrationIsRefusedWithItsPlace(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => InstrumentCalibration.Read(temp.Write("a.cal", text))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("C1=1\nC2= -1e-3\nC3=1e-6\nC4=0", 7.0)]
    [InlineData("C1=-9\nC2=0\nC3=0\nC4=0", null)]
    [InlineData("DaCalibFunction = da_noz\nDaCalibParam = [1 0.01 2 -0.0025 300 500]", 5.7357589)]
    [InlineData("DaCalibFunction = da_noz\nDaCalibParam = [1 0.01 0 0 410 500]", null)]
    [InlineData("DaCalibFunction = da_tsi\nDaCalibParam = [0 0.001 0 0 1000 5000]", 3.0)]
    [InlineData("DaCalibFunction = da_jayne\nDaCalibParam = [2, 500, 0.5, 100, 499] % lens", 0.125)]
    public void EverySizeFunctionGivesItsDiameterWithinItsRange(string text, double? diameter)
    {
        var calibration = SizeCalibration.Read(temp.Write("size", text));
        Assert.Equal(diameter, calibration.DiameterOf(Flight.OfTsi(3000)));
        Assert.Null(calibration.DiameterOf(Flight.OfTsi(0)));
    }

    [Theory]
    [InlineData("C1=1\nC2=2\nC4=0", "'C3=...'")]
    [InlineData("C1=1\nC2=x\nC3=0\nC4=0", "line 2")]
    [InlineData("DaCalibFunction = da_other\nDaCalibParam = [1 2 3]", "'da_other' with 3 parameters")]
    public void ABadSizeCalibrationIsRefused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => SizeCalibration.Read(temp.Write("size", text))).Message, StringComparison.Ordinal);
}
