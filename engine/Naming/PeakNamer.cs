namespace Labeling.Engine;

/// <summary>Names the peaks of one particle at a time on one thread, reusing its memory. No result depends on what it named before.</summary>
internal sealed class PeakNamer(LabelSetup setup)
{
    /// <summary>More rounds of messages change hardly any name.</summary>
    private const int Rounds = 3;

    private static readonly Names Nothing = new([], []);

    // By source and polarity.
    private readonly (SubstanceFit Fit, PeakVerdicts Verdicts)?[] fits = new (SubstanceFit, PeakVerdicts)?[4];

    /// <summary>The names of a spectrum and of its partner of the other polarity, each with the other's help.</summary>
    public (Names First, Names Second) Name(Spectrum first, Spectrum? second)
    {
        var (one, other) = (Load(first), Load(second));
        for (int round = 0; round < Rounds; round++)
        {
            // The positive goes first whichever came first, so that the order of the input does not matter.
            var (lead, follow) = first.Polarity == Polarity.Positive ? (one?.Fit, other?.Fit) : (other?.Fit, one?.Fit);
            lead?.Sweep(round, follow);
            follow?.Sweep(round, lead);
        }

        return (Read(one), Read(other));
    }

    private static Names Read((SubstanceFit Fit, PeakVerdicts Verdicts)? loaded)
    {
        if (loaded is not var (fit, verdicts))
        {
            return Nothing;
        }

        fit.Claims.Update();
        return new Names(verdicts.Peaks(), verdicts.Substances());
    }

    private (SubstanceFit Fit, PeakVerdicts Verdicts)? Load(Spectrum? spectrum)
    {
        if (spectrum is null || spectrum.IsEmpty)
        {
            return null;
        }

        var source = setup.SourceOf(spectrum);
        ref var slot = ref fits[2 * (int)source + (int)spectrum.Polarity];
        if (slot is null)
        {
            var fit = new SubstanceFit(setup.NamingFor(spectrum.Polarity, source));
            slot = (fit, new PeakVerdicts(fit));
        }

        slot.Value.Fit.Load(spectrum);
        return slot;
    }

    internal sealed record Names(NamedPeak[] Peaks, SubstanceShare[] Substances);
}
