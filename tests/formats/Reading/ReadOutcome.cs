using System.Globalization;
using System.Text;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

/// <summary>All that came of reading a file.</summary>
internal sealed record ReadOutcome(List<PeakList> Lists, List<InputException> Skips, List<string> Warnings)
{
    /// <summary>The spectra in a form that a test can spell out: "a+ 23:5 39:1 | b".</summary>
    public string Text => string.Join(" | ", Lists.Select(Describe));

    public static ReadOutcome Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    /// <summary>The file is called "in", so that nothing can be told from its name.</summary>
    public static ReadOutcome Of(byte[] bytes, ReadOptions? options = null)
    {
        using var folder = new TempFolder();
        return OfFile(folder.Write("in", bytes), options);
    }

    public static ReadOutcome OfFile(string path, ReadOptions? options = null)
    {
        var outcome = new ReadOutcome([], [], []);
        outcome.Lists.AddRange(SpectrumFile.ReadPeakLists(path, (options ?? new ReadOptions()) with { OnSkipped = outcome.Skips.Add, OnWarning = outcome.Warnings.Add }));
        return outcome;
    }

    public static void AssertClean(string expected, string text)
    {
        var outcome = Of(text);
        Assert.Empty(outcome.Skips);
        Assert.Equal(expected, outcome.Text);
    }

    public static void AssertSilent(string expected, string text)
    {
        var outcome = Of(text);
        Assert.Empty(outcome.Skips);
        Assert.Empty(outcome.Warnings);
        Assert.Equal(expected, outcome.Text);
    }

    public static void AssertOneWarning(string expected, string words, string text)
    {
        var outcome = Of(text);
        Assert.Empty(outcome.Skips);
        Assert.Equal(expected, outcome.Text);
        Assert.Contains(words, Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    public static void AssertOneSkip(string expected, long? line, string words, string text)
    {
        var outcome = Of(text);
        Assert.Equal(expected, outcome.Text);
        var skip = Assert.Single(outcome.Skips);
        Assert.Equal(line, skip.Line);
        Assert.Contains(words, skip.Message, StringComparison.Ordinal);
    }

    public static void AssertRefused(string words, byte[] bytes) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Of(bytes)).Message, StringComparison.Ordinal);

    private static string Describe(PeakList peaks) =>
        peaks.Id + peaks.Polarity switch { Polarity.Positive => "+", Polarity.Negative => "-", _ => "" }
        + string.Concat(peaks.Positions.ToArray().Zip(peaks.Intensities.ToArray(), (x, y) => string.Create(CultureInfo.InvariantCulture, $" {x:G12}:{y:G12}")));
}
