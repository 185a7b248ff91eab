using System.CommandLine;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;

namespace Labeling.Cli.Library;

internal sealed class ExportSignaturesCommand : LibraryVerb
{
    private readonly Option<string> output;
    private readonly Option<Form?> format;
    private readonly SelectionOptions selection;
    private readonly Option<Polarity?> polarity;
    private readonly Option<double?> binWidth;

    public ExportSignaturesCommand()
        : base("export", "Write a library, or part of it, as a file of another kind.", Operands.None, needsDatabase: false,
        [
            "ionlabel library export campaign.db -o campaign.json",
            "ionlabel library export campaign.db --polarity positive -o pion-sigs.txt",
            "ionlabel library export --format formulas -o ions.csv",
        ])
    {
        output = Declare(CommonOptions.OutputFile("The file to write. Default: stdout."));
        format = Declare(new Choice<Form?>(
            "--format",
            "Default: by the ending, .json, .db, .msp, .txt (edam) or .csv (table). json and db hold everything; table and msp all about the signatures.",
            [.. Enum.GetValues<Form>().Select(form => (WordFor(form), (Form?)form))]));
        selection = new SelectionOptions(this);
        polarity = PolarityOption();
        binWidth = Declare(LibrarySource.BinWidthOption());
        Declare(new LayoutOption());
    }

    private enum Form
    {
        Json,
        Db,
        Table,
        Msp,
        Formulas,
        Columns,
        Edam,
        Compounds,
    }

    protected override void Run(Request request)
    {
        string? path = request.Value(output);
        var form = request.Value(format) ?? FormOf(path);
        CommonOptions.RefuseOverwrite(path, Directory.Exists(request.Path) ? Directory.EnumerateFiles(request.Path, "*", SearchOption.AllDirectories) : [request.Path ?? ""]);
        var contents = selection.Apply(request.Arguments, request.Read(request.Value(binWidth)));
        contents = contents.Remove(contents.Catalog.Entries.Where(entry => request.Value(polarity) is { } sign && !entry.Signature.AppliesTo(sign)).Select(entry => entry.Name));
        if (form == Form.Db)
        {
            LibraryDatabase.Create(path ?? throw new UsageException("a database needs a file name; give it with -o"), contents, $"create from {Path.GetFileName(request.Path) ?? "the built-in ions"}");
        }
        else
        {
            contents = form == Form.Json ? contents : new LibraryContents(WhatFits(form, contents, request));
            using var file = path is null ? null : new AtomicFile(path);
            Write(form, contents, file?.Stream ?? request.Terminal.OutStream);
            file?.Commit();
        }

        request.Terminal.Note($"wrote {Printer.Count(contents.Catalog.Entries.Count, "signature")} as {WordFor(form)}{(path is null ? "" : $" to {path}")}");
    }

    private static string WordFor(Form form) => form.ToString().ToLowerInvariant();

    private static Form FormOf(string? path) => Path.GetExtension(path)?.ToLowerInvariant() switch
    {
        null or "" or ".csv" => Form.Table,
        ".json" => Form.Json,
        ".db" or ".sqlite" or ".sqlite3" => Form.Db,
        ".msp" => Form.Msp,
        ".txt" => Form.Edam,
        var ending => throw new UsageException($"the ending {ending} names no format; expected .json, .db, .csv, .msp or .txt, or give --format"),
    };

    private static void Write(Form form, LibraryContents contents, Stream stream)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        Action<TextWriter, SignatureCatalog> write = form switch
        {
            Form.Json => (_, _) => LibraryFile.WriteJson(contents, stream),
            Form.Msp => SignatureWriter.WriteMsp,
            Form.Formulas => SignatureWriter.WriteFormulas,
            Form.Columns => SignatureWriter.WriteColumns,
            Form.Edam => SignatureWriter.WriteEdam,
            Form.Compounds => (writer, catalog) => SignatureWriter.WriteCompounds(writer, catalog, formula => Formula.Parse(formula).Atoms),
            _ => SignatureWriter.WriteTable,
        };
        write(text, contents.Catalog);
    }

    /// <summary>The signatures that a form can hold, with a warning of all that it cannot.</summary>
    private static SignatureCatalog WhatFits(Form form, LibraryContents contents, Request request)
    {
        var entries = contents.Catalog.Entries;
        bool bare = form is Form.Columns or Form.Edam or Form.Compounds;
        (bool Lost, string What)[] losses =
        [
            (contents.ParticleTypes.Count + contents.Knowledge.Priors.Count + contents.Knowledge.Rules.Count > 0, "particle types, priors or rules"),
            (request.Path is not null && contents.Catalog.Substances.All.Count > 0, "substances"),
            (bare && entries.Any(entry => (entry.Class ?? entry.Source ?? entry.Notes) is not null || entry.Tags.Count > 0), "classes, tags or notes"),
            (bare && entries.Any(entry => !entry.Enabled), "signatures that are switched off"),
            (form == Form.Edam && entries.Any(entry => entry.Signature.Polarity is not null), "polarity"),
            (form is Form.Columns or Form.Compounds && entries.Any(entry => entry.Signature.Polarity != DescriptionOptions.PolarityInName(entry)), "a polarity that the name does not show"),
            (bare && contents.Axis.BinWidth != (contents.Axis.Unit == AxisUnit.Wavenumber ? 2 : 1), "the bin width"),
            (form is Form.Edam or Form.Compounds && entries.Any(entry => entry.Name.Any(char.IsWhiteSpace)), "blanks in names"),
            (form == Form.Msp && entries.Any(entry => $"{entry.Name}{entry.Source}{entry.Notes}".Any(char.IsControl)), "line breaks"),
        ];
        if (losses.Any(loss => loss.Lost))
        {
            request.Terminal.Warn($"{WordFor(form)} does not hold {string.Join("; ", losses.Where(loss => loss.Lost).Select(loss => loss.What))}; json holds everything");
        }

        var kept = new SignatureCatalog(entries.Where(entry => entry.Enabled || !bare), contents.Axis);
        return form is Form.Formulas or Form.Compounds ? WithFormulas(kept, request) : kept;
    }

    private static SignatureCatalog WithFormulas(SignatureCatalog catalog, Request request)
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
                request.Terminal.Skip(new InputException(request.Path!, null, $"no formula gives the pattern of '{entry.Name}'"));
            }
        }

        return new SignatureCatalog(entries, catalog.Axis);
    }
}
