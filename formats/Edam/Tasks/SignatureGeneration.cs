using System.Globalization;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// Task 0: an ion's pattern is the convolution of its elements' patterns, as the user's element file gives them. As in 2004
/// nothing is pruned, so that a library made again is the same file.
/// </summary>
internal static class SignatureGeneration
{
    /// <summary>It bounds the work for one ion, and the width of the dense matrix.</summary>
    private const int HeaviestIon = 10_000;

    private const int MostElementLines = 100_000;

    public static void Run(string elementPath, string compoundPath, string output, ReadOptions options)
    {
        var elements = ReadElements(elementPath, options);
        using var file = InputFile.Open(compoundPath, options.Cancellation);
        List<(string Name, SortedDictionary<int, double> Pattern)> ions = [];
        foreach (var compound in CompoundList.ReadRecords(file.OpenText(options.OnWarning), options.Warn))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var parts = compound.Components.Select(part => (Pattern: elements.GetValueOrDefault(part.Element) ?? throw Unknown(part.Element), part.Count)).ToList();
            if (parts.Sum(part => (double)part.Count * Math.Max(1, part.Pattern.Channels[^1])) > HeaviestIon)
            {
                throw file.Error(compound.Line, $"{Excerpt.Of(compound.Name)} is heavier than {HeaviestIon}, which is the limit");
            }

            var pattern = parts.SelectMany(part => Enumerable.Repeat(part.Pattern, part.Count)).Aggregate(new SortedDictionary<int, double> { [0] = 1 }, Convolve);
            ions.Add((compound.Name, DivideMasses(pattern, ChargeOf(compound.Name))));

            InputException Unknown(string element) => file.Error(compound.Line, $"{Excerpt.Of(element)} is not in {elementPath}{NearestName.Hint(elements.Keys, element)}");
        }

        int width = ions.Count > 0 ? ions.Max(ion => ion.Pattern.Keys.Last()) + 1 : throw file.Error(null, "there is no compound in it");
        AtomicFile.WriteText(output, text => ions.ForEach(ion =>
            text.WriteLine($"{ion.Name} {string.Concat(ion.Pattern.Select(peak => $"{Numbers.Format(peak.Key)} {EdamProgram.SixDecimals(peak.Value)} "))}{EdamLine.End}")));
        AtomicFile.WriteText(output + ".unpacked", text => ions.ForEach(ion =>
            text.WriteLine(string.Join(' ', Enumerable.Range(0, width).Select(mass => EdamProgram.SixDecimals(ion.Pattern.GetValueOrDefault(mass)))))));
    }

    private static Dictionary<string, Spectrum> ReadElements(string path, ReadOptions options)
    {
        using var file = NumberedSignatures.OpenEdamText(path, options);
        var lines = file.OpenText(options.OnWarning);
        Stack<(string Text, long Number)> mended = [];
        while (mended.Count < MostElementLines && lines.NextFilled())
        {
            // The element file of 2004 has one such line.
            string line = lines.Current.ToString();
            if (line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [var name, var mass, var again, var share, EdamLine.End] && mass == again)
            {
                options.Warn(lines.Error($"{Excerpt.Of(name)} repeats its mass; it is read as one peak").Message);
                line = $"{name} {mass} {share} {EdamLine.End}";
            }

            mended.Push((line, lines.Number));
        }

        foreach (var (text, number) in mended)
        {
            lines.Unread(text, number);
        }

        return new EdamReader(lines, options).ReadAll().Select(peaks => peaks.ToSpectrum(Axis.UnitMass)).Where(element => !element.IsEmpty)
            .DistinctBy(element => element.Id).ToDictionary(element => element.Id);
    }

    private static SortedDictionary<int, double> Convolve(SortedDictionary<int, double> pattern, Spectrum element)
    {
        SortedDictionary<int, double> product = [];
        foreach (var (mass, share) in pattern)
        {
            for (int i = 0; i < element.Channels.Length; i++)
            {
                product[mass + element.Channels[i]] = product.GetValueOrDefault(mass + element.Channels[i]) + share * element.Intensities[i] / element.Total;
            }
        }

        return product;
    }

    /// <summary>The whole number after a star, as in <c>Ba++*2</c>.</summary>
    private static int ChargeOf(string name) =>
        name.Split('*') is [_, .., var last] && int.TryParse(last.Trim('+', '-'), NumberStyles.None, CultureInfo.InvariantCulture, out int charge) && charge > 0 ? charge : 1;

    private static SortedDictionary<int, double> DivideMasses(SortedDictionary<int, double> pattern, int charge) =>
        new(pattern.GroupBy(peak => (int)Math.Round((double)peak.Key / charge, MidpointRounding.ToEven)).ToDictionary(peaks => peaks.Key, peaks => peaks.Sum(peak => peak.Value)));
}
