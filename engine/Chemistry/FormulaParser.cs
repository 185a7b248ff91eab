using System.Globalization;
using System.Text;
using Labeling.Common;

namespace Labeling.Engine;

/// <summary>Reads the notation that the class Formula describes. The first fault is kept in <see cref="Problem"/> and ends the reading.</summary>
internal sealed class FormulaParser
{
    public const int MaxLength = 500, MaxAtoms = 100_000, MaxCharge = 100;

    private readonly string text;
    private int position;

    public FormulaParser(string typed)
    {
        text = typed.Length <= MaxLength ? Plain(typed.Trim()) : "";
        if (typed.Length > MaxLength)
        {
            Fail($"it has {typed.Length} characters; expected at most {MaxLength}");
            return;
        }

        (text, Charge) = SplitCharge(text);
        var atoms = Sequence(closer: null);
        if (atoms.FirstOrDefault(atom => atom.Value < 0).Key is { } missing)
        {
            Fail($"it takes away more {missing} than there is");
        }
        else if (atoms.Values.Sum() is 0 or > MaxAtoms)
        {
            Fail($"expected from 1 to {MaxAtoms} atoms");
        }

        Atoms = atoms.Where(atom => atom.Value > 0).ToDictionary(atom => atom.Key, atom => (int)atom.Value, StringComparer.Ordinal);
    }

    public Dictionary<string, int> Atoms { get; } = [];

    public int Charge { get; }

    public string? Problem { get; private set; }

    private char? Next => Problem is null && position < text.Length ? text[position] : null;

    /// <summary>Turns typeset subscripts, superscripts and dashes into their keyboard forms.</summary>
    private static string Plain(string typed)
    {
        const string Subscripts = "₀₁₂₃₄₅₆₇₈₉", Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";
        var plain = new StringBuilder();
        for (int i = 0; i < typed.Length; i++)
        {
            char c = typed[i];
            if (Superscripts.Contains(c) && (i == 0 || !Superscripts.Contains(typed[i - 1])))
            {
                plain.Append('^');
            }

            int digit = Math.Max(Subscripts.IndexOf(c), Superscripts.IndexOf(c));
            plain.Append(digit >= 0 ? (char)('0' + digit) : c switch { '⁺' => '+', '⁻' or '−' or '–' => '-', '•' or '⋅' or '∙' => '·', '\u00A0' => ' ', _ => c });
        }

        return plain.ToString();
    }

    private (string Body, int Charge) SplitCharge(string whole)
    {
        // A radical's dot (C6H6+·) changes no mass.
        whole = whole is [.., '+' or '-', '·' or '.'] ? whole[..^1] : whole;
        string after = TrailingDigits(whole), body = whole[..^after.Length];
        if (body is not [.., '+' or '-'])
        {
            return (whole, 0);
        }

        char sign = body[^1];
        int signs = body.Length - body.TrimEnd(sign).Length;
        body = body[..^signs];
        string before = TrailingDigits(body), head = body[..^before.Length];
        bool marked = after.Length == 0 && before.Length > 0 && (head is [.., '^' or ' '] || IsOneBracket(head));
        string digits = marked ? before : after;
        int size = signs;
        if (digits.Length > 0 && (signs > 1 || !int.TryParse(digits, CultureInfo.InvariantCulture, out size)) || size is < 1 or > MaxCharge)
        {
            Fail($"expected a charge from 1 to {MaxCharge}, written as +, ++, +2 or ^2+");
        }

        return ((marked ? head : body).TrimEnd('^', ' ', '·'), sign == '+' ? size : -size);
    }

    private static string TrailingDigits(string whole) => whole[(whole.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1)..];

    /// <summary>Whether square brackets enclose all of it, as in [Fe(CN)6]4-, where the number is the charge.</summary>
    private static bool IsOneBracket(string body)
    {
        int depth = 0;
        return body is ['[', .., ']'] && IsotopeTable.Of(body) is null && body[..^1].All(c => (depth += c == '[' ? 1 : c == ']' ? -1 : 0) > 0);
    }

    private Dictionary<string, long> Sequence(char? closer)
    {
        var atoms = new Dictionary<string, long>(StringComparer.Ordinal);
        long factor = 1;
        while (Next is { } c && c != closer)
        {
            // A hydrate (CaSO4·2H2O) or, between square brackets, an adduct or loss ([C6H10O5-H]-) multiplies the rest of its part.
            if (position > 0 && (c == '·' || (closer == ']' && c is '+' or '-')))
            {
                position++;
                factor = (c == '-' ? -1 : 1) * Count();
            }

            var unit = Unit();
            long count = factor * Count();
            foreach (var (atom, each) in unit)
            {
                atoms[atom] = atoms.GetValueOrDefault(atom) + each * count;
                if (Math.Abs(atoms[atom]) > MaxAtoms)
                {
                    Fail($"expected from 1 to {MaxAtoms} atoms");
                    return [];
                }
            }
        }

        if (closer is not null && (Next != closer || atoms.Count == 0))
        {
            Fail(Next == closer ? "a pair of brackets is empty" : $"a '{closer}' is missing");
        }

        position++;
        return atoms;
    }

    private Dictionary<string, long> Unit()
    {
        int start = position;
        char? first = Next;
        position++;
        if (first == '[' && Next is >= '0' and <= '9' && text.IndexOf(']', start) is > 0 and var end)
        {
            position = end + 1;
            return Atom(text[start..position]);
        }

        if (first is '(' or '[')
        {
            return Sequence(first == '(' ? ')' : ']');
        }

        if (first is not { } letter || !char.IsAsciiLetter(letter))
        {
            Fail(first is null ? "it ends where an element was expected" : $"found '{first}' where an element or a bracket was expected");
            return [];
        }

        while (Next is >= 'a' and <= 'z')
        {
            position++;
        }

        return Atom(text[start..position] is var symbol and not "D" ? symbol : "[2H]");
    }

    private Dictionary<string, long> Atom(string atom)
    {
        if (IsotopeTable.Of(atom) is null)
        {
            string? meant = IsotopeTable.Elements.Keys.FirstOrDefault(symbol => symbol.Equals(atom, StringComparison.OrdinalIgnoreCase));
            Fail(atom[0] == '['
                ? $"{atom} is not a natural isotope; expected a label such as [13C]"
                : $"unknown element '{atom}'{(meant is null ? "; expected the symbol of an element with natural isotopes" : NearestName.Hint([meant], atom))}");
        }

        return new() { [atom] = 1 };
    }

    private long Count()
    {
        int start = position;
        while (Next is >= '0' and <= '9')
        {
            position++;
        }

        int count = 1;
        if (position > start && (text[start] == '0' || !int.TryParse(text.AsSpan(start, position - start), CultureInfo.InvariantCulture, out count) || count > MaxAtoms))
        {
            Fail($"found the count {text[start..position]}; expected a number from 1 to {MaxAtoms}");
            return 1;
        }

        return count;
    }

    private void Fail(string problem) => Problem ??= problem;
}
