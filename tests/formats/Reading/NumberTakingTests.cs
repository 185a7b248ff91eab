using System.Globalization;
using Labeling.Common;

namespace Labeling.Formats.Tests;

public class NumberTakingTests
{
    [Fact]
    public void OnePassGivesTheWordsOfASplitAndTheValuesOfTheRuntimesParser()
    {
        var random = new SeededRandom(1);
        string[] pieces = ["0", "7", "12", "2253", "123456789", ".", ".0", ".125", "-", "e3", "x", ",", " ", " ", " ", "  ", "\t", "\u00A0"];
        for (int turn = 0; turn < 5000; turn++)
        {
            string line = string.Concat(Enumerable.Range(0, random.Next(12)).Select(_ => pieces[random.Next(pieces.Length)]));
            List<(string, double)> taken = [];
            for (var rest = line.AsSpan(); Numbers.Take(ref rest, out double value) is { IsEmpty: false } word;)
            {
                taken.Add((word.ToString(), value));
            }

            Assert.Equal(
                line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => (word, double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : double.NaN)),
                taken);
        }
    }
}
