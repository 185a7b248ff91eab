using Labeling.Engine;
using Labeling.LibraryDb;
using Labeling.Results;

namespace Labeling.Workflows;

/// <summary>A discovered pattern with its formulas, in the forms that are shown and saved.</summary>
internal sealed class Find(DiscoveredIon ion, Axis axis)
{
    private readonly IReadOnlyList<FormulaMatch> formulas = axis != Axis.UnitMass ? []
        : ion.Exact is var (mz, tolerance) ? FormulaMatcher.Match(ion.Signature, mz, tolerance)
        : FormulaMatcher.Match(ion.Signature);

    public DiscoveredIon Ion => ion;

    public LibraryEntry Entry => new(ion.Signature)
    {
        Tags = ["discovered"],
        Source = "ionlabel discover",
        Notes = $"{Evidence}; supported by {ion.Support} of {ion.Spectra} spectra; removes {ion.ShareOfError * 100:F2} % of their error"
            + (formulas.Count > 0 ? $"; may be {FormulaText(formulas.Count)}" : ""),
    };

    public string Evidence => ion.Evidence switch
    {
        DiscoveryEvidence.UnexplainedPeak when ion.Exact is var (mz, _) => $"unexplained peak at {mz:F4}",
        DiscoveryEvidence.UnexplainedPeak => "unexplained peak",
        DiscoveryEvidence.FixedRatio => "fixed ratio",
        _ => "missing isotope",
    };

    public IEnumerable<(double Mz, double Abundance)> Peaks => ion.Signature.Channels.ToArray().Select(axis.PositionOf).Zip(ion.Signature.Abundances.ToArray());

    public string FormulaText(int most) => string.Join(", ", formulas.Take(most).Select(match => $"{match.Formula} ({match.Cosine:F3})"));

    public string ToJson() => JsonLine.Of(new
    {
        ion.Signature.Name,
        Polarity = ResultNames.Of(ion.Signature.Polarity.GetValueOrDefault()),
        Evidence = ion.Exact is null ? Evidence : "unexplained peak",
        ExactMz = ion.Exact?.Mz,
        ion.Support,
        ion.Spectra,
        ion.ErrorRemoved,
        ion.ShareOfError,
        Peaks = Peaks.Select(peak => new { peak.Mz, peak.Abundance }),
        Formulas = formulas.Select(match => new { Formula = match.Formula.ToString(), match.Cosine, BuiltIn = match.IsBuiltIn }),
    });
}
