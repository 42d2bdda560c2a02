using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Spells numbers, the same way in every culture.</summary>
internal static class Digits
{
    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Full(double value) => Tidy((value + 0.0).ToString(CultureInfo.InvariantCulture));

    /// <summary>A number for a message.</summary>
    public static string Brief(double value) => Tidy(value.ToString("G7", CultureInfo.InvariantCulture));

    /// <summary>The value down to the place of the error's first digit, in at most <paramref name="most"/> digits.</summary>
    public static string Supported(double value, double error, int most = 10)
    {
        if (!double.IsFinite(value) || value == 0)
        {
            return Full(value);
        }

        double supported = error > 0 ? Exponent(value) - Exponent(error) + 1 : most;
        if (supported < 0)
        {
            return "0";
        }

        int digits = (int)Math.Clamp(supported, 1, most);
        string scientific = value.ToString("E" + (digits - 1).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        double rounded = double.Parse(scientific, CultureInfo.InvariantCulture);
        int exponent = int.Parse(scientific.AsSpan(scientific.IndexOf('E') + 1), CultureInfo.InvariantCulture);
        string places = Math.Max(0, digits - 1 - exponent).ToString(CultureInfo.InvariantCulture);
        bool plain = exponent >= -4 && exponent < Math.Max(digits, 6);
        string text = plain ? rounded.ToString("F" + places, CultureInfo.InvariantCulture) : Tidy(scientific);
        return digits >= Math.Min(9, most) ? WithoutTrailingZeros(text) : text;
    }

    /// <summary>The error to two digits, rounded up.</summary>
    public static string Error(double error)
    {
        if (!double.IsFinite(error) || error == 0)
        {
            return Full(error);
        }

        double shown = double.Parse(error.ToString("E1", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        shown += shown < error ? Math.Pow(10, Exponent(error) - 1) : 0;
        return shown is >= 0.001 and < 99
            ? shown.ToString("G2", CultureInfo.InvariantCulture)
            : WithoutTrailingZeros(Tidy(shown.ToString("E1", CultureInfo.InvariantCulture)));
    }

    private static double Exponent(double value) => Math.Floor(Math.Log10(Math.Abs(value)));

    /// <summary>Turns 1.5E-007 into 1.5e-7.</summary>
    private static string Tidy(string text)
    {
        int mark = text.IndexOf('E');
        return mark < 0 ? text : $"{text[..mark]}e{(text[mark + 1] == '-' ? "-" : "")}{text[(mark + 2)..^1].TrimStart('0')}{text[^1..]}";
    }

    private static string WithoutTrailingZeros(string text)
    {
        int end = text.Contains('e') ? text.IndexOf('e') : text.Length;
        return text.Contains('.') ? text[..end].TrimEnd('0').TrimEnd('.') + text[end..] : text;
    }
}
