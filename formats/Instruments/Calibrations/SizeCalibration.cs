using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Gives a particle's aerodynamic diameter from its flight, as a TSI <c>.noz</c> or a Prather <c>.inst</c> file lays down.</summary>
internal sealed class SizeCalibration(Func<Flight, double> formula)
{
    /// <summary>In micrometres. No inlet passes such a particle, so the formula has left its range.</summary>
    public const double LargestDiameter = 1000;

    private const string FunctionKey = "DaCalibFunction", ParametersKey = "DaCalibParam";

    /// <summary>Reads either kind of file, told apart by the names in it.</summary>
    public static SizeCalibration Read(string path)
    {
        var values = new Dictionary<string, (string Text, long Line)>(StringComparer.OrdinalIgnoreCase);
        foreach (var (text, line) in SmallText.Lines(path))
        {
            if (!text.StartsWith('%') && text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value])
            {
                values.TryAdd(name, (value.Split('%')[0].Trim().TrimEnd(';'), line));
            }
        }

        if (values.ContainsKey(FunctionKey))
        {
            return OfInstrumentFile(path, Required(FunctionKey), Required(ParametersKey));
        }

        double[] cubic = [.. Enumerable.Range(1, 4).Select(i => Required($"C{i}")).Select(value => NumberIn(path, value.Text, value.Line))];
        return new SizeCalibration(flight => Polynomial(cubic, flight.ScatterDelay));

        (string Text, long Line) Required(string name) => values.TryGetValue(name, out var value)
            ? value
            : throw new InputException(path, null, $"there is no line '{name}=...'; expected a size calibration: C1 to C4 as in a .noz file, or {FunctionKey} and {ParametersKey} as in an .inst file");
    }

    /// <summary>In micrometres; null if the particle was not sized or lies outside the calibration's range.</summary>
    public double? DiameterOf(Flight flight) => flight.ScatterDelay > 0 && formula(flight) is > 0 and < LargestDiameter and var diameter ? Math.Round(diameter, 7) : null;

    /// <summary>The last two parameters of every function are the lowest and the highest speed that it holds for.</summary>
    private static SizeCalibration OfInstrumentFile(string path, (string Text, long Line) function, (string Text, long Line) parameters)
    {
        double[] all = [.. parameters.Text.Split([' ', '\t', '[', ']'], StringSplitOptions.RemoveEmptyEntries).Select(text => NumberIn(path, text.TrimEnd(','), parameters.Line))];
        return (function.Text.Trim('\'', '"').ToUpperInvariant(), all) switch
        {
            ("DA_NOZ", [_, .., var p, var q, var low, var high]) =>
                new(flight => Polynomial(all.AsSpan(..^4), Within(flight.Speed, low, high)) + (p == 0 ? 0 : p * Math.Exp(q * flight.Speed))),
            ("DA_TSI", [_, _, _, _, var low, var high]) => new(flight => Polynomial(all.AsSpan(..4), Within(flight.SpeedColumn, low, high))),
            ("DA_JAYNE", [var scale, var gasSpeed, var power, var low, var high]) => new(flight => scale * Math.Pow(gasSpeed / Within(flight.Speed, low, high) - 1, 1 / power)),
            _ => throw new InputException(
                path, function.Line, $"the size function is {Excerpt.Of(function.Text)} with {all.Length} parameters; expected da_noz with 5 or more, da_tsi with 6 or da_jayne with 5"),
        };
    }

    private static double Within(double value, double low, double high) => value >= low && value <= high ? value : double.NaN;

    private static double NumberIn(string path, string text, long line) =>
        Fields.LoneNumber(text) ?? throw new InputException(path, line, $"a coefficient is {Excerpt.Of(text)}; expected a number");

    private static double Polynomial(ReadOnlySpan<double> coefficients, double x)
    {
        double sum = 0;
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            sum = sum * x + coefficients[i];
        }

        return sum;
    }
}
