using Labeling.Common;
using Labeling.Decomposition;

namespace Labeling.Workflows;

/// <summary>Writes how scans split among a model's components, as CSV with a row for each.</summary>
internal sealed class CompositionTable
{
    private readonly CsvWriter csv;
    private double misfit;

    public CompositionTable(TextWriter text, PlcaModel model)
    {
        csv = new CsvWriter(text);
        csv.Header(["id", .. model.ComponentIds, "off_axis", "misfit"]);
    }

    public long Count { get; private set; }

    public double MeanMisfit => misfit / Math.Max(Count, 1);

    public void Write(ScanComposition scan)
    {
        scan.Intensities.Aggregate(csv.Text(scan.Id), (row, value) => row.Number(value)).Number(scan.OffAxis).Number(scan.Misfit).EndRow();
        misfit += scan.Misfit;
        Count++;
    }
}
