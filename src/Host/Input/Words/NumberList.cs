using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Reads an option's numbers: <c>1e9</c>, <c>3/4</c>, the list <c>1,2,5</c> and the range <c>0.1:0.9:0.1</c>.</summary>
internal static class NumberList
{
    public const int Limit = 100_000;

    /// <summary>Whether the text is made only of numbers, so that it is no formula.</summary>
    public static bool Matches(string text) => Array.TrueForAll(text.Split(',', ':'), part => TryParse(part, out _));

    /// <summary>Each number as text: as it was typed, so that <c>1/3</c> stays exact, or as a range gives it.</summary>
    public static List<string> Expand(string text, string option)
    {
        var numbers = new List<string>();
        foreach (string item in text.Split(',', StringSplitOptions.TrimEntries))
        {
            if (item.Contains(':'))
            {
                ExpandRange(item, option, numbers);
                continue;
            }

            Parse(item, option);
            if (numbers.Count > 0 && item.Length > 1 && item[0] == '0' && char.IsAsciiDigit(item[1]))
            {
                throw new InvalidInputException(
                    $"{option} {Spelling.Quote(text)}: a comma separates the numbers of a list. Write each one as in 1000 or 0.05.");
            }

            numbers.Add(item);
        }

        return numbers.Count <= Limit ? numbers : throw TooMany(option);
    }

    public static double Parse(string text, string option) =>
        TryParse(text, out double value)
            ? value
            : throw new InvalidInputException(
                $"{option} needs a finite number, not {Spelling.Quote(text)}. "
                + "Write it as 0.8, 1e9 or 3/4, a list as 1,2,5 and a range as 0.1:0.9:0.1.");

    /// <summary>The ends of a span such as <c>0.05..0.95</c>.</summary>
    public static (double From, double To) ParseSpan(string text, string option) =>
        text.Split("..") is [var low, var high] && !text.Contains("...", StringComparison.Ordinal)
        && TryParse(low, out double from) && TryParse(high, out double to) && from < to
            ? (from, to)
            : throw new InvalidInputException($"{option} {Spelling.Quote(text)} is no span: write FROM..TO, the smaller number first.");

    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        int slash = text.IndexOf('/');
        if (slash < 0)
        {
            return TryParsePlain(text, out value);
        }

        bool parsed = TryParsePlain(text[..slash], out double numerator) & TryParsePlain(text[(slash + 1)..], out double denominator);
        value = numerator / denominator;
        return parsed && double.IsFinite(value);
    }

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static void ExpandRange(string range, string option, List<string> numbers)
    {
        string[] parts = range.Split(':');
        double from = Parse(parts[0], option), to = Parse(parts[1], option), step = parts.Length > 2 ? Parse(parts[2], option) : 1;
        double steps = (to - from) / step;
        if (parts.Length > 3 || step == 0 || !(steps == 0 || steps >= 1 - 1e-9))
        {
            throw new InvalidInputException(
                $"{option} {Spelling.Quote(range)} is no range: write FROM:TO:STEP, with a step that leads from FROM to TO.");
        }

        if (numbers.Count + steps >= Limit)
        {
            throw TooMany(option);
        }

        // Decimal arithmetic makes 0.1 + 2 × 0.1 the 0.3 that the user means.
        bool inDecimal = IsShortDecimal(from) && IsShortDecimal(step);
        for (int i = 0; i <= steps + 1e-9; i++)
        {
            double value = Math.Abs(i - steps) < 1e-9 ? to
                : inDecimal ? Parse(((decimal)from + (i * (decimal)step)).ToString(CultureInfo.InvariantCulture), option)
                : from + (i * step);
            numbers.Add(value.ToString(CultureInfo.InvariantCulture));
        }
    }

    private static bool IsShortDecimal(double value) =>
        Math.Abs(value) < 1e20 && TryParsePlain(((decimal)value).ToString(CultureInfo.InvariantCulture), out double back) && back == value;

    private static LimitExceededException TooMany(string option) =>
        new($"{option} has more than the limit of {Limit} values. Take a longer step or a shorter list.");
}
