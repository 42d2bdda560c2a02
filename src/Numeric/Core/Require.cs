using System.Globalization;

namespace PsSymbolic.Numeric;

/// <summary>Checks of arguments, each with the one message that a user sees.</summary>
internal static class Require
{
    public static double Positive(double value, string name) =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(name, "a finite number above 0", value);

    public static double NotNegative(double value, string name) =>
        value >= 0 && double.IsFinite(value) ? value : throw Refusal(name, "a finite number, 0 or more", value);

    public static double Probability(double value, string name) =>
        value > 0 && value < 1 ? value : throw Refusal(name, "between 0 and 1, both excluded", value);

    /// <summary>A number as messages show it.</summary>
    public static string Show(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    private static InvalidInputException Refusal(string name, string kind, double value) =>
        new($"The {name} must be {kind}, but it is {(double.IsNaN(value) ? "not a number" : Show(value))}.");
}
