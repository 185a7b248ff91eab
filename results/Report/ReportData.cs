using System.Text.Json;
using System.Text.Json.Nodes;
using Labeling.Engine;
using static Labeling.Results.JsonTree;

namespace Labeling.Results;

/// <summary>The data that the report's scripts draw from. Polarities are 0 for positive and 1 for negative.</summary>
internal sealed class ReportData(StoredRun run, CampaignSummary summary, ParticleFilter filter)
{
    private const int MostIons = 1000, IonsCompared = 24, MostFindings = 15;

    private readonly SignatureLibrary library = run.Setup.Library;

    /// <summary>The spectra that the page links to. Their particles join the sample, so that rare things can be looked at too.</summary>
    private readonly List<long> examples = [];

    public void Write(Utf8JsonWriter json, CancellationToken cancellation)
    {
        var all = summary.All;
        var found = IonTrack.Of(run).Where(track => all[track].Listed > 0).OrderByDescending(track => all[track].QuantitySum).ToList();
        var tracks = found[..Math.Min(found.Count, MostIons)];
        var head = new JsonObject
        {
            ["run"] = Provenance(),
            ["totals"] = Totals(found.Count),
            ["ions"] = ListOf(tracks, Ion),
            ["byTime"] = Bins(summary.ByTime, tracks),
            ["bySize"] = Bins(summary.BySize, tracks),
            ["together"] = Together(tracks),
            ["ambiguities"] = ListOf(summary.Ambiguities.Commonest(MostFindings), Ambiguity),
            ["unexplained"] = ListOf(summary.Unexplained.OrderByDescending(peak => peak.Value.Sum).Take(MostFindings), peak => Finding(peak.Key.Polarity, peak.Key.Position, peak.Value)),
        };

        json.WriteStartObject();
        foreach (var (name, part) in head)
        {
            json.WritePropertyName(name);
            (part ?? new JsonObject()).WriteTo(json);
        }

        json.WriteStartArray("particles");
        foreach (var particle in run.ParticlesWith(summary.Sampled.Concat(examples)))
        {
            cancellation.ThrowIfCancellationRequested();
            ParticleData.Of(particle, library).WriteTo(json);
            json.Flush();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static JsonObject? Bins(Breakdown? breakdown, List<IonTrack> tracks) => breakdown is null ? null : new JsonObject
    {
        ["start"] = breakdown.Start,
        ["step"] = breakdown.Step,
        ["particles"] = ListOf(breakdown.Bins, bin => bin.Particles),
        ["measured"] = ListOf(Enum.GetValues<Polarity>(), polarity => ListOf(breakdown.Bins, bin => bin.Measured(polarity))),
        ["ions"] = ListOf(tracks, track => new JsonObject
        {
            ["present"] = ListOf(breakdown.Bins, bin => bin[track].Present),
            ["uncertain"] = ListOf(breakdown.Bins, bin => bin[track].Uncertain),
            ["minor"] = ListOf(breakdown.Bins, bin => bin[track].Minor),
            ["quantitySum"] = ListOf(breakdown.Bins, bin => Short(bin[track].QuantitySum)),
        }),
    };

    private JsonObject Provenance() => new()
    {
        ["version"] = run.Setup.ProgramVersion,
        ["caveat"] = run.Caveat,
        ["filter"] = filter.ToString(),
        ["partial"] = run.Setup.IsPartial,
        ["wavenumbers"] = library.Axis.Unit == AxisUnit.Wavenumber,
        ["thresholds"] = ListOf(run.Setup.Thresholds.Values, value => value),
        ["signatures"] = library.Signatures.Count,
        ["libraryHash"] = library.Hash,
        ["settings"] = ListOf(run.Setup.Settings, setting => new JsonArray(setting.Key, setting.Value)),
        ["inputs"] = ListOf(run.Setup.Inputs, input => new JsonObject { ["path"] = input.Path, ["bytes"] = input.Bytes, ["sha256"] = input.Sha256 }),
    };

    private JsonObject Totals(int ionsFound) => new()
    {
        ["particles"] = summary.All.Particles,
        ["sampled"] = summary.Sampled.Count,
        ["measured"] = ListOf(Enum.GetValues<Polarity>(), polarity => summary.All.Measured(polarity)),
        ["labeled"] = summary.Statuses.GetValueOrDefault(LabelStatus.Labeled),
        ["noLabel"] = summary.Statuses.GetValueOrDefault(LabelStatus.NoLabel),
        ["empty"] = summary.Statuses.GetValueOrDefault(LabelStatus.Empty),
        ["incomplete"] = summary.Incomplete,
        ["withOneLabel"] = summary.WithOneLabel,
        ["medianError"] = Short(summary.MedianError),
        ["ionsFound"] = ionsFound,
        ["earliest"] = Clock(summary.Earliest),
        ["latest"] = Clock(summary.Latest),
    };

    private JsonObject Ion(IonTrack track)
    {
        var count = summary.All[track];
        examples.Add(summary.Richest[track.Slot].Spectrum);
        return new JsonObject
        {
            ["name"] = library.Signatures[track.Signature].Name,
            ["title"] = track.Name,
            ["polarity"] = (int)track.Polarity,
            ["position"] = library.Axis.PositionOf(library.Signatures[track.Signature].BaseChannel),
            ["present"] = count.Present,
            ["uncertain"] = count.Uncertain,
            ["minor"] = count.Minor,
            ["meanQuantity"] = Short(summary.All.MeanQuantity(track)),
        };
    }

    private JsonObject Together(List<IonTrack> tracks)
    {
        var together = summary.Together;
        var compared = tracks.Where(track => together.ParticlesWith(track) > 0).OrderByDescending(together.ParticlesWith).Take(IonsCompared)
            .OrderBy(track => track.Polarity).ThenBy(track => library.Signatures[track.Signature].BaseChannel).ToList();
        return new JsonObject
        {
            ["leastQuantity"] = CoOccurrence.LeastQuantity,
            ["ions"] = ListOf(compared, track => tracks.IndexOf(track)),
            ["cells"] = ListOf(compared, row => ListOf(compared.Select(column => together.Of(row, column)), cell =>
                new JsonObject { ["both"] = cell.Both, ["expected"] = Short(cell.Expected), ["phi"] = Short(cell.Phi) })),
        };
    }

    private JsonObject Ambiguity(Rivalry rivalry)
    {
        var finding = Finding(rivalry.Polarity, library.Axis.PositionOf(rivalry.Channel), rivalry.Example);
        finding["ions"] = ListOf(rivalry.Signatures, place => library.Signatures[place].Name);
        return finding;
    }

    private JsonObject Finding(Polarity polarity, double position, BestExample shares)
    {
        examples.Add(shares.Spectrum);
        return new JsonObject
        {
            ["polarity"] = (int)polarity,
            ["position"] = position,
            ["spectra"] = shares.Count,
            ["shareSum"] = Short(shares.Sum),
            ["largest"] = Short(shares.Largest),
            ["example"] = shares.Spectrum,
        };
    }
}
