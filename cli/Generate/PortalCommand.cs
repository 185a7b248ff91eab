using System.CommandLine;
using Labeling.Formats;
using Labeling.Generator;

namespace Labeling.Cli.Generate;

internal sealed class PortalCommand : SyntheticVerb
{
    private readonly Option<double?> strength = CommonOptions.Number("--strength", "A factor on the compounds' heights; 0.15 is weak. [default: 1]");

    public PortalCommand()
        : base("plca", "Make 3500 scans of m/z 0 to 511 in which two compounds pass over a steady background.", "ionlabel generate plca --out portal")
    {
        Add(strength);
    }

    protected override (string Name, Action<string> Write)[] Make(ParseResult arguments, int seed)
    {
        var recording = PortalRecording.Generate(seed, arguments.GetValue(strength) ?? 1);
        return
        [
            ("scans.npy", new NpyArray([PortalRecording.Scans, PortalRecording.Channels], recording.Counts).Write),
            ("true_spectra.csv", Table("mz", Counting(0, PortalRecording.Channels), "compound", [.. recording.Compounds.Select(compound => compound.Spectrum)])),
            ("true_profiles.csv", Table("scan", Counting(1, PortalRecording.Scans), "compound", [.. recording.Compounds.Select(compound => compound.Profile)])),
        ];
    }
}
