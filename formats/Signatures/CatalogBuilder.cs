using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Collects the signatures of one file or folder on one axis, which the first of them decides.</summary>
internal sealed class CatalogBuilder(string path, SignatureReadOptions options)
{
    private readonly List<LibraryEntry> entries = [];
    private readonly List<string> empty = [], clipped = [];
    private Axis? axis;

    public ReadOptions Reporting => options.Spectra;

    public int Count => entries.Count;

    /// <summary>Adds a measured or tabulated pattern.</summary>
    /// <param name="peaks">The pattern, with its description as metadata.</param>
    /// <param name="signFromName">Whether a name such as Cl- gives the polarity when nothing else does.</param>
    /// <param name="isNamed">Whether its id is its name, whatever its fields say.</param>
    public void AddPeaks(PeakList peaks, bool signFromName, bool isNamed = false) => Try(peaks.Path, peaks.Line, () =>
    {
        var fields = new EntryFields(peaks.Metadata);
        string name = isNamed ? peaks.Id : fields.Name ?? peaks.Id;
        var spectrum = peaks.ToSpectrum(AxisFor(peaks.Unit, fields.BinWidth));
        if (spectrum.IsEmpty)
        {
            empty.Add(name);
            return;
        }

        clipped.AddRange(peaks.HasNegativeValues ? [name] : []);
        var polarity = peaks.Unit == AxisUnit.Wavenumber ? peaks.Polarity
            : peaks.Polarity ?? (signFromName && !fields.StatesPolarity ? fields.Charge?.Sign ?? SignOfFormula(name) : null);
        entries.Add(fields.Describe(new LibraryEntry(new Signature(name, polarity, spectrum.Channels, spectrum.Intensities))));
    });

    /// <summary>Adds the isotope pattern of a formula. The fields may give the charge that the formula lacks.</summary>
    public void AddFormula(string formula, EntryFields fields, string file, long line) => Try(file, line, () =>
    {
        var compute = options.FromFormula ?? throw new ArgumentException($"{Excerpt.Of(formula)} is a formula; reading it needs the option FromFormula");
        var entry = compute(formula, AxisFor(AxisUnit.MassToCharge, fields.BinWidth));
        if (FusedCharge.Doubt(formula) is { } doubt)
        {
            Reporting.Warn(new InputException(file, line, doubt).Message);
        }

        var sign = fields.Polarity ?? fields.Charge?.Sign;
        if (entry.Charge is null && fields.Charge is { } charge && (sign is not null || charge.Size > 1))
        {
            entry = compute(formula + new string(sign == Polarity.Negative ? '-' : '+', charge.Size), axis!);
            entry = sign is null ? entry.WithPolarity(null).WithName(formula) with { Formula = formula } : entry;
        }

        if ((fields.Charge?.Size ?? entry.Charge) != (entry.Charge ?? fields.Charge?.Size) || (sign is not null && (entry.Signature.Polarity ?? sign) != sign))
        {
            throw new ArgumentException($"the formula {Excerpt.Of(formula)} disagrees with the charge or polarity beside it; a double charge is written as in Fe++");
        }

        entries.Add(fields.Describe(entry.WithName(fields.Name ?? entry.Name).WithPolarity(fields.StatesPolarity ? fields.Polarity : sign ?? entry.Signature.Polarity)));
    });

    /// <summary>The sign of a formula's charge; null if it has none or is no formula.</summary>
    public Polarity? SignOfFormula(string text) => text.AsSpan().ContainsAny("+-\u2212\u207A\u207B") ? TryFormula(text)?.Signature.Polarity : null;

    public LibraryEntry? TryFormula(string text)
    {
        try
        {
            return options.FromFormula?.Invoke(text, Axis.UnitMass);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public SignatureCatalog Build()
    {
        if (entries.Count == 0)
        {
            throw new InputException(path, null, "there is no signature in it; expected at least one with a peak");
        }

        // A table with both polarities gives each of its rows a spectrum of each.
        var taken = entries.Select(entry => entry.Name).ToHashSet(StringComparer.Ordinal);
        Warn(path, [.. empty.Where(name => !taken.Contains(name))], "signature(s) without peaks left out");
        Warn(path, clipped, "signature(s) with negative values, which count as 0");
        var lastSuffix = new Dictionary<string, int>(StringComparer.Ordinal);
        List<string> renamed = [];
        for (int i = 0; i < entries.Count; i++)
        {
            string name = entries[i].Name;
            if (!lastSuffix.TryAdd(name, 1))
            {
                string free;
                do
                {
                    free = FormattableString.Invariant($"{name}_{++lastSuffix[name]}");
                }
                while (!taken.Add(free));
                entries[i] = entries[i].WithName(free);
                renamed.Add(free);
            }
        }

        Warn(path, renamed, "signature(s) with a repeated name got a suffix");
        return new SignatureCatalog(entries, axis);
    }

    /// <summary>One warning for all the names, if there are any.</summary>
    public void Warn(string file, List<string> names, string what)
    {
        if (names.Count > 0)
        {
            Reporting.Warn($"{file}: {names.Count} {what}: {string.Join(", ", names.Take(5).Select(name => Excerpt.Of(name)))}{(names.Count > 5 ? ", ..." : "")}");
        }
    }

    private Axis AxisFor(AxisUnit unit, double? statedWidth)
    {
        axis ??= options.AxisFor(unit, statedWidth);
        return options.BinWidth is not null || (statedWidth ?? axis.BinWidth) == axis.BinWidth
            ? axis
            : throw new ArgumentException($"the bin width is {Numbers.Format(statedWidth!.Value)}; expected {Numbers.Format(axis.BinWidth)}, as for the signatures before it");
    }

    private void Try(string file, long? line, Action add)
    {
        Reporting.Cancellation.ThrowIfCancellationRequested();
        try
        {
            add();
        }
        catch (Exception error) when (error is ArgumentException or InputException)
        {
            Reporting.Skip(error as InputException ?? new InputException(file, line, error.Message, error));
        }
    }
}
