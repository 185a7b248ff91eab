using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;

namespace Labeling.Workflows;

/// <summary>Writes a library in any form, and tells what that form cannot hold.</summary>
/// <param name="form">The form.</param>
public sealed class LibraryWriter(LibraryFormat form)
{
    /// <summary>Hears what the form has no place for.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Hears of each signature that is left out for want of a formula. Without it, the first is thrown.</summary>
    public Action<InputException>? OnSkipped { get; init; }

    /// <summary>The file that the library came from, for messages and a new database's history; null for the built-in ions.</summary>
    internal string? Origin { get; init; } = "a library";

    /// <summary>Writes the file whole or not at all, and gives the number of signatures in it.</summary>
    public int Save(LibraryContents contents, string path)
    {
        if (form == LibraryFormat.Db)
        {
            LibraryDatabase.Create(path, contents, $"create from {Path.GetFileName(Origin) ?? "the built-in ions"}");
            return contents.Catalog.Entries.Count;
        }

        using var file = new AtomicFile(path);
        int written = Write(contents, file.Stream);
        file.Commit();
        return written;
    }

    internal int Write(LibraryContents contents, Stream stream)
    {
        contents = form switch
        {
            LibraryFormat.Db => throw new ArgumentException("a database needs a file name; give it with -o"),
            LibraryFormat.Json => contents,
            _ => new LibraryContents(WhatFits(contents)),
        };
        WriteAll(contents, stream);
        return contents.Catalog.Entries.Count;
    }

    internal static string WordFor(LibraryFormat form) => form.ToString().ToLowerInvariant();

    internal static LibraryFormat FormatOf(string? path) => Path.GetExtension(path)?.ToLowerInvariant() switch
    {
        null or "" or ".csv" => LibraryFormat.Table,
        ".json" => LibraryFormat.Json,
        ".db" or ".sqlite" or ".sqlite3" => LibraryFormat.Db,
        ".msp" => LibraryFormat.Msp,
        ".txt" => LibraryFormat.Edam,
        var ending => throw new ArgumentException($"the ending {ending} names no format; expected .json, .db, .csv, .msp or .txt, or give --format"),
    };

    private void WriteAll(LibraryContents contents, Stream stream)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        Action<TextWriter, SignatureCatalog> write = form switch
        {
            LibraryFormat.Json => (_, _) => LibraryFile.WriteJson(contents, stream),
            LibraryFormat.Msp => SignatureWriter.WriteMsp,
            LibraryFormat.Formulas => SignatureWriter.WriteFormulas,
            LibraryFormat.Columns => SignatureWriter.WriteColumns,
            LibraryFormat.Edam => SignatureWriter.WriteEdam,
            LibraryFormat.Compounds => (writer, catalog) => SignatureWriter.WriteCompounds(writer, catalog, formula => Formula.Parse(formula).Atoms),
            _ => SignatureWriter.WriteTable,
        };
        write(text, contents.Catalog);
    }

    /// <summary>The signatures that a form can hold, with a warning of all that it cannot.</summary>
    private SignatureCatalog WhatFits(LibraryContents contents)
    {
        var entries = contents.Catalog.Entries;
        bool bare = form is LibraryFormat.Columns or LibraryFormat.Edam or LibraryFormat.Compounds;
        (bool Lost, string What)[] losses =
        [
            (contents.ParticleTypes.Count + contents.Knowledge.Priors.Count + contents.Knowledge.Rules.Count > 0, "particle types, priors or rules"),
            (Origin is not null && contents.Catalog.Substances.All.Count > 0, "substances"),
            (bare && entries.Any(entry => (entry.Class ?? entry.Source ?? entry.Notes) is not null || entry.Tags.Count > 0), "classes, tags or notes"),
            (bare && entries.Any(entry => !entry.Enabled), "signatures that are switched off"),
            (form == LibraryFormat.Edam && entries.Any(entry => entry.Signature.Polarity is not null), "polarity"),
            (form is LibraryFormat.Columns or LibraryFormat.Compounds && entries.Any(entry => entry.Signature.Polarity != FormulaCheck.PolarityInName(entry)), "a polarity that the name does not show"),
            (bare && contents.Axis.BinWidth != (contents.Axis.Unit == AxisUnit.Wavenumber ? 2 : 1), "the bin width"),
            (form is LibraryFormat.Edam or LibraryFormat.Compounds && entries.Any(entry => entry.Name.Any(char.IsWhiteSpace)), "blanks in names"),
            (form == LibraryFormat.Msp && entries.Any(entry => $"{entry.Name}{entry.Source}{entry.Notes}".Any(char.IsControl)), "line breaks"),
        ];
        if (losses.Any(loss => loss.Lost))
        {
            OnWarning?.Invoke($"{WordFor(form)} does not hold {string.Join("; ", losses.Where(loss => loss.Lost).Select(loss => loss.What))}; json holds everything");
        }

        var kept = new SignatureCatalog(entries.Where(entry => entry.Enabled || !bare), contents.Axis);
        return form is LibraryFormat.Formulas or LibraryFormat.Compounds ? WithFormulas(kept) : kept;
    }

    private SignatureCatalog WithFormulas(SignatureCatalog catalog)
    {
        var wrong = FormulaCheck.Mismatches(catalog).Select(mismatch => mismatch.Stored.Name).ToHashSet(StringComparer.Ordinal);
        var entries = new List<LibraryEntry>();
        foreach (var entry in catalog.Entries)
        {
            if (catalog.Axis.Unit == AxisUnit.MassToCharge && !wrong.Contains(entry.Name) && FormulaCheck.FormulaOf(entry) is { } formula)
            {
                entries.Add(entry with { Formula = formula.ToString(), Charge = formula.Charge == 0 ? entry.Charge : Math.Abs(formula.Charge) });
            }
            else
            {
                var problem = new InputException(Origin ?? "the library", null, $"no formula gives the pattern of '{entry.Name}'");
                (OnSkipped ?? throw problem)(problem);
            }
        }

        return new SignatureCatalog(entries, catalog.Axis);
    }
}
