using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>One data table of JCAMP-DX: evenly spaced ordinates, (X++(Y..Y)), or groups of numbers such as (XY..XY).</summary>
internal sealed class JcampTable
{
    private readonly JcampBlock block;
    private readonly bool isCurve;
    private readonly char x, y;
    private readonly int groupSize;
    private readonly CompressedOrdinates? ordinates;
    private readonly PeakBuffer points = new();
    private int inGroup;
    private double abscissa;

    public JcampTable(string form, JcampBlock block, bool isCurve)
    {
        this.block = block;
        string plain = form.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
        this.isCurve = isCurve && !plain.Contains("PEAKS", StringComparison.Ordinal);
        if (plain is ['(', var first, '+', '+', '(', var second, ..])
        {
            (x, y, ordinates) = (first, second, new CompressedOrdinates());
        }
        else if (plain.Split('.', ')')[0] is ['(', var left, var right, .. var more] && char.IsLetter(left) && char.IsLetter(right))
        {
            (x, y, groupSize) = (left, right, 2 + more.Length);
        }
        else
        {
            Problem = (null, $"the table has the form {Excerpt.Of(form)}; expected (X++(Y..Y)) or (XY..XY)");
        }
    }

    public (long? Line, string What)? Problem { get; private set; }

    public int Count => ordinates?.Count ?? points.Count;

    public void Add(ReadOnlySpan<char> text, long line)
    {
        if (Problem is null && (ordinates is null ? AddGroups(text) : ordinates.Add(text, line)) is { } what)
        {
            Problem = (line, what);
        }
    }

    /// <summary>The table's spectra; none if there is a <see cref="Problem"/>.</summary>
    public PeakList[] Finish(PeakRecord record, ReadOptions options)
    {
        double? declared = Setting("npoints", "vardim", x);
        double xFactor = Setting("xfactor", "factor", x) ?? 1, yFactor = Setting("yfactor", "factor", y) ?? 1;
        if (declared > Limits.Points)
        {
            Fail($"it declares {Numbers.Format(declared.Value)} points; the limit is {Limits.Points}");
        }

        if (ordinates is not null && Problem is null)
        {
            Problem = ordinates.RemoveCheckValues(declared, warning => options.Warn($"{record.Path}, {warning}"));
            SpreadOrdinates(ordinates, xFactor);
            xFactor = 1;
        }

        // For pairs in pages, VAR_DIM is the size of the largest page.
        if (inGroup != 0)
        {
            Fail("its last point is cut off");
        }
        else if (declared is { } count && count != points.Count && (ordinates is not null || block["npoints"] is not null))
        {
            Fail($"it declares {Numbers.Format(count)} points but has {points.Count}");
        }

        record = WithUnits(record, out bool inMicrometres);
        if (IsShareOfLight("reflect", "r") && record.ForeignUnit is null)
        {
            options.Warn($"{record.Path}: {Excerpt.Of(record.Id)} is a reflectance R, which counts as the absorbance log(1/R)");
        }

        var kept = Scale(xFactor, yFactor, inMicrometres);
        if (record is { Unit: AxisUnit.MassToCharge, ForeignUnit: null, IsProfile: false } && Binning.AnyNegative(kept.Intensities))
        {
            Fail("an intensity is negative; expected 0 or more in a table of mass peaks");
        }

        return Problem is null ? record.SplitBySign(kept.Positions, kept.Intensities) : [];
    }

    private void Fail(string what) => Problem ??= (null, what);

    private double? Setting(string label, string list, char symbol)
    {
        // A few programs write the header in the computer's locale.
        string? text = label == "npoints" ? block[label] ?? block.Entry(list, symbol) : block.Entry(list, symbol) ?? block[label];
        double? value = Numbers.Parse(text?.Replace(',', '.'));
        if (text is not null && value is null)
        {
            Fail($"{label.ToUpperInvariant()} is {Excerpt.Of(text)}; expected a number");
        }

        return value;
    }

    private string? AddGroups(ReadOnlySpan<char> text)
    {
        foreach (var range in text.SplitAny(" \t,;()"))
        {
            var word = text[range];
            if (word.IsEmpty)
            {
                continue;
            }

            // What follows the ordinate, a width or a multiplicity, is not needed.
            double value = double.NaN;
            if (inGroup < 2 && word is not "?" && !Numbers.TryParse(word, out value))
            {
                return $"found {Excerpt.Of(word)}; expected a number";
            }

            abscissa = inGroup == 0 ? value : abscissa;
            if (inGroup == 1 && !points.TryAdd(abscissa, value))
            {
                return PeakBuffer.TooMany;
            }

            inGroup = (inGroup + 1) % groupSize;
        }

        return null;
    }

    /// <summary>The abscissas that begin each line are rounded, so positions run evenly from FIRSTX to LASTX.</summary>
    private void SpreadOrdinates(CompressedOrdinates values, double xFactor)
    {
        double first = Setting("firstx", "first", x) ?? values.FirstAbscissa * xFactor;
        double? step = values.Count < 2 ? 0 : (Setting("lastx", "last", x) - first) / (values.Count - 1) ?? Setting("deltax", "", x);
        if (step is null)
        {
            Fail("it has neither LASTX nor DELTAX");
        }

        for (int i = 0; i < values.Count && Problem is null; i++)
        {
            points.TryAdd(first + i * step.GetValueOrDefault(), values[i]);
        }
    }

    /// <summary>Applies the factors, and leaves out the points that the file marks as unknown.</summary>
    private PeakBuffer Scale(double xFactor, double yFactor, bool inMicrometres)
    {
        var kept = new PeakBuffer();
        for (int i = 0; i < points.Count && Problem is null; i++)
        {
            double position = points.Positions[i] * xFactor, value = points.Intensities[i] * yFactor;
            position = inMicrometres ? 1e4 / position : position;
            if (double.IsInfinity(position) || double.IsInfinity(value))
            {
                Fail("a value is too large; expected finite numbers");
            }
            else if (!double.IsNaN(position) && !double.IsNaN(value))
            {
                kept.TryAdd(position, value);
            }
        }

        return kept;
    }

    private PeakRecord WithUnits(PeakRecord record, out bool inMicrometres)
    {
        string? stated = block.Entry("units", x) ?? block["xunits"];
        string unit = Words.Key(stated), type = Words.Key(block["datatype"]);
        bool infrared = type.Contains("infrared", StringComparison.Ordinal) || type.Contains("raman", StringComparison.Ordinal);
        inMicrometres = unit is "micrometers" or "micrometres" or "microns" or "um";
        bool wavenumbers = inMicrometres || (stated is null && infrared)
            || unit.Contains("cm", StringComparison.Ordinal) || unit.StartsWith("wavenumber", StringComparison.Ordinal);
        bool masses = stated is null
            ? type.Length == 0 || type.Contains("mass", StringComparison.Ordinal)
            : unit is "me" or "da" or "dalton" or "daltons" or "u" || ColumnNames.Mass.Contains(unit) || unit.StartsWith("mass", StringComparison.Ordinal);
        return record with
        {
            Unit = wavenumbers ? AxisUnit.Wavenumber : AxisUnit.MassToCharge,
            ForeignUnit = wavenumbers || masses ? null : stated?.ToLowerInvariant() ?? "an unstated unit",
            IsProfile = ordinates is not null || (isCurve && (!masses || type.StartsWith("continuous", StringComparison.Ordinal))),
            IsTransmittance = IsShareOfLight("transmi", "t") || IsShareOfLight("reflect", "r"),
        };
    }

    /// <summary>Whether the ordinate is a transmittance or reflectance itself, and not its logarithm or Kubelka-Munk function.</summary>
    private bool IsShareOfLight(string stem, string letter) => Words.Key(block.Entry("units", y) ?? block["yunits"]) is var unit
        && (unit.Contains(stem, StringComparison.Ordinal) || unit == letter || unit == "percent" + letter)
        && !unit.Contains("log", StringComparison.Ordinal) && !unit.Contains("kubelka", StringComparison.Ordinal);
}
