using System.Runtime.InteropServices;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>What the report says about all selected particles of a run, gathered in one pass.</summary>
internal sealed class CampaignSummary
{
    private const int SampleSeed = 1;
    private readonly List<float> errors = [];
    private readonly List<long> sample = [];
    private readonly SeededRandom random = new(SampleSeed);
    private readonly SignatureLibrary library;

    public CampaignSummary(StoredRun run, ParticleFilter filter, int sampleSize, CancellationToken cancellation)
    {
        library = run.Setup.Library;
        var particles = run.ReadParticles(filter, cancellation);
        (ByTime, BySize) = Breakdown.For(run, filter);
        All = new IonTally(library);
        Together = new CoOccurrence(library);
        Ambiguities = new Ambiguities(library, run.Setup.Thresholds);
        foreach (var particle in particles)
        {
            Sample(particle, sampleSize);
            Add(particle);
        }

        errors.Sort();
    }

    public IonTally All { get; }

    public Breakdown? ByTime { get; }

    public Breakdown? BySize { get; }

    public CoOccurrence Together { get; }

    public Ambiguities Ambiguities { get; }

    public Dictionary<(Polarity Polarity, double Position), BestExample> Unexplained { get; } = [];

    /// <summary>For each <see cref="IonTrack.Slot"/> that occurs, the spectrum with most of the ion.</summary>
    public Dictionary<int, BestExample> Richest { get; } = [];

    /// <summary>The numbers of particles drawn with equal chance, the same ones every time.</summary>
    public IReadOnlyList<long> Sampled => sample;

    public Dictionary<LabelStatus, long> Statuses { get; } = [];

    public long WithOneLabel { get; private set; }

    public long Incomplete { get; private set; }

    public DateTime? Earliest { get; private set; }

    public DateTime? Latest { get; private set; }

    public double? MedianError => errors.Count == 0 ? null : (errors[(errors.Count - 1) / 2] + errors[errors.Count / 2]) / 2;

    private static BestExample Entry<TKey>(Dictionary<TKey, BestExample> examples, TKey key)
        where TKey : notnull => CollectionsMarshal.GetValueRefOrAddDefault(examples, key, out _) ??= new BestExample();

    /// <summary>Reservoir sampling (Vitter's algorithm R).</summary>
    private void Sample(LabeledParticle particle, int size)
    {
        if (sample.Count < size)
        {
            sample.Add(particle.Number);
        }
        else if (random.NextDouble() * (All.Particles + 1) is var place && place < size)
        {
            sample[(int)place] = particle.Number;
        }
    }

    private void Add(LabeledParticle particle)
    {
        var time = particle.Time;
        All.Add(particle);
        Together.Add(particle);
        ByTime?.Add(Breakdown.Coordinate(time), particle);
        BySize?.Add(Breakdown.Coordinate(particle.DiameterMicrometres), particle);
        Earliest = Earliest is null || time < Earliest ? time : Earliest;
        Latest = Latest is null || time > Latest ? time : Latest;
        foreach (var item in particle.Spectra)
        {
            var (index, spectrum, result) = item;
            CollectionsMarshal.GetValueRefOrAddDefault(Statuses, result.Status, out _)++;
            WithOneLabel += result is { LabelCount: 1, Complete: true } ? 1 : 0;
            Incomplete += result.Complete ? 0 : 1;
            if (result.BestError is { } error)
            {
                errors.Add((float)error);
            }

            Ambiguities.Add(item);
            foreach (var peak in result.Unexplained)
            {
                Entry(Unexplained, (spectrum.Polarity, peak.Position)).Offer(index, peak.Fraction);
            }

            foreach (var ion in result.Ions)
            {
                Entry(Richest, IonTrack.SlotOf(library.IndexOf(ion.Name), spectrum.Polarity)).Offer(index, ion.Quantity);
            }
        }
    }
}
