namespace Labeling.Formats;

/// <summary>The attributes and rows of WEKA's ARFF text. Rows may be dense or sparse; only their numbers are read.</summary>
internal sealed class ArffReader
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly TextLines text;
    private readonly List<string> attributes = [];

    /// <summary>Reads the header.</summary>
    public ArffReader(TextLines text)
    {
        this.text = text;
        while (NextLine() is { } line)
        {
            if (line.StartsWith("@data", AnyCase))
            {
                return;
            }

            if (line.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries) is [var keyword, var name, _] && keyword.Equals("@attribute", AnyCase))
            {
                attributes.Add(name.Trim('\'', '"'));
            }
            else if (!line.StartsWith("@relation", AnyCase))
            {
                throw text.Error($"found {Excerpt.Of(line)}; expected @relation, @attribute with a name and a type, or @data");
            }
        }

        throw text.Error("the ARFF header has no end; expected @data");
    }

    public IReadOnlyList<string> Attributes => attributes;

    public static bool Recognises(InputFile file)
    {
        // A generator may list its parameters in more comment lines than the head's list of lines holds.
        var head = file.IsText ? file.PeekText() : null;
        while (head is not null && head.NextFilled())
        {
            if (head.Current.TrimStart() is not ['%', ..] and var line)
            {
                return line.StartsWith("@relation", AnyCase);
            }
        }

        return false;
    }

    /// <summary>The next row's text without comment, or null at the end.</summary>
    public string? NextLine()
    {
        while (text.NextFilled())
        {
            int comment = text.Current.IndexOf('%');
            if ((comment < 0 ? text.Current : text.Current[..comment]).Trim() is { IsEmpty: false } line)
            {
                return line.ToString();
            }
        }

        return null;
    }

    /// <summary>The values of some attributes in the row that <see cref="NextLine"/> just gave.</summary>
    public double[] NumbersOf(string line, int[] columns)
    {
        string[] cells = line is ['{', .. var pairs, '}'] ? Expand(pairs) : line.Split(',', StringSplitOptions.TrimEntries);
        if (cells.Length != attributes.Count)
        {
            throw text.Error($"the row has {cells.Length} values; expected {attributes.Count}, one for each attribute");
        }

        return Array.ConvertAll(columns, column => Numbers.Parse(cells[column].AsSpan().Trim("'\""))
            ?? throw text.Error($"{attributes[column]} is {Excerpt.Of(cells[column])}; expected a number"));
    }

    private string[] Expand(string pairs)
    {
        string[] cells = [.. attributes.Select(_ => "0")];
        foreach (string pair in pairs.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries) is not [var place, var value] || !uint.TryParse(place, out uint column) || column >= cells.Length)
            {
                throw text.Error($"found {Excerpt.Of(pair)} in a sparse row; expected an attribute's place from 0 to {cells.Length - 1} and its value");
            }

            cells[column] = value;
        }

        return cells;
    }
}
