namespace Labeling.Engine;

/// <summary>One spectrum as naming sees it: the peaks above its detection limit, and the most that any other channel may hold.</summary>
internal sealed class PeakField(NamingModel model)
{
    /// <summary>The detection limit is the smallest peak, within these shares of the spectrum.</summary>
    private const float LowestLimit = 0.002f, HighestLimit = 0.08f;

    /// <summary>A peak beside one that is this many times larger may well be its tail.</summary>
    private const float Towering = 12;

    /// <summary>Unnamed peaks within this many channels make it likelier that a peak is something unknown too.</summary>
    private const int Neighbourhood = 20;

    // For each channel of the model, its peak counted from 1, and its ceiling where that is above the limit.
    private readonly int[] peakAt = new int[model.ChannelCount];
    private readonly float[] ceilingAt = new float[model.ChannelCount];
    private readonly List<int> marked = [];
    private Peak[] peaks = [];
    private int count;

    public Span<Peak> Peaks => peaks.AsSpan(0, count);

    public float Limit { get; private set; }

    /// <summary>The peak on a channel of the model, or -1.</summary>
    public int PeakAt(int channel) => peakAt[channel] - 1;

    /// <summary>The most that a channel of the model may hold, or 0 if that is <see cref="Limit"/>.</summary>
    public float CeilingAt(int channel) => ceilingAt[channel];

    public void Load(Spectrum spectrum)
    {
        foreach (int channel in marked)
        {
            (peakAt[channel], ceilingAt[channel]) = (0, 0);
        }

        marked.Clear();
        var channels = spectrum.Channels;
        var intensities = spectrum.Intensities;
        Buffers.Reserve(ref peaks, Math.Min(channels.Length, (int)(1 / LowestLimit) + 1));
        float smallest = HighestLimit;
        count = 0;
        for (int i = 0; i < channels.Length; i++)
        {
            double share = intensities[i] / spectrum.Total;
            smallest = float.MinNative(smallest, (float)share);
            if (share >= LowestLimit)
            {
                peaks[count++] = new Peak { Channel = channels[i], Share = share, Height = (float)share };
                Mark(channels[i], count, (float)share);
            }
        }

        Limit = Math.Max(smallest, LowestLimit);
        foreach (var (channel, intensity, clipped) in spectrum.Headroom)
        {
            int peak = channel < peakAt.Length ? PeakAt(channel) : Array.FindIndex(peaks, 0, count, other => other.Channel == channel);
            if (peak >= 0)
            {
                peaks[peak].Clipped = clipped;
            }

            Mark(channel, peak + 1, (peak >= 0 ? peaks[peak].Height : Limit) + (float)Math.Min(intensity / spectrum.Total, 10));
        }

        FindTails();
    }

    /// <summary>Sets each peak's rate of unknown ions from how many of its neighbours of like size are unexplained so far.</summary>
    public void WeighStrays(bool first)
    {
        var all = Peaks;
        float unexplained = 0;
        foreach (ref var peak in all)
        {
            peak.Unexplained = first || peak.Beside != 0 ? 0 : (float)(peak.Stray / peak.Rate);
            unexplained += peak.Unexplained * peak.Height;
        }

        for (int p = 0, from = 0; p < all.Length; p++)
        {
            ref var peak = ref all[p];
            float near = 0;
            while (all[from].Channel < peak.Channel - Neighbourhood)
            {
                from++;
            }

            for (int q = from; unexplained > 0 && q < all.Length && all[q].Channel <= peak.Channel + Neighbourhood; q++)
            {
                near += all[q].Unexplained * float.MinNative(all[q].Height, peak.Height);
            }

            // Unknown ions are mostly small. A spectrum that is largely unexplained is miscalibrated or noise, at every height.
            float others = float.MaxNative(unexplained - peak.Unexplained * peak.Height, 0);
            double stray = model.Scatter.Stray * (0.15f + MathF.Sqrt(Limit / peak.Height)) + 0.06f * others * others
                + float.MaxNative(near / peak.Height - peak.Unexplained, 0) * (0.3f / Neighbourhood) + (peak.Beside != 0 ? 0.12f : 0);
            peak.Rate += stray - peak.Stray;
            peak.Stray = stray;
        }
    }

    private void Mark(int channel, int peak, float ceiling)
    {
        if (channel < peakAt.Length)
        {
            (peakAt[channel], ceilingAt[channel]) = (peak, ceiling);
            marked.Add(channel);
        }
    }

    private void FindTails()
    {
        for (int p = 1; p < count && model.Scatter.HasTails; p++)
        {
            ref Peak below = ref peaks[p - 1], above = ref peaks[p];
            if (above.Channel == below.Channel + 1)
            {
                above.Beside = below.Height > Towering * above.Height ? -1 : 0;
                below.Beside = above.Height > Towering * below.Height ? 1 : below.Beside;
            }
        }
    }

    internal struct Peak
    {
        public int Channel;
        public double Share;
        public float Height;
        public bool Clipped;

        /// <summary>The side, -1 or 1, on which a towering neighbour stands; else 0.</summary>
        public int Beside;

        /// <summary>The sum of the rates at which all possible causes would give a peak of this height; each one's part of it is its chance.</summary>
        public double Rate;

        /// <summary>The part of <see cref="Rate"/> that belongs to ions which the library lacks.</summary>
        public double Stray;

        public float Unexplained;
    }
}
