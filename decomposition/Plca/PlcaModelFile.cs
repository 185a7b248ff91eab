using System.Text.Json;
using System.Text.Json.Nodes;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>The JSON form of a <see cref="PlcaModel"/>.</summary>
internal static class PlcaModelFile
{
    private const string Format = "ionlabel-plca";
    private const int Version = 1;
    private const string Expected = "expected the model.json that 'decompose plca' writes";

    private static readonly (string Word, AxisUnit? Value)[] Units = [("mz", AxisUnit.MassToCharge), ("wavenumber", AxisUnit.Wavenumber), ("channel", null)];
    private static readonly (string Word, Polarity Value)[] Polarities = [("positive", Polarity.Positive), ("negative", Polarity.Negative)];
    private static readonly (string Word, ActivationRule Value)[] Rules = [("background", ActivationRule.Background), ("plain", ActivationRule.Plain)];

    public static void Write(PlcaModel model, string path)
    {
        var root = new JsonObject
        {
            ["format"] = Format,
            ["version"] = Version,
            ["rule"] = Rules.First(rule => rule.Value == model.Rule).Word,
            ["scan_sparsity"] = model.ScanSparsity,
            ["unit"] = Units.First(unit => unit.Value == model.Axis.Unit).Word,
            ["polarity"] = Polarities.First(polarity => polarity.Value == model.Axis.Polarity).Word,
            ["positions"] = ToArray(model.Axis.Positions),
            ["components"] = new JsonArray([.. model.ComponentIds.Select((id, k) => new JsonObject { ["id"] = id, ["spectrum"] = ToArray(model.SpectrumOf(k)) })]),
        };
        AtomicFile.WriteText(path, writer => writer.WriteLine(root.ToJsonString()));
    }

    public static PlcaModel Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, null, $"there is no such file; {Expected}");
        }

        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            return Read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException(path, error.LineNumber + 1, $"this is not valid JSON; {Expected}", error);
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException)
        {
            throw new InputException(path, null, error.Message, error);
        }
    }

    private static PlcaModel Read(JsonElement root)
    {
        if (Field(root, "format", JsonValueKind.String).GetString() != Format)
        {
            throw Damaged("format");
        }

        if (!Field(root, "version", JsonValueKind.Number).TryGetInt32(out int version) || version != Version)
        {
            throw version > Version ? new InvalidDataException($"the model has format version {version}, and this program reads version {Version}; use a newer ionlabel") : Damaged("version");
        }

        var axis = new ChannelAxis(Word(root, "unit", Units), Numbers(root, "positions"), Word(root, "polarity", Polarities));
        var components = Field(root, "components", JsonValueKind.Array).EnumerateArray()
            .Select(entry => (Id: Field(entry, "id", JsonValueKind.String).GetString()!, Spectrum: (IReadOnlyList<double>)Numbers(entry, "spectrum")))
            .ToList();
        FitOptions.Within(components.Count, 1, FitOptions.MaxComponents, "the number of components");
        foreach (var (id, spectrum) in components)
        {
            if (spectrum.Count != axis.Count || spectrum.Min() < 0 || !(Math.Abs(spectrum.Sum() - 1) < 1e-6))
            {
                throw new InvalidDataException($"the spectrum of '{id}' is damaged; expected {axis.Count} numbers of 0 or more that sum to 1");
            }
        }

        var settings = new PlcaOptions { ScanSparsity = Field(root, "scan_sparsity", JsonValueKind.Number).GetDouble() };
        return new PlcaModel(axis, components, Word(root, "rule", Rules), settings.ScanSparsity);
    }

    private static JsonArray ToArray(IEnumerable<double> values) => new([.. values.Select(value => JsonValue.Create(value))]);

    private static JsonElement Field(JsonElement owner, string name, JsonValueKind kind) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out var field) && field.ValueKind == kind ? field : throw Damaged(name);

    private static double[] Numbers(JsonElement owner, string name) =>
        [.. Field(owner, name, JsonValueKind.Array).EnumerateArray().Select(item => item.ValueKind == JsonValueKind.Number ? item.GetDouble() : throw Damaged(name))];

    private static T Word<T>(JsonElement owner, string name, (string Word, T Value)[] words)
    {
        int index = Array.FindIndex(words, entry => Field(owner, name, JsonValueKind.String).ValueEquals(entry.Word));
        return index >= 0 ? words[index].Value : throw Damaged(name);
    }

    private static InvalidDataException Damaged(string field) => new($"'{field}' is missing or wrong; {Expected}");
}
