using Labeling.Engine;
using Labeling.Particles;
using static System.FormattableString;

namespace Labeling.Evaluation;

/// <summary>How hard one type is to tell from the others: mean cosines over its test particles.</summary>
/// <param name="Own">To the type's own patterns. The further below 1, the more its particles vary.</param>
/// <param name="Rival">To the other type that is nearest in either polarity.</param>
internal sealed record TypeOverlap(TypeScore Own, TypeScore Rival);

/// <summary>What a <see cref="RecognitionStudy"/> found.</summary>
/// <param name="Library">The types as learnt from the training particles.</param>
/// <param name="Confusion">The test particles against the whole library.</param>
/// <param name="LeftOut">The same particles, each against the library without its own type. They should be unknown.</param>
/// <param name="FixedPointAgreement">The share of them that get the same type in fixed and in floating point.</param>
/// <param name="Overlaps">One entry for each type.</param>
internal sealed record RecognitionFindings(
    IReadOnlyList<ParticleType> Library, TypeConfusion Confusion, TypeConfusion LeftOut, double FixedPointAgreement, IReadOnlyList<TypeOverlap> Overlaps)
{
    /// <summary>What the confusion matrix does not show, a line each.</summary>
    public IReadOnlyList<string> Summary()
    {
        double Unknown(string type) => 100 * LeftOut.Share(type, ParticleType.UnknownName);
        string weakest = Confusion.TrueTypes.MinBy(type => Confusion.Share(type, type))!, mostMistaken = LeftOut.TrueTypes.MinBy(Unknown)!;
        double[] own = [.. Overlaps.SelectMany(type => new[] { type.Own.Positive, type.Own.Negative }).OfType<double>().DefaultIfEmpty()];
        double[] rival = [.. Overlaps.Select(type => Math.Max(type.Rival.Positive ?? 0, type.Rival.Negative ?? 0))];
        return
        [
            Invariant($"least recognised: {weakest}, {100 * Confusion.Share(weakest, weakest):F1} %"),
            Invariant($"unknown when their type is left out of the library: {LeftOut.TrueTypes.Average(Unknown):F1} %, least for {mostMistaken}, {Unknown(mostMistaken):F1} %"),
            Invariant($"same type in fixed and floating point: {100 * FixedPointAgreement:F2} %"),
            Invariant($"mean cosine to their own type: {own.Min():F2} to {own.Max():F2}; to the nearest other, in the nearer polarity: {rival.Min():F2} to {rival.Max():F2}"),
        ];
    }
}
