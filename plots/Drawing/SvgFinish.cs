using System.Text;
using System.Xml;
using System.Xml.Linq;
using SkiaSharp;

namespace Labeling.Plots;

/// <summary>Makes Skia's SVG portable: it scales to any size, and a reader who lacks our font gets a similar one.</summary>
internal static class SvgFinish
{
    public static void Write(byte[] drawn, SKSizeI size, double? millimetres, Stream stream)
    {
        var root = XDocument.Load(new MemoryStream(drawn)).Root!;
        root.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {size.Width} {size.Height}"));
        if (millimetres is { } width)
        {
            root.SetAttributeValue("width", FormattableString.Invariant($"{width:0.##}mm"));
            root.SetAttributeValue("height", FormattableString.Invariant($"{width * size.Height / size.Width:0.##}mm"));
        }

        foreach (var text in root.Descendants(root.Name.Namespace + "text"))
        {
            text.SetAttributeValue("font-family", $"{text.Attribute("font-family")?.Value.Split(',')[0] ?? "Arial"}, Arial, Helvetica, sans-serif");
            text.Value = text.Value.Trim('\n', '\t');
        }

        using var writer = XmlWriter.Create(stream, new XmlWriterSettings { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" });
        root.Save(writer);
    }
}
