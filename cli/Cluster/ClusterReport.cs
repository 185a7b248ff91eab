using System.Text.RegularExpressions;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Particles;
using Labeling.Plots;
using Labeling.Results;

namespace Labeling.Cli;

/// <summary>The files and the table that show clusters and the labels of their mean spectra.</summary>
internal sealed partial class ClusterReport(ClusterResult result, IReadOnlyList<LabeledSpectrum> labels, SignatureLibrary library)
{
    private const string MembersFile = "members.csv", ClustersFile = "clusters.csv", SpectraFile = "spectra.csv", LabelsFile = "labels.jsonl";
    private const int ShownClusters = 20, ShownIons = 4;

    /// <summary>An ion with less of a mean spectrum says little about the cluster. The file of labels has them all.</summary>
    private const double LeastNamed = 0.02;

    private readonly ILookup<string, LabeledSpectrum> labelsById = labels.ToLookup(item => item.Spectrum.Id);

    public static IReadOnlyList<string> FileNames { get; } = [MembersFile, ClustersFile, SpectraFile, LabelsFile];

    public void WriteTables(string folder)
    {
        CsvWriter.WriteFile(Path.Combine(folder, MembersFile), csv =>
        {
            csv.Header("id", "cluster");
            foreach (var member in result.Members)
            {
                csv.Text(member.Id).Number(member.Cluster).EndRow();
            }
        });
        CsvWriter.WriteFile(Path.Combine(folder, ClustersFile), csv =>
        {
            csv.Header("cluster", "size", "share", "mean_cosine", "positive_ions", "negative_ions");
            foreach (var cluster in result.Clusters)
            {
                csv.Number(cluster.Number).Number(cluster.Size).Number(Math.Round(ShareOf(cluster), 7)).Number(Math.Round(cluster.MeanCosine, 7))
                    .Text(IonsOf(cluster, Polarity.Positive, int.MaxValue)).Text(IonsOf(cluster, Polarity.Negative, int.MaxValue)).EndRow();
            }
        });
        CsvWriter.WriteFile(Path.Combine(folder, SpectraFile), WriteSpectra);
        AtomicFile.Write(Path.Combine(folder, LabelsFile), stream =>
        {
            using var writer = new JsonLinesWriter(stream);
            foreach (var item in labels)
            {
                writer.Write(item);
            }

            writer.Complete();
        });
    }

    /// <summary>Draws the largest clusters. Plots of an earlier run are removed, since their numbers now mean other clusters.</summary>
    public void WritePlots(string folder, int count, Terminal terminal)
    {
        foreach (string stale in Directory.GetFiles(folder).Where(path => PlotName().IsMatch(Path.GetFileName(path))))
        {
            File.Delete(stale);
        }

        if (count > 0 && !Figure.CanDraw)
        {
            terminal.Warn("no plots were drawn, since this machine has no font");
            return;
        }

        foreach (var cluster in result.Clusters.Take(count))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            var sides = labelsById[cluster.Mean.Id].ToList();
            var options = new ParticleFigureOptions { Title = $"Cluster {cluster.Number}: mean of {cluster.Size:N0} particle{(cluster.Size == 1 ? "" : "s")} ({100 * ShareOf(cluster):0.#} %)" };
            ParticleFigure.Of(new LabeledParticle(sides[0], sides.ElementAtOrDefault(1)), library, options).Save(Path.Combine(folder, cluster.Mean.Id + ".png"));
        }
    }

    public void Print(TextWriter text)
    {
        var shown = result.Clusters.Take(ShownClusters).Select(cluster =>
            (Cluster: cluster, Positive: IonsOf(cluster, Polarity.Positive, ShownIons), Negative: IonsOf(cluster, Polarity.Negative, ShownIons))).ToList();
        int width = shown.Select(row => row.Positive.Length).Append("positive ions".Length).Max();
        text.WriteLine($"cluster     size   share  cosine  {"positive ions".PadRight(width)}  negative ions");
        foreach (var (cluster, positive, negative) in shown)
        {
            text.WriteLine(Terminal.Printable($"{cluster.Number,7} {cluster.Size,8} {100 * ShareOf(cluster),5:F1} %  {cluster.MeanCosine,6:F3}  {positive.PadRight(width)}  {negative}".TrimEnd()));
        }

        if (result.Clusters.Count > ShownClusters)
        {
            text.WriteLine($"and {result.Clusters.Count - ShownClusters} smaller clusters, in {ClustersFile}");
        }

        text.Flush();
    }

    [GeneratedRegex(@"^cluster-[1-9][0-9]*\.png$")]
    private static partial Regex PlotName();

    private double ShareOf(ParticleCluster cluster) => (double)cluster.Size / result.Members.Count;

    /// <summary>The main ions, largest first.</summary>
    private string IonsOf(ParticleCluster cluster, Polarity polarity, int most) => string.Join(", ", labelsById[cluster.Mean.Id]
        .Where(item => item.Spectrum.Polarity == polarity)
        .SelectMany(item => Rivals.Summary(item.Result, library).Where(ion => ion.Quantity >= LeastNamed))
        .Take(most)
        .Select(ion => $"{ion.Name} {100 * ion.Quantity:F0}%"));

    private void WriteSpectra(CsvWriter csv)
    {
        csv.Header("id", "polarity", library.Axis.Unit == AxisUnit.Wavenumber ? "wavenumber" : "mz", "intensity");
        foreach (var mean in result.Clusters.SelectMany(cluster => cluster.Spectra))
        {
            for (int i = 0; i < mean.Channels.Length; i++)
            {
                csv.Text(mean.Id).Text(ResultNames.Of(mean.Polarity)).Number(library.Axis.PositionOf(mean.Channels[i])).Number(mean.Intensities[i]).EndRow();
            }
        }
    }
}
