namespace Labeling.Formats;

/// <summary>Reads numbers as spreadsheets write them: with a decimal comma, grouped thousands or full-width digits.</summary>
internal sealed class CellNumbers
{
    private const int LongestNumber = 64;

    private readonly char decimalMark;
    private readonly bool pointsInDoubt;
    private Action<string>? onGuess;

    /// <summary>Settles from a sample of the cells whether 1,234 and 1.234 are about one or about a thousand.</summary>
    /// <param name="sample">Rows from the top of the table.</param>
    /// <param name="separator">The table's separator.</param>
    /// <param name="stated">The decimal mark, if the user gave it.</param>
    /// <param name="onGuess">Hears once of such a cell, if the sample did not settle it.</param>
    public CellNumbers(IReadOnlyList<string[]> sample, char separator, char? stated, Action<string> onGuess)
    {
        int points = 0, commas = 0;
        bool doubtfulCommas = false;
        HashSet<int> padded = [];
        foreach (var (column, cell) in sample.SelectMany(row => row.Index()).Where(cell => cell.Item.AsSpan().ContainsAny('.', ',')))
        {
            bool withPoint = TryParse(cell, '.', out _), withComma = TryParse(cell, ',', out _);
            points += withPoint && !withComma ? 1 : 0;
            commas += withComma && !withPoint ? 1 : 0;
            doubtfulCommas |= withPoint && withComma && cell.Contains(',', StringComparison.Ordinal);
            _ = withPoint && withComma && cell[^1] == '0' && padded.Add(column);
        }

        bool settled = points != commas || stated is not null;
        decimalMark = stated ?? ((settled ? commas > points : doubtfulCommas && separator is not (',' or '\0')) ? ',' : '.');
        this.onGuess = settled ? null : onGuess;

        // A program that writes one and a half as 1.500 does not write 980 in the same column.
        pointsInDoubt = !settled && separator != '\0' && (separator == ';' || sample.Any(row => padded.Any(column => row.ElementAtOrDefault(column) is not "0" and { } cell && Numbers.IsWhole(cell))));
    }

    public static bool IsNumberInSomeLocale(ReadOnlySpan<char> cell) =>
        Numbers.TryParse(cell, out _) || (cell.Count(',') == 1 && !cell.Contains(' ') && (TryParse(cell, ',', out _) || TryParse(cell, '.', out _)));

    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        if (decimalMark == '.' && !pointsInDoubt && Numbers.TryParse(cell, out value))
        {
            return true;
        }

        if (!TryParse(cell, decimalMark, out value))
        {
            // What can be read in one way only is read so, whatever the other cells do.
            return TryParse(cell, decimalMark == '.' ? ',' : '.', out value);
        }

        if (onGuess is not null && (cell.Contains(',') || (pointsInDoubt && cell.Contains('.'))) && TryParse(cell, decimalMark == '.' ? ',' : '.', out _))
        {
            onGuess($"{Excerpt.Of(cell)} is read as {Numbers.Format(value)}; if that is wrong, give --layout decimal={(decimalMark == '.' ? "comma" : "point")}");
            onGuess = null;
        }

        return true;
    }

    private static bool TryParse(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        value = 0;
        if (cell.Length > LongestNumber)
        {
            return false;
        }

        Span<char> plain = stackalloc char[cell.Length];
        int length = 0, digits = 0;
        bool grouped = false, inWholePart = true;
        for (int i = 0; i < cell.Length; i++)
        {
            char c = Words.HalfWidth(cell[i]);
            if (c != decimalMark && c is '.' or ',' or ' ' or '\'' or '\u00A0' or '\u202F' or '\u2009')
            {
                // A group has three digits; the first has up to three and does not begin with 0.
                if (!inWholePart || (grouped ? digits != 3 : digits is 0 or > 3 || plain[length - digits] == '0'))
                {
                    return false;
                }

                (grouped, digits) = (true, 0);
                continue;
            }

            digits += inWholePart && char.IsAsciiDigit(c) ? 1 : 0;
            inWholePart &= i == 0 ? c != decimalMark : char.IsAsciiDigit(c);
            plain[length++] = c == decimalMark ? '.' : c;
        }

        return (!grouped || digits == 3) && cell is not [.., ','] && Numbers.TryParse(plain[..length], out value);
    }
}
