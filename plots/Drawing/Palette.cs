using SkiaSharp;

namespace Labeling.Plots;

/// <summary>The colours of Okabe and Ito's palette for colour-blind readers, strongest on white first.</summary>
internal static class Palette
{
    private static readonly uint[] Colors = [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9, 0xFF000000, 0xFFB5A800];

    public static int Count => Colors.Length;

    public static SKColor Ink => new(0xFF222222);

    public static SKColor FaintInk => new(0xFF707070);

    public static SKColor Grid => new(0xFFECECEC);

    public static SKColor Of(int place) => new(place < 0 ? 0xFF999999 : Colors[place % Colors.Length]);
}
