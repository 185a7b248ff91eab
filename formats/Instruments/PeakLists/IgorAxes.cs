using System.Text.RegularExpressions;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Tells the waves of an Igor text that hold m/z from those that hold spectra, and gives each spectrum its m/z.</summary>
internal sealed partial class IgorAxes
{
    private readonly string path;
    private readonly ReadOptions options;
    private readonly ILookup<int, (int Index, IgorWave Item)> axesByLength;
    private readonly bool mayHideAxis;
    private bool warned;

    public IgorAxes(List<IgorWave> waves, string path, ReadOptions options)
    {
        (this.path, this.options) = (path, options);
        var isAxis = waves.Index().ToLookup(wave => waves.Count > 1 && IsAxis(wave.Item));
        axesByLength = isAxis[true].ToLookup(axis => axis.Item.Rows);
        Spectra = [.. isAxis[false]];
        mayHideAxis = axesByLength.Count > 0 || (waves.Count > 1 && waves.Exists(wave => wave.Rows > 2 && wave.IsMonotonic));
    }

    /// <summary>The waves that are no axes, with their places in the file.</summary>
    public IReadOnlyList<(int Index, IgorWave Item)> Spectra { get; }

    public bool HasAxisFor(IgorWave wave) => axesByLength.Contains(wave.Rows);

    /// <summary>The signed m/z of a wave, and whether they go down its rows or along its columns. Null for a matrix that does not show which.</summary>
    public (double[] Masses, bool DownRows, Polarity? Polarity)? Of(int index, IgorWave wave)
    {
        var (down, along) = (Stated(index, wave, 0), wave.Columns > 1 ? Stated(index, wave, 1) : null);
        var polarity = PolarityName.Of(wave.Name)?.Polarity;
        if (down is null != along is null && (down ?? along) is var (masses, named))
        {
            return (masses, down is not null, polarity ?? named);
        }

        if (wave.Columns > 1)
        {
            options.Skip(new InputException(path, wave.Line, $"the matrix {Excerpt.Of(wave.Name)} is not read, since nothing shows whether m/z goes down its rows or along its columns; "
                + "expected a wave named mz or a scale that fits only one of the two"));
            return null;
        }

        if ((wave.Scales[0] is null || mayHideAxis) && !warned)
        {
            warned = true;
            options.Warn($"{path}, line {wave.Line}: the values of {Excerpt.Of(wave.Name)} are read as m/z 1, 2, 3 and so on; "
                + "if that is wrong, save it with a scale or with a wave named mz of the same length");
        }

        return ([.. Enumerable.Range(1, wave.Rows).Select(mass => (double)mass)], true, polarity);
    }

    /// <summary>"mzList" is an axis, but "massSpec" is none, so a name that only mentions m/z needs values in order.</summary>
    private static bool IsAxis(IgorWave wave) => wave.Columns == 1 && !SpectrumName().IsMatch(wave.Name)
        && (AxisName().IsMatch(PolarityName.Of(wave.Name)?.Rest ?? wave.Name) || (MentionOfAxis().IsMatch(wave.Name) && wave.IsMonotonic));

    /// <summary>The m/z that the file gives one dimension: the nearest m/z wave of its length and polarity, by preference above it; or else its scale.</summary>
    private (double[] Masses, Polarity? Polarity)? Stated(int index, IgorWave wave, int dimension)
    {
        int count = dimension == 0 ? wave.Rows : wave.Columns;
        var polarity = PolarityName.Of(wave.Name)?.Polarity;
        var axis = axesByLength[count]
            .OrderBy(axis => (polarity is not null && PolarityName.Of(axis.Item.Name)?.Polarity != polarity, axis.Item.Line != wave.Line, axis.Index > index, Math.Abs(axis.Index - index)))
            .FirstOrDefault().Item;
        return axis is not null ? ([.. axis.Values], PolarityName.Of(axis.Name)?.Polarity)
            : wave.Scales[dimension] is { IsDefault: false } scale ? ([.. Enumerable.Range(0, count).Select(i => scale.Start + i * scale.Step)], null)
            : null;
    }

    [GeneratedRegex("^(amus?|mz|m2z|m_z|m/z|mass|masses)(_|$|list|axis|wave|values)", RegexOptions.IgnoreCase)]
    private static partial Regex AxisName();

    [GeneratedRegex("amu|mz|m2z|m_z|m/z|mass|moverz|^x(_?wave|_?axis)?$", RegexOptions.IgnoreCase)]
    private static partial Regex MentionOfAxis();

    [GeneratedRegex("^(mass|mz)_?(spec|spectrum|spectra|int|intensity|signal)$", RegexOptions.IgnoreCase)]
    private static partial Regex SpectrumName();
}
