using System.Globalization;

namespace Labeling.Formats.Tests;

public sealed class EdamTextTests
{
    [Theory]
    [InlineData("a 23 5 39 1.5 -1\nb -1\na 12 0 -1\n")]
    [InlineData("3 255\na\n23 5 39 1.5 -1\n\nb\n-1\n\na\n12 0 -1")]
    [InlineData("a 23 5 39 1.5 -1 b -1 a 12 0 -1")]
    [InlineData("a\n23\n5\n39\n1.5\n-1\nb\n-1\na\n12\n0\n-1\n")]
    [InlineData("a\n23 5\n39 1.5\n-1\nb\n-1\na\n12 0\n-1\n")]
    [InlineData("a 23\n5 39\n1.5 -1 b\n-1 a 12\n0 -1")]
    [InlineData("# saved by hand\r\na\t23\t5e0  39 +1.50 -1 \r\nb -1\r\na 12.0 0 -1\r\n\u001A")]
    public void LineBreaksMeanNothingAndEmptyOrRepeatedRecordsStay(string text) => ReadOutcome.AssertClean("a 23:5 39:1.5 | b | a 12:0", text);

    [Theory]
    [InlineData("1\n23\n5\n-1\n2\n39\n4\n-1\n")]
    [InlineData("1 23 5 -1 2 39 4 -1")]
    [InlineData("2 100\n1\n23 5 -1\n2\n39 4 -1")]
    public void NamesMayBeNumbers(string text) => ReadOutcome.AssertClean("1 23:5 | 2 39:4", text);

    [Fact]
    public void SignedMassesSplitARecord() => ReadOutcome.AssertClean("p+ 22.99:5 | p- 35:2 | q- 62:1", "p -35 2 22.99 5 -1\nq -62 1 -1\n");

    [Theory]
    [InlineData("b 23 -5 39 1 -1", "'-5'")]
    [InlineData("b 23 -1 39 1 -1", "'-1'")]
    [InlineData("b 23 abc 39 1 -1", "'abc'")]
    [InlineData("b 23 NaN -1", "'NaN'")]
    [InlineData("b 23 1e999 -1", "'1e999'")]
    [InlineData("b 23 0,5 -1", "'0,5'")]
    [InlineData("b x 5 39 1 -1", "'x'")]
    [InlineData("b 23 5 39 -1", "m/z 39")]
    [InlineData("b 23 5 39", "cut off")]
    [InlineData("b 23 5", "cut off")]
    [InlineData("b", "cut off")]
    [InlineData("-1", "outside any record")]
    public void ABadRecordAloneIsSkipped(string record, string words)
    {
        ReadOutcome.AssertOneSkip("a 12:1 | c 7:2", 2, words, $"a 12 1 -1\n{record}\nc 7 2 -1\n");
        ReadOutcome.AssertOneSkip("c 7:2", 1, words, $"{record}\nc 7 2 -1\n");
        ReadOutcome.AssertOneSkip("a 12:1", 2, words, $"a 12 1 -1\n{record}");
    }

    [Theory]
    [InlineData("\n", "12 4 -1", " 12:4")]
    [InlineData("\n", "-1", "")]
    [InlineData(" ", "12 4 -1", " 12:4")]
    [InlineData(" ", "-1", "")]
    public void ARecordCutAnywhereNeverSwallowsANumericName(string afterName, string next, string peaks)
    {
        const string Data = "23 15.0 39 250.0 41 7.0";
        foreach (int length in Enumerable.Range(0, Data.Length + 1))
        {
            var outcome = ReadOutcome.Of($"34{afterName}7 1 -1\n\n35{afterName}{Data[..length]}\n\n36{afterName}{next}\n\n37{afterName}8 2 -1\n");
            Assert.Equal($"34 7:1 | 36{peaks} | 37 8:2", outcome.Text);
            Assert.Contains("'35'", Assert.Single(outcome.Skips).Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void ALoneCutOffRecordIsNamed() => ReadOutcome.AssertOneSkip("", 2, "cut off", "a\n23 5 39 1");

    [Fact]
    public void AHeaderThatPromisesMoreRecordsGivesAWarning() =>
        Assert.Contains("announces 3 records", Assert.Single(ReadOutcome.Of("3 255\na 1 1 -1\n").Warnings), StringComparison.Ordinal);

    [Fact]
    public void TheFastNumberParserAgreesWithTheRuntime()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 50_000; trial++)
        {
            string text = random.GetString("0123456789012345678901234567.-e", random.Next(20));
            bool valid = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double expected) && double.IsFinite(expected);
            Assert.Equal(valid ? expected : null, Numbers.Parse(text));
        }
    }

    [SharedDataTheory]
    [InlineData("spc_positive.txt", 4000)]
    [InlineData("spc0.txt", 514)]
    [InlineData("spectraSet.txt", 300)]
    [InlineData("sigKnown.txt", 83)]
    [InlineData("pion-sigs.txt", 163)]
    public void RealFilesReadAsAPlainSplitOfTheirWordsDoes(string name, int records)
    {
        string path = Repository.SharedData($"edam/{name}");
        var words = File.ReadAllText(path).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Skip(name == "sigKnown.txt" ? 2 : 0);
        var outcome = ReadOutcome.OfFile(path);
        Assert.Equal(records, outcome.Lists.Count);
        Assert.Equal(
            words.Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out double number) ? number : 0).Where(number => number > 0),
            outcome.Lists.SelectMany(peaks => peaks.Positions.ToArray().Zip(peaks.Intensities.ToArray(), (x, y) => new[] { x, y })
                .SelectMany(pair => pair).Prepend(Numbers.Parse(peaks.Id) ?? 0)).Where(number => number > 0));
    }
}
