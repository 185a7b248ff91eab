using System.Text;
using System.Text.Json;
using Labeling.Engine;
using static Labeling.Results.JsonLinesWriter;

namespace Labeling.Results;

/// <summary>The members of a result that only some options give, as JSON, and the way back from a whole line of JSON.</summary>
internal static class ResultJson
{
    /// <summary>Those members as one object, or null if there are none.</summary>
    public static string? Extras(LabelResult result)
    {
        if (result is { Uniqueness: null, Moves: null, Likely: null, MassOffset: null })
        {
            return null;
        }

        using var bytes = new MemoryStream();
        var text = new Utf8Buffer(bytes, 1024);
        AddExtras(text, result);
        text.Flush();
        return $"{{{Encoding.UTF8.GetString(bytes.ToArray().AsSpan(1))}}}";
    }

    public static LabelResult WithExtras(LabelResult result, string extras)
    {
        using var document = JsonDocument.Parse(extras);
        return WithExtras(result, document.RootElement);
    }

    /// <summary>Adds each of those members after a comma.</summary>
    public static void AddExtras(Utf8Buffer text, LabelResult result)
    {
        if (result.Uniqueness is not null || result.Moves is not null || result.Likely is not null || result.MassOffset is not null)
        {
            AddEach(text, result);
        }
    }

    /// <summary>Reads one line as <see cref="JsonLinesWriter"/> wrote it. The spectrum has no peaks.</summary>
    /// <exception cref="JsonException">The line is not such a result.</exception>
    public static LabeledSpectrum Parse(string line)
    {
        using var document = JsonDocument.Parse(line);
        var root = document.RootElement;
        try
        {
            DateTime? time = root.TryGetProperty("time", out var stamp) ? stamp.GetDateTime() : null;
            double? diameter = Optional(root, "diameter_um");
            var spectrum = new Spectrum(Text(root, "id"), Word<Polarity>(root, "polarity", ResultNames.Of), [], [])
            {
                Particle = time is null && diameter is null ? null : new ParticleInfo(time, diameter),
            };
            var result = new LabelResult
            {
                Status = Word<LabelStatus>(root, "status", ResultNames.Of),
                BestError = Optional(root, "best_error"),
                ErrorBound = Optional(root, "error_bound"),
                LabelCount = Member(root, "label_count").GetInt64(),
                Complete = Member(root, "complete").GetBoolean(),
                Ions = List(root, "ions", ion => new IonResult(
                    Text(ion, "name"), Word<Presence>(ion, "presence", ResultNames.Of), Number(ion, "quantity"), Optional(ion, "min"), Optional(ion, "max"))) ?? [],
                Labels = List(root, "labels", label => new Label(
                    Number(label, "error"), [.. Member(label, "levels").EnumerateObject().Select(level => new IonLevel(level.Name, level.Value.GetInt32()))])) ?? [],
                Unexplained = List(root, "unexplained", peak => new UnexplainedPeak(Number(peak, "mz"), Number(peak, "fraction"))) ?? [],
                LpCalls = (long)(Optional(root, "lp_calls") ?? 0),
            };
            return new LabeledSpectrum(Member(root, "index").GetInt64(), spectrum, PeakJson.WithNames(WithExtras(result, root), root));
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or ArgumentException)
        {
            throw new JsonException("a member has the wrong type", error);
        }
    }

    private static void AddEach(Utf8Buffer text, LabelResult result)
    {
        void AddList<T>(ReadOnlySpan<byte> name, IReadOnlyList<T>? items, Action<T> add)
        {
            if (items is not null)
            {
                text.Add(name).Add('[');
                for (int i = 0; i < items.Count; i++)
                {
                    Next(text, i).Add('{');
                    add(items[i]);
                    text.Add('}');
                }

                text.Add(']');
            }
        }

        if (result.MassOffset is { } offset)
        {
            text.Add(offset < 0 ? ",\"mass_offset\":-"u8 : ",\"mass_offset\":"u8).Add(Math.Abs(offset));
        }

        if (result.Uniqueness is { } uniqueness)
        {
            text.Add(",\"unique\":"u8).Add(uniqueness.IsUnique);
        }

        AddList(",\"solutions\":"u8, result.Uniqueness?.Solutions, solution =>
        {
            for (int i = 0; i < solution.Count; i++)
            {
                Quote(Next(text, i), solution[i].Name).Add(':').Add(solution[i].Quantity);
            }
        });
        AddList(",\"moves\":"u8, result.Moves, move => text.Add("\"from\":"u8).Add(move.From).Add(",\"to\":"u8).Add(move.To).Add(",\"fraction\":"u8).Add(move.Fraction));
        AddList(",\"likely\":"u8, result.Likely, ion => Quote(Quote(text.Add("\"name\":"u8), ion.Name).Add(",\"reason\":"u8), ion.Reason));
    }

    private static LabelResult WithExtras(LabelResult result, JsonElement root) => result with
    {
        Uniqueness = List<IReadOnlyList<IonQuantity>>(root, "solutions", fit => [.. fit.EnumerateObject().Select(ion => new IonQuantity(ion.Name, ion.Value.GetDouble()))])
            is { } solutions ? new Uniqueness(solutions) : null,
        MassOffset = Optional(root, "mass_offset"),
        Moves = List(root, "moves", move => new DriftMove(Number(move, "from"), Number(move, "to"), Number(move, "fraction"))),
        Likely = List(root, "likely", ion => new LikelyIon(Text(ion, "name"), Text(ion, "reason"))),
    };

    private static JsonElement Member(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var value) ? value : throw new JsonException($"the member '{name}' is missing");

    internal static string Text(JsonElement owner, string name) => Member(owner, name).GetString() ?? throw new JsonException($"the member '{name}' is null");

    internal static double Number(JsonElement owner, string name) => Member(owner, name).GetDouble();

    private static double? Optional(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value.GetDouble() : null;

    internal static T[]? List<T>(JsonElement owner, string name, Func<JsonElement, T> read) =>
        owner.TryGetProperty(name, out var list) ? [.. list.EnumerateArray().Select(read)] : null;

    private static T Word<T>(JsonElement owner, string name, Func<T, string> wordOf)
        where T : struct, Enum
    {
        string word = Text(owner, name);
        return Enum.GetValues<T>().Where(value => wordOf(value) == word).Cast<T?>().FirstOrDefault()
            ?? throw new JsonException($"'{name}' is '{word}', which is not one of {string.Join(", ", Enum.GetValues<T>().Select(wordOf))}");
    }
}
