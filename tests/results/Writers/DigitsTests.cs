using System.Globalization;
using System.Text;
using Labeling.Common;

namespace Labeling.Results.Tests;

public class DigitsTests
{
    /// <summary>Every value of each half of eight digits, the neighbours of the powers of ten, and a seeded sample.</summary>
    private static IEnumerable<long> Numbers()
    {
        var random = new SeededRandom(1);
        return Enumerable.Range(0, 10_000).SelectMany(half => new long[] { half, half * 10_000L + 9_999, random.Next(1_000_000_000) })
            .Concat(Enumerable.Range(1, 18).SelectMany(power => new[] { -1, 0, 1 }.Select(step => (long)Math.Pow(10, power) + step)));
    }

    [Fact]
    public void WholeNumbersReadAsTheRuntimeWritesThem()
    {
        byte[] room = new byte[21];
        Assert.All(Numbers().Concat([-1, long.MinValue, long.MaxValue]), number =>
            Assert.Equal(number.ToString(CultureInfo.InvariantCulture), Encoding.ASCII.GetString(room, 0, Digits.Write(number, room))));
    }

    [Fact]
    public void DecimalsReadAsTheRuntimeWritesThem()
    {
        byte[] room = new byte[21];
        Assert.All(Numbers().Where(number => number is > 0 and < 1_000_000_000), number =>
            Assert.Equal((number / 1e9m).ToString(".#########", CultureInfo.InvariantCulture), Encoding.ASCII.GetString(room, 0, Digits.WriteDecimals((uint)number, room))));
    }
}
