namespace Labeling.Engine;

/// <summary>A spectrum's points at their measured m/z, in any order, kept beside its channels where they are not whole numbers.</summary>
/// <param name="Positions">Unsigned m/z.</param>
/// <param name="Intensities">Those of a curve may dip below 0.</param>
/// <param name="IsProfile">Whether they sample a curve, as opposed to being picked peaks.</param>
internal sealed record MeasuredPeaks(double[] Positions, double[] Intensities, bool IsProfile = false)
{
    /// <summary>A valley parts two peaks of a curve if it falls below this share of both.</summary>
    private const double ValleyShare = 0.7;

    /// <summary>The picked peaks by rising m/z, to five decimals. Those within the tolerance of each other are one, at their mean.</summary>
    public MeasuredPeaks Resolve(MassTolerance? tolerance)
    {
        double[] x = [.. Positions], y = [.. Intensities];
        Array.Sort(x, y);
        List<double> masses = new(x.Length), areas = new(x.Length);
        for (int start = 0, end; start < x.Length; start = end)
        {
            end = IsProfile && y[start] > 0 ? EndOfPeak(x, y, start) : start + 1;
            if (y[start] > 0 && Centroid(x.AsSpan(start..end), y.AsSpan(start..end)) is var (mass, area))
            {
                if (masses.Count > 0 && mass - masses[^1] <= (tolerance?.At(mass) ?? 0))
                {
                    masses[^1] += (mass - masses[^1]) * area / (areas[^1] += area);
                }
                else
                {
                    masses.Add(mass);
                    areas.Add(area);
                }
            }
        }

        return new([.. masses.Select(mass => Math.Round(mass, 5))], [.. areas]);
    }

    /// <summary>Among resolved peaks, the one nearest to an m/z if it lies within <paramref name="reach"/>; else -1.</summary>
    public int Nearest(double mz, double reach)
    {
        int above = Array.BinarySearch(Positions, mz) is var found && found >= 0 ? found : ~found;
        int nearest = above == Positions.Length || (above > 0 && mz - Positions[above - 1] <= Positions[above] - mz) ? above - 1 : above;
        return nearest >= 0 && Math.Abs(Positions[nearest] - mz) <= reach ? nearest : -1;
    }

    /// <summary>Among resolved peaks, the largest within <paramref name="reach"/> of an m/z; else -1.</summary>
    public int Largest(double mz, double reach)
    {
        int largest = -1;
        for (int p = Array.BinarySearch(Positions, mz - reach) is var found && found >= 0 ? found : ~found; p < Positions.Length && Positions[p] < mz + reach; p++)
        {
            largest = largest < 0 || Intensities[p] > Intensities[largest] ? p : largest;
        }

        return largest;
    }

    /// <summary>A peak ends at 0, at a deep valley, or at a gap where the file leaves its zeros out.</summary>
    private static int EndOfPeak(double[] x, double[] y, int start)
    {
        double top = y[start], step = double.PositiveInfinity;
        int valley = start, end = start + 1;
        for (; end < x.Length && y[end] > 0; end++)
        {
            double gap = x[end] - x[end - 1];
            step = Math.Min(step, end + 1 < x.Length && x[end + 1] > x[end] ? x[end + 1] - x[end] : step);
            if (gap > Math.Min(5 * step, 0.5))
            {
                break;
            }

            if (y[valley] < ValleyShare * Math.Min(top, y[end]))
            {
                return valley + 1;
            }

            (top, valley) = y[end] > top ? (y[end], end) : (top, y[end] < y[valley] ? end : valley);
        }

        return end;
    }

    /// <summary>The position is that of the upper half, which a tail cannot pull aside.</summary>
    private static (double Mass, double Area) Centroid(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double half = 0, area = 0, weight = 0, moment = 0;
        foreach (double value in y)
        {
            (half, area) = (Math.Max(half, value / 2), area + value);
        }

        for (int i = 0; i < x.Length; i++)
        {
            double excess = Math.Max(y[i] - half, 0);
            (weight, moment) = (weight + excess, moment + excess * (x[i] - x[0]));
        }

        return (x[0] + (weight > 0 ? moment / weight : 0), area);
    }
}

/// <summary>The resolved peaks that a result is about, with the best fit's share on each.</summary>
internal sealed record ExactFit(MeasuredPeaks Peaks, double[] Fitted);
