namespace Labeling.Cli.Library;

/// <summary><c>enable</c> and <c>disable</c>.</summary>
internal sealed class SwitchCommand : LibraryVerb
{
    private readonly bool on;
    private readonly SelectionOptions selection;

    public SwitchCommand(bool on)
        : base(WordFor(on), on ? "Switch signatures on again." : "Switch signatures off: they stay in the library but take no part in labeling.",
        new("NAME", "The signatures, unless --class or --tag picks them.", Least: 0), needsDatabase: true,
        [$"ionlabel library {WordFor(on)} campaign.db CO+ N2+", $"ionlabel library {WordFor(on)} campaign.db --class amine"]) => (this.on, selection) = (on, new SelectionOptions(this));

    protected override void Run(Request request) => request.Change(
        $"{Name} {selection.Describe(request.Arguments, request.Words)}",
        contents => contents.Update(selection.Names(request.Arguments, request.Words, contents.Catalog), entry => entry with { Enabled = on }));

    private static string WordFor(bool on) => on ? "enable" : "disable";
}
