using Labeling.Engine;
using Labeling.Storage;

namespace Labeling.Results;

/// <summary>Tells which spectra are the two polarities of one particle. A particle's number is the index of its first spectrum.</summary>
internal sealed class ParticlePairing
{
    /// <summary>Among spectra still alone, the k-th positive and k-th negative with one id and time belong together.</summary>
    private const string PairDistant = """
        WITH alone AS (SELECT spectrum, id, time, polarity FROM stored_spectrum GROUP BY particle HAVING count(*) = 1),
        ranked AS (SELECT spectrum, id, time, row_number() OVER (PARTITION BY id, time, polarity ORDER BY spectrum) AS turn FROM alone),
        pairs AS (SELECT min(spectrum) AS first, max(spectrum) AS second FROM ranked GROUP BY id, time, turn HAVING count(*) = 2)
        UPDATE stored_spectrum SET particle = first FROM pairs WHERE spectrum = second
        """;

    private (long Index, Spectrum Spectrum)? alone;

    /// <summary>Pairs what is not adjacent in the input, as when each polarity has its own file. It needs all shards.</summary>
    public static void PairAcrossInput(CheckedDatabase file)
    {
        file.Flush();
        if (file.Database.Integer("SELECT min(polarity) < max(polarity) AND 2 * sum(particle < spectrum) < count(*) FROM stored_spectrum") != 0)
        {
            file.Edit("stored_spectrum", database => database.Execute(PairDistant));
        }
    }

    /// <summary>The particle of the next spectrum of a stream: that of the one just before it, if the two are a pair.</summary>
    public long ParticleOf(long index, Spectrum spectrum)
    {
        bool paired = alone is var (before, partner) && before == index - 1 && Polarities.ArePartners(partner, spectrum);
        alone = paired ? null : (index, spectrum);
        return paired ? index - 1 : index;
    }
}
