using Labeling.Common;

namespace Labeling.Formats;

/// <summary>One particle of a set.</summary>
/// <param name="Line">Its line in the <c>.set</c> file.</param>
/// <param name="Number">Its number, from 1.</param>
/// <param name="File">Its file as a TSI set names it; a Prather set names none.</param>
/// <param name="Time">The instrument's local time.</param>
/// <param name="Flight">What its size follows from.</param>
internal sealed record SetRow(long Line, int Number, string? File, DateTime? Time, Flight Flight);

/// <summary>
/// Reads the list of a set's particles. TSI writes: number, file, scatter delay, scattering, laser energy, time.
/// The Prather laboratory writes: number, scatter delay, speed, laser energy, time, and four numbers more.
/// </summary>
internal static class SetFile
{
    /// <summary>The format's name if this is a row of either kind.</summary>
    public static string? Identify(string line) => Parse(Fields.Of(line), 0) is { Time: not null } row ? row.File is null ? "prather" : "tsi" : null;

    /// <summary>The rows, one at a time. A line that is none goes to <paramref name="onBadLine"/>, unless it is a heading at the top.</summary>
    public static IEnumerable<SetRow> Rows(string path, Action<InputException> onBadLine)
    {
        using var file = InputFile.Open(path);
        if (!file.IsText && !file.Head.IsEmpty)
        {
            onBadLine(file.Error(null, "the file is binary; expected the list of a set's particles"));
            yield break;
        }

        var text = file.OpenText();
        var fields = new Fields();
        for (bool atTop = true; text.NextFilled();)
        {
            if (Parse(fields.Split(text.Current), text.Number) is { } row)
            {
                atTop = false;
                yield return row;
            }
            else if (fields.Count > 0 && !fields[0].StartsWith('#') && !(atTop && fields.Number(0) is null))
            {
                onBadLine(text.Error($"the row is {Excerpt.Of(text.Current)}; expected a number and a particle's file (TSI), or nine fields with the time in the fifth (Prather)"));
            }
        }
    }

    private static SetRow? Parse(Fields fields, long line) =>
        fields.Whole(0) is not { } number ? null
        : ParticleNames.IsParticle(Fields.FileName(fields[1])) ? new SetRow(line, number, fields[1].ToString(), fields.Time(5), Flight.OfTsi(fields.Number(2) ?? 0))
        : fields.Count == 9 && fields.Number(1) is { } delay && fields.Time(4) is { } time ? new SetRow(line, number, null, time, Flight.OfPrather(delay, fields.Number(2) ?? 0))
        : null;
}
