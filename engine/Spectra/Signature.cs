namespace Labeling.Engine;

/// <summary>The pattern of one ion or compound over integer channels, scaled to sum 1. Immutable.</summary>
public sealed class Signature
{
    /// <summary>A sum this near 1 is left alone, so that a stored signature comes back bit for bit.</summary>
    private const double AlreadyScaled = 1e-13;

    private readonly int[] channels;
    private readonly double[] abundances;

    /// <summary>Makes a signature from peaks in any order and on any scale.</summary>
    /// <exception cref="ArgumentException">The name is blank, an abundance is negative or not finite, or none is above 0.</exception>
    public Signature(string name, Polarity? polarity, ReadOnlySpan<int> channels, ReadOnlySpan<double> abundances)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new ArgumentException("a signature has a blank name");
        }

        Name = name;
        Polarity = polarity;
        (this.channels, this.abundances, double total) = PeakMerger.Merge(name, channels, abundances);
        if (this.channels.Length == 0)
        {
            throw new ArgumentException($"signature '{name}' has no peaks; expected at least one abundance above 0");
        }

        if (Math.Abs(total - 1) > AlreadyScaled)
        {
            for (int i = 0; i < this.abundances.Length; i++)
            {
                this.abundances[i] /= total;
            }
        }

        BaseChannel = this.channels[Array.IndexOf(this.abundances, this.abundances.Max())];
    }

    /// <summary>The name that results use.</summary>
    public string Name { get; }

    /// <summary>The spectra it applies to; null means all.</summary>
    public Polarity? Polarity { get; }

    /// <summary>The channels that hold signal, rising.</summary>
    public ReadOnlySpan<int> Channels => channels;

    /// <summary>The share of each of <see cref="Channels"/>.</summary>
    public ReadOnlySpan<double> Abundances => abundances;

    /// <summary>The channel of the largest peak; the lowest of them on a tie.</summary>
    public int BaseChannel { get; }

    /// <summary>Its ion as read for each polarity, once known, since isotopologues take a while to work out.</summary>
    internal Composition?[] Compositions => field ??= new Composition?[2];

    /// <summary>Whether it takes part in labeling spectra of this polarity.</summary>
    public bool AppliesTo(Polarity polarity) => Polarity is null || Polarity == polarity;
}
