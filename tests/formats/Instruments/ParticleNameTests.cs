using System.Globalization;
using System.Text.RegularExpressions;
using Labeling.Common;

namespace Labeling.Formats.Tests.Instruments;

public sealed partial class ParticleNameTests
{
    [Fact]
    public void NamesAreTakenApartAsAPatternAndTheRuntimesDateParserDo()
    {
        var random = new SeededRandom(1);
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        for (int turn = 0; turn < 5000; turn++)
        {
            string stamp = $"{random.Next(100):00}{random.Next(14):00}{Any("00", "01", "28", "29", "30", "31", "32")}{random.Next(26):00}{random.Next(63):00}{random.Next(63):00}";
            string id = Any("", "a", "b-", "7", "x-1--") + Any(stamp, stamp, stamp, stamp[1..], stamp[..5] + "x" + stamp[6..]) + Any("-", "-", "-", "_") + Any("0001", "7", "", "123456789", "1234567890", "1a");
            var match = Pattern().Match(id);
            DateTime? time = DateTime.TryParseExact(match.Groups[1].Value, "yyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.None, out var parsed) ? parsed : null;

            Assert.Equal(match.Success ? (id[..match.Index].TrimEnd('-'), time, int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)) : null, ParticleNames.Parse(id));
        }
    }

    [GeneratedRegex("([0-9]{12})-([0-9]{1,9})$", RegexOptions.RightToLeft)]
    private static partial Regex Pattern();
}
