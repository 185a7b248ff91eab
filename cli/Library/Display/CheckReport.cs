using Labeling.Engine;
using Labeling.LibraryDb;

namespace Labeling.Cli.Library;

/// <summary>The findings of <c>library check</c> as text.</summary>
/// <param name="terminal">Takes the text.</param>
/// <param name="library">The signatures that were checked.</param>
/// <param name="options">What counted as equal.</param>
/// <param name="all">Whether long lists and relations are written in full.</param>
internal sealed class CheckReport(Terminal terminal, SignatureLibrary library, AmbiguityOptions options, bool all)
{
    private const int ItemsShown = 20, TermsShown = 6, MembersShown = 12;

    public void Write(LibraryAmbiguity found)
    {
        terminal.Line($"{(found.Polarity is null ? "All" : found.Polarity)} spectra: rank {found.Rank} of {Printer.Count(found.Count, "signature")}, "
            + $"with singular values up to {options.Tolerance:0.###e0} taken as zero.");
        terminal.Line(found.EveryLabelIsUnique
            ? "The signatures are linearly independent: every spectrum that they explain exactly has a unique label."
            : "The signatures are linearly dependent: some spectra have no unique label.");
        Section("Identical signatures", found.Identical, set => terminal.Line($"  {string.Join(" = ", set)}  at {Place(library.Signatures[library.IndexOf(set[0])])}"));
        Section($"Nearly identical pairs, within L1 distance {options.NearDistance}", found.Near, pair =>
            terminal.Line($"  {pair.Distance:F5}  {pair.First} ~ {pair.Second}  at {Place(library.Signatures[library.IndexOf(pair.First)])}"));
        Section("Dependent groups", found.Groups, Write);
        terminal.Line();
    }

    public void Write(IReadOnlyList<FormulaMismatch> mismatches, int compared, double allowed)
    {
        terminal.Line($"Formulas: {compared} of {Printer.Count(library.Signatures.Count, "signature")} name one, and {mismatches.Count} of those "
            + $"disagree{(mismatches.Count == 1 ? "s" : "")} with it (L1 distance above {allowed}, or the opposite polarity).");
        Some(mismatches, mismatch => terminal.Line(mismatch.Distance > allowed
            ? $"  {mismatch.Stored.Name}: L1 distance {mismatch.Distance:F3}; largest peak at {Place(mismatch.Stored)}, by the formula at {Place(mismatch.Expected)}"
            : $"  {mismatch.Stored.Name}: kept for {Printer.Word(mismatch.Stored.Polarity)} spectra, but the formula is {Printer.Word(mismatch.Expected.Polarity)}"));
    }

    private void Write(DependentGroup group)
    {
        var members = all ? group.Members : [.. group.Members.Take(MembersShown)];
        terminal.Line($"  {group.Members.Count} signatures of rank {group.Members.Count - group.Relations.Count}: {string.Join(", ", members)}{(members.Count < group.Members.Count ? ", ..." : "")}");
        Some(group.Relations, relation =>
        {
            var terms = all ? relation.Terms : [.. relation.Terms.Take(TermsShown)];
            string sum = string.Join(" ", terms.Select((term, i) =>
                $"{(term.Coefficient < 0 ? "- " : i > 0 ? "+ " : "")}{(term.Coefficient == 1 ? "" : $"{Math.Abs(term.Coefficient):0.#######} ")}{term.Name}"));
            string more = terms.Count < relation.Terms.Count ? $" and {Printer.Count(relation.Terms.Count - terms.Count, "smaller term")}" : "";
            terminal.Line($"    {relation.Name} = {(terms.Count == 0 ? "0" : sum)}{more}  (off by {relation.Residual:0.#e0})");
        });
    }

    private void Section<T>(string title, IReadOnlyList<T> items, Action<T> write)
    {
        if (items.Count > 0)
        {
            terminal.Line();
            terminal.Line($"{title}: {items.Count}");
            Some(items, write);
        }
    }

    private void Some<T>(IReadOnlyList<T> items, Action<T> write)
    {
        foreach (var item in all ? items : items.Take(ItemsShown))
        {
            write(item);
        }

        if (!all && items.Count > ItemsShown)
        {
            terminal.Line($"  ... and {items.Count - ItemsShown} more; --all shows them");
        }
    }

    private string Place(Signature signature) => $"{Printer.Unit(library.Axis)} {library.Axis.PositionOf(signature.BaseChannel)}";
}
