using System.Collections.Concurrent;
using SkiaSharp;

namespace Labeling.Plots;

/// <summary>Finds the font for all text. With none Skia draws a picture that silently has no words, so that is an error here.</summary>
internal static class Typefaces
{
    public const string Variable = "IONLABEL_FONT";

    private static readonly string[] Preferred = ["Arial", "Helvetica", "Liberation Sans", "Noto Sans", "Open Sans", "DejaVu Sans", "Segoe UI"];

    private static readonly Lazy<(SKTypeface Regular, SKTypeface Bold)?> Found =
        new(() => Find(Environment.GetEnvironmentVariable(Variable), SKFontManager.Default.GetFontFamilies()));

    private static readonly ConcurrentDictionary<int, SKTypeface?> Fallbacks = new();

    public static bool Available => Found.Value is not null;

    public static (SKTypeface Regular, SKTypeface Bold) Get() => Found.Value ?? throw new IOException(
        $"cannot draw text: this machine has no font; install one (on Debian, fonts-dejavu-core) or set {Variable} to a .ttf file");

    /// <summary>An installed font that has the character, or null. Without fontconfig Skia cannot match one, so each family is tried.</summary>
    public static SKTypeface? Having(int character) => Fallbacks.GetOrAdd(character, static code => SKFontManager.Default.MatchCharacter(code)
        ?? SKFontManager.Default.GetFontFamilies().Order(StringComparer.Ordinal).Select(family => SKTypeface.FromFamilyName(family)).FirstOrDefault(face => face?.ContainsGlyph(code) == true));

    public static (SKTypeface Regular, SKTypeface Bold)? Find(string? file, string[] installedFamilies)
    {
        if (!string.IsNullOrEmpty(file))
        {
            var chosen = File.Exists(file) ? SKTypeface.FromFile(file) : null;
            return chosen is not null ? (chosen, chosen) : throw new IOException($"{Variable} is '{file}'; expected the path of a .ttf or .otf font");
        }

        foreach (string family in Preferred.Intersect(installedFamilies).Concat(installedFamilies.Order(StringComparer.Ordinal)))
        {
            if (SKTypeface.FromFamilyName(family, SKFontStyle.Normal) is { } regular && regular.ContainsGlyphs("Az09"))
            {
                return (regular, SKTypeface.FromFamilyName(family, SKFontStyle.Bold) ?? regular);
            }
        }

        return null;
    }
}
