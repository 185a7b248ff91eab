using System.CommandLine;
using Labeling.Engine;

namespace Labeling.Cli.Library;

internal sealed class ListTypesCommand : LibraryVerb
{
    private readonly Option<bool> json;

    public ListTypesCommand()
        : base("list", "List the particle types with their patterns.", Operands.None, needsDatabase: true, ["ionlabel library types list campaign.db"]) => json = JsonFlag();

    public static object JsonOf(ParticleType type, Axis axis) => new
    {
        type.Name,
        Patterns = type.Patterns.Select(pattern => new { pattern.Name, Polarity = Printer.Word(pattern.Polarity), Peaks = Printer.PeaksJson(pattern, axis) }),
    };

    protected override void Run(Request request)
    {
        var contents = request.Read();
        if (request.Value(json))
        {
            request.Terminal.Json(contents.ParticleTypes.Select(type => JsonOf(type, contents.Axis)));
            return;
        }

        request.Terminal.Columns(contents.ParticleTypes
            .SelectMany(type => type.Patterns.Select((pattern, i) =>
                new[] { type.Name, $"{i + 1}", Printer.Word(pattern.Polarity), pattern.Name, PatternPlot.Largest(pattern, contents.Axis) }))
            .Prepend(["type", "pattern", "polarity", "from", "largest peaks"]));
    }
}
