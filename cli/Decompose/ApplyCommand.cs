using System.CommandLine;
using Labeling.Common;
using Labeling.Decomposition;

namespace Labeling.Cli.Decompose;

internal sealed class ApplyCommand : Verb
{
    private readonly Option<string> modelFile = new("--model") { Description = "The model.json of 'decompose plca', or its folder.", HelpName = "FILE", Required = true };
    private readonly Option<string> output = CommonOptions.OutputFile("A CSV file for the results. Without it, each row goes to stdout as soon as its scan is read.");
    private readonly SeriesOptions series;

    public ApplyCommand()
        : base("apply", "Splits new scans among the components that 'decompose plca' has fitted.", "ionlabel decompose apply today.mzML --model parts/model.json -o today.csv")
    {
        Add(modelFile);
        Add(output);
        series = new SeriesOptions(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string path = arguments.GetValue(modelFile)!;
        path = Directory.Exists(path) ? Path.Combine(path, "model.json") : path;
        string? file = arguments.GetValue(output);
        series.Inputs.RefuseOverwrite(arguments, file);
        CommonOptions.RefuseOverwrite(file, path);
        var model = PlcaModel.Load(path);

        long count = 0;
        double misfit = 0;
        if (file is null)
        {
            Write(terminal.Out);
        }
        else
        {
            AtomicFile.WriteText(file, Write);
        }

        terminal.Note($"{count} scans split among {model.ComponentIds.Count} components; mean misfit {misfit / Math.Max(count, 1):F3}.");

        void Write(TextWriter writer) => series.Blaming(arguments, () =>
        {
            var csv = new CsvWriter(writer);
            using var progress = new ProgressBar(terminal, "scans");
            foreach (var scan in Split(model, series.ReadScans(arguments, terminal).Select(entry => entry.Scan)))
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                if (count++ == 0)
                {
                    csv.Header(["id", .. model.ComponentIds, "off_axis", "misfit"]);
                }

                misfit += scan.Misfit;
                scan.Intensities.Aggregate(csv.Text(scan.Id), (row, value) => row.Number(value)).Number(scan.OffAxis).Number(scan.Misfit).EndRow();
                if (file is null)
                {
                    writer.Flush();
                }
                else
                {
                    progress.Report(count, series.Inputs.Fraction);
                }
            }

            return count;
        });
    }

    /// <summary>Peak lists go to the model in unbroken stretches, so that it can join the polarities of a particle.</summary>
    private static IEnumerable<ScanComposition> Split(PlcaModel model, IEnumerable<Scan> scans)
    {
        using var cursor = scans.GetEnumerator();
        bool more = cursor.MoveNext();
        while (more)
        {
            if (cursor.Current is { Axis: { } axis } row)
            {
                yield return model.Apply(SpectrumSeries.FromRows(row.Values.Span, axis, [row.Id])).Single();
                more = cursor.MoveNext();
                continue;
            }

            foreach (var composition in model.Apply(Peaks()))
            {
                yield return composition;
            }
        }

        IEnumerable<Engine.Spectrum> Peaks()
        {
            for (; more && cursor.Current.Peaks is { } peaks; more = cursor.MoveNext())
            {
                yield return peaks;
            }
        }
    }
}
