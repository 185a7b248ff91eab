using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.Generator;

namespace Labeling.Evaluation;

/// <summary>True quantities: a row for each spectrum and signature, with the columns id, signature, quantity and perhaps role and polarity.</summary>
internal static class QuantityTable
{
    private const string Known = "known", Unknown = "unknown";

    public static void WriteHeader(CsvWriter table) => table.Header("id", "signature", "quantity", "role");

    public static void Write(CsvWriter table, SyntheticSpectrum spectrum)
    {
        foreach (var part in spectrum.Known)
        {
            table.Text(spectrum.Measured.Id).Text(part.Name).Number(part.Quantity).Text(Known).EndRow();
        }

        if (spectrum.Unknown is { } unknown)
        {
            table.Text(spectrum.Measured.Id).Text(unknown.Name).Number(unknown.Quantity).Text(Unknown).EndRow();
        }
    }

    public static NamedColumns? HeaderOf(string path) => NamedColumns.Find(path, header => header["id"] >= 0 && header["signature", "ion"] >= 0 && header["quantity"] >= 0);

    /// <summary>The spectra in the order in which their ids first occur.</summary>
    public static List<TrueSpectrum> Read(string path, SignatureLibrary library, ReadOptions options)
    {
        var header = HeaderOf(path) ?? throw new InputException(path, null, File.Exists(path) ? "expected the columns id, signature and quantity" : "no such file");
        if (header["presence"] >= 0)
        {
            throw new InputException(path, null, "these are results of labeling; expected true quantities or ideal spectra");
        }

        int id = header["id"], name = header["signature", "ion"], quantity = header["quantity"], role = header["role"];
        int polarity = header["polarity"];
        var parts = new OrderedDictionary<(string Id, Polarity? Polarity), List<(Signature Signature, double Quantity)>>();
        foreach (var row in header.Rows(options))
        {
            var spectrum = (Id: NamedColumns.Cell(row, id) is { Length: > 0 } text ? text : throw header.Wrong(row, id, "the spectrum's id"), PolarityOf(row));
            parts.TryAdd(spectrum, []);
            if (!IsUnknown(row))
            {
                string typed = NamedColumns.Cell(row, name);
                var signature = library.IndexOf(typed) is >= 0 and var index ? library.Signatures[index]
                    : throw header.Wrong(row, name, $"a signature of the library, or the role {Unknown}{NearestName.Hint(library.Signatures.Select(known => known.Name), typed)}");
                parts[spectrum].Add(parts[spectrum].Exists(part => part.Signature == signature)
                    ? throw header.Wrong(row, name, $"each signature once in '{spectrum.Id}'")
                    : (signature, row.Number(quantity) is >= 0 and var amount ? amount : throw header.Wrong(row, quantity, "a number of 0 or more")));
            }
        }

        return [.. parts.Select(pair => new TrueSpectrum(
            Mixing.Ideal(pair.Key.Id, pair.Key.Polarity ?? pair.Value.Max(part => part.Signature.Polarity) ?? Polarity.Positive, pair.Value),
            [.. pair.Value.Select(part => new IonQuantity(part.Signature.Name, part.Quantity))]))];

        Polarity? PolarityOf(TextRow row) => NamedColumns.Cell(row, polarity).ToLowerInvariant() switch
        {
            "" => null,
            "positive" => Polarity.Positive,
            "negative" => Polarity.Negative,
            _ => throw header.Wrong(row, polarity, "positive or negative"),
        };

        bool IsUnknown(TextRow row) => NamedColumns.Cell(row, role).ToLowerInvariant() switch
        {
            "" or Known => false,
            Unknown => true,
            _ => throw header.Wrong(row, role, $"{Known} or {Unknown}"),
        };
    }
}
