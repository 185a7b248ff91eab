using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Neighbouring columns of one role, as a person wants to see them.</summary>
/// <param name="Places">As a statement names them.</param>
/// <param name="Headings">The first and, if there are several, the last.</param>
/// <param name="Role">In words.</param>
/// <param name="Detail">What else is known of them.</param>
internal sealed record ColumnGroup(string Places, string Headings, string Role, string Detail)
{
    public static IEnumerable<ColumnGroup> Of(TableLayout layout)
    {
        object KeyOf(Column column) => column.Role is Formats.Role.Intensity or Formats.Role.None ? (column.Role, column.Polarity, column.Axis, column.Reason) : column.Index;
        for (int start = 0, end; start < layout.Columns.Count; start = end)
        {
            for (end = start + 1; end < layout.Columns.Count && KeyOf(layout.Columns[end]).Equals(KeyOf(layout.Columns[start]));)
            {
                end++;
            }

            var (first, last) = (layout.Columns[start], layout.Columns[end - 1]);
            string Span(Func<Column, string> text) => end - start == 1 ? text(first) : $"{text(first)}{(end - start == 2 ? "," : " ..")} {text(last)}";
            string axis = layout.ForeignUnit ?? (layout.Unit == AxisUnit.Wavenumber ? "wavenumber" : "m/z");
            string?[] details = first.Role switch
            {
                Formats.Role.Intensity => [layout.Shape switch { TableShape.Wide => $"{axis} {Span(column => Numbers.Format(column.Position))}", TableShape.Columns => $"of {Span(column => column.Name)}", _ => null },
                    first.Polarity is { } polarity ? PolarityWords.Of(polarity) : null],
                Formats.Role.Size => [first.Scale switch { 1000 => "in nm", < 1 => "in m", _ => "in µm" }],
                Formats.Role.Retention => [first.Scale switch { 60 => "in minutes", 3600 => "in hours", < 1 => "in ms", _ => "in seconds" }],
                Formats.Role.Polarity => [first.Style == PolarityStyle.Words ? null : first.Style == PolarityStyle.Ions ? "the sign of each ion" : "the sign of each charge"],
                Formats.Role.Quantity => [$"only the rows with {first.Name} are read"],
                _ => [first.DateScale?.Name, first.Reason],
            };
            yield return new ColumnGroup(
                LayoutText.Places(Enumerable.Range(start, end - start), layout.Margin),
                first.Heading.Text.Length + last.Heading.Text.Length == 0 ? "" : Span(column => column.Heading.Text),
                first.Role switch { Formats.Role.None => "left out", Formats.Role.Axis => axis, Formats.Role.Id when start != layout.IdColumn => "sample", var role => role.ToString().ToLowerInvariant() },
                string.Join(", ", details.Append(start == layout.IdColumn && first.Role != Formats.Role.Id ? "also the id" : null).OfType<string>()));
        }
    }
}
