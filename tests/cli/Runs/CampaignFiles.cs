using System.Text;

namespace Labeling.Cli.Tests;

/// <summary>A seeded table of dual-polarity particles, with room for what is made of it.</summary>
internal sealed class CampaignFiles : IDisposable
{
    public CampaignFiles(int particles)
    {
        var random = new Random(3);
        var table = new StringBuilder("id,polarity,time,diameter_um,mz,intensity\n");
        (string Polarity, int[] Channels)[] sides = [("positive", [12, 23, 39, 41, 56, 208]), ("negative", [35, 37, 46, 62, 97])];
        for (int particle = 0; particle < particles; particle++)
        {
            string id = particle switch { 1 => "=1+1", 2 => "<script>", _ => $"p{particle}" };
            foreach (var (polarity, channel) in sides.SelectMany(side => side.Channels, (side, channel) => (side.Polarity, channel)))
            {
                table.Append(FormattableString.Invariant(
                    $"{id},{polarity},{new DateTime(2024, 3, 1).AddMinutes(10 * particle):s},{0.5 + particle % 4},{channel},{1 + (int)(1000 * Math.Pow(random.NextDouble(), 4))}\n"));
            }
        }

        Input = Folder.Write("particles.csv", table.ToString());
    }

    public TempFolder Folder { get; } = new();

    public string Input { get; }

    /// <summary>Labels the input into a file of this name and returns its path.</summary>
    public string Label(string name, params string[] options)
    {
        Invocation.Succeeding(["label", Input, "-o", Folder.PathOf(name), .. options]);
        return Folder.PathOf(name);
    }

    public void Dispose() => Folder.Dispose();
}
