namespace Labeling.Engine;

/// <summary>Signal that may have gone unrecorded at a position; on a channel it becomes <see cref="Headroom"/>.</summary>
/// <param name="Position">The unsigned m/z.</param>
/// <param name="Intensity">The most that may be missing.</param>
/// <param name="Clipped">Whether that is because the peak reached the top of the digitiser's range.</param>
internal readonly record struct LostSignal(double Position, double Intensity, bool Clipped = false)
{
    /// <summary>A clipped peak is taken to be at most this many times what was recorded, so that ranges stay finite.</summary>
    private const double MostClipping = 10;

    public static LostSignal OfClipped(double position, double recorded) => new(position, (MostClipping - 1) * recorded, Clipped: true);

    public static LostSignal[] Of(Spectrum spectrum, Axis axis) =>
        Array.ConvertAll(spectrum.Headroom, entry => new LostSignal(axis.PositionOf(entry.Channel), entry.Intensity, entry.Clipped));

    public static Headroom[] On(Axis axis, LostSignal[] losses) =>
        losses.Length == 0 ? [] : Array.ConvertAll(losses, loss => new Headroom(axis.ChannelOf(loss.Position), loss.Intensity, loss.Clipped));
}
