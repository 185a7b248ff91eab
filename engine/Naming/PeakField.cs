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

    /// <summary>The channels over which a spectrum's unknown peaks are usually spread.</summary>
    private const int Span = 150;

    /// <summary>How often a towering peak has a tail, for each factor of e in height.</summary>
    private const float TailRate = 0.12f;

    // For each channel of the model, its peak counted from 1, and its ceiling where that is above the limit.
    private readonly int[] peakAt = new int[model.ChannelCount];
    private readonly float[] ceilingAt = new float[model.ChannelCount];
    private readonly List<int> marked = [];
    private Peak[] peaks = [];
    private (int Channel, float Square, float Chance)[] strays = [];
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

    /// <summary>
    /// Sets each peak's rate of unknown ions. They are mostly small and rare; but where many peaks of like size are unexplained so
    /// far, nearby or anywhere, the spectrum is noisy, miscalibrated or of something unknown, and this peak may well be another.
    /// </summary>
    public void WeighStrays(bool first)
    {
        var all = Peaks;
        Buffers.Reserve(ref strays, all.Length);
        int found = 0;
        for (int p = 0; p < all.Length && !first; p++)
        {
            if (all[p].Beside == 0 && all[p].Stray > 0.1 * all[p].Rate)
            {
                strays[found++] = (all[p].Channel, all[p].Height * all[p].Height, (float)(all[p].Stray / all[p].Rate));
            }
        }

        foreach (ref var peak in all)
        {
            float near = 0, anywhere = 0, scale = 1 / (peak.Height * peak.Height);
            foreach (var (channel, square, chance) in strays.AsSpan(0, found))
            {
                float like = channel == peak.Channel ? 0 : chance * float.MinNative(square * scale, 1);
                anywhere += like;
                near += Math.Abs(channel - peak.Channel) <= Neighbourhood ? like : 0;
            }

            double stray = model.Scatter.Stray * (0.15f + MathF.Sqrt(Limit / peak.Height)) + (peak.Beside != 0 ? TailRate : 0)
                + model.Scatter.Crowding * (float.MaxNative(anywhere - 1, 0) / Span + float.MaxNative(near - 1, 0) / (2 * Neighbourhood));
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
    }
}
