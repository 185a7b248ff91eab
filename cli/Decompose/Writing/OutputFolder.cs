using Labeling.Common;
using Labeling.Plots;

namespace Labeling.Cli.Decompose;

/// <summary>The folder of one decomposition. It knows every file that may be written, so that inputs are safe and leftovers are noticed.</summary>
internal sealed class OutputFolder
{
    private readonly string[] names;
    private readonly HashSet<string> written = [];

    public OutputFolder(string root, IEnumerable<string> ownFiles)
    {
        if (string.IsNullOrWhiteSpace(root) || File.Exists(root))
        {
            throw new UsageException($"--out is '{root}'; expected a folder");
        }

        Root = root;
        names = [.. Findings.Files, .. ownFiles];
    }

    public string Root { get; }

    public IEnumerable<string> AllPaths => names.Select(name => Path.Combine(Root, name));

    /// <summary>Files of an earlier run that this one did not replace.</summary>
    public IEnumerable<string> Leftovers => names.Where(name => !written.Contains(name) && File.Exists(Path.Combine(Root, name)));

    public void Write(string name, Action<string> write)
    {
        Directory.CreateDirectory(Root);
        write(Path.Combine(Root, name));
        written.Add(name);
    }

    public void WriteTable(string name, Action<CsvWriter> write) => Write(name, path => CsvWriter.WriteFile(path, write));

    /// <summary>Writes columns of text and then columns of numbers, all of one length.</summary>
    public void WriteColumns(string name, IReadOnlyList<(string Heading, IReadOnlyList<string?> Cells)> keys, IEnumerable<(string Heading, IReadOnlyList<double> Values)> numbers) =>
        WriteTable(name, csv =>
        {
            var columns = numbers.ToList();
            csv.Header([.. keys.Select(key => key.Heading), .. columns.Select(column => column.Heading)]);
            for (int row = 0; row < keys[0].Cells.Count; row++)
            {
                foreach (var (_, cells) in keys)
                {
                    csv.Text(cells[row]);
                }

                columns.ForEach(column => csv.Number(column.Values[row]));
                csv.EndRow();
            }
        });

    /// <summary>Plots are an extra: without a font they are left out.</summary>
    public void Draw(string name, Func<Figure> figure)
    {
        if (Figure.CanDraw)
        {
            Write(name, path => figure().Save(path));
        }
    }
}
