using System.Globalization;
using System.Runtime.CompilerServices;

namespace Labeling.Engine;

/// <summary>
/// Cuts a quantity into ranges 0 to <see cref="RangeCount"/> - 1. Ranges are closed at both ends, and the top one has no upper
/// end, whatever the last threshold says.
/// </summary>
public sealed class Thresholds : IEquatable<Thresholds>
{
    /// <summary>The most ranges there may be.</summary>
    public const int MaxRanges = 100;

    private readonly double[] values;

    /// <summary>Takes at least three strictly rising numbers, the first of them 0.</summary>
    /// <exception cref="ArgumentException">They are not that.</exception>
    public Thresholds(params IEnumerable<double> values)
    {
        this.values = [.. values];
        string? problem =
            this.values.Length is < 3 or > MaxRanges + 1 ? $"expected 3 to {MaxRanges + 1} numbers, such as 0,0.08,0.18,1"
            : !this.values.All(double.IsFinite) ? "expected finite numbers"
            : this.values[0] != 0 ? "expected the first to be 0"
            : this.values.Zip(this.values.Skip(1)).Any(pair => pair.First >= pair.Second) ? "expected each to be above the one before"
            : null;
        if (problem is not null)
        {
            throw new ArgumentException($"bad thresholds {this}: {problem}");
        }
    }

    /// <summary>The paper's 0, 0.08, 0.18, 1.</summary>
    public static Thresholds Default { get; } = new(0, 0.08, 0.18, 1);

    /// <summary>The thresholds, both ends included.</summary>
    public IReadOnlyList<double> Values => Array.AsReadOnly(values);

    /// <summary>One less than the number of thresholds.</summary>
    public int RangeCount => values.Length - 1;

    /// <inheritdoc/>
    public bool Equals(Thresholds? other) => other is not null && values.AsSpan().SequenceEqual(other.values);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Thresholds);

    /// <inheritdoc/>
    public override int GetHashCode() => values.Aggregate(0, HashCode.Combine);

    /// <summary>The thresholds as the command line takes them.</summary>
    public override string ToString() => string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    internal double Lower(int range) => values[range];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Upper(int range) => range == values.Length - 2 ? double.PositiveInfinity : values[range + 1];

    /// <summary>The lowest range that holds a quantity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int RangeOf(double quantity)
    {
        int range = 0;
        foreach (double threshold in values.AsSpan(1..^1))
        {
            range += quantity > threshold ? 1 : 0;
        }

        return range;
    }
}
