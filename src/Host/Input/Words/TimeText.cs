using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Reads a cell as a date, a time of day or both. One without a zone is taken as UTC.</summary>
internal static class TimeText
{
    private const DateTimeStyles Style = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal
        | DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AllowWhiteSpaces;

    public static bool IsTime(string cell) => Ticks(cell, dayFirst: false) is not null || Ticks(cell, dayFirst: true) is not null;

    /// <summary>Whether <paramref name="word"/> is the time of day, AM, PM or zone that goes with the text before it.</summary>
    public static bool Continues(string before, string word) =>
        (before.Contains(':')
            ? word is "AM" or "PM" or "am" or "pm" or "UTC" or "GMT" or "Z" or ['+' or '-', _, _, ':', _, _] or ['+' or '-', '0', _, _, _]
            : word is [_, ':', ..] or [_, _, ':', ..])
        && IsTime($"{before} {word}");

    /// <summary>Whether the day and month are both numbers before the year, so that their order matters.</summary>
    public static bool HasOrder(string cell) =>
        cell is [>= '0' and <= '9', '/' or '-' or '.', >= '0' and <= '9', ..]
            or [>= '0' and <= '9', _, '/' or '-' or '.', >= '0' and <= '9', ..];

    /// <summary>The time in ticks, or null if the cell is none under this order of day and month.</summary>
    public static long? Ticks(string cell, bool dayFirst)
    {
        if (!MayBeTime(cell))
        {
            return null;
        }

        string text = cell.Trim('[', ']').Replace('\u202F', ' ').Replace('\u00A0', ' ').Replace(" UTC", "Z", StringComparison.Ordinal);

        // Web servers log 10/Apr/2014:00:04:00 +0000.
        text = text is [_, _, '/', _, _, _, '/', _, _, _, _, ':', ..] ? $"{text[..11]} {text[12..]}" : text;
        DateTimeFormatInfo format = dayFirst && HasOrder(text) ? Formats.DayFirst : DateTimeFormatInfo.InvariantInfo;
        return DateTime.TryParse(text, format, Style, out DateTime time)
            || DateTime.TryParseExact(text, Formats.Others, format, Style, out time)
            ? time.Ticks
            : null;
    }

    /// <summary>The time in ticks of digits such as 20140410000400, or null.</summary>
    public static long? CompactTicks(string cell) =>
        cell is ['1', '9', ..] or ['2', '0', ..] && cell.Length is 8 or 12 or 14
        && DateTime.TryParseExact(cell, "yyyyMMddHHmmss"[..cell.Length], DateTimeFormatInfo.InvariantInfo, Style, out DateTime time)
            ? time.Ticks
            : null;

    /// <summary>The framework's parser would take 1.5 or 3/4 for a day of this year.</summary>
    private static bool MayBeTime(string cell)
    {
        int runs = 0, digits = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            digits += char.IsAsciiDigit(cell[i]) ? 1 : 0;
            runs += char.IsAsciiDigit(cell[i]) && (i == 0 || !char.IsAsciiDigit(cell[i - 1])) ? 1 : 0;
        }

        bool named = cell.AsSpan().ContainsAnyInRange('A', 'z');
        bool dated =
            cell.AsSpan().Count('/') == 2 || cell.AsSpan().Count('-') == 2 || (cell.AsSpan().Count('.') == 2 && !cell.Contains(' '));
        return cell.Length <= 64 && digits >= 3 && runs >= 2
            && (cell.Contains(':') || named || (dated && runs == 3 && !cell.Contains(',')));
    }

    private static class Formats
    {
        public static readonly string[] Others =
            ["yyyyMMdd'T'HHmmss.FFFFFFFK", "yyyyMMdd HH:mm:ss.FFFFFFF", "ddd MMM d HH:mm:ssK yyyy", "ddd MMM d HH:mm:ss yyyy"];

        public static readonly DateTimeFormatInfo DayFirst =
            DateTimeFormatInfo.ReadOnly(
                new() { ShortDatePattern = "dd/MM/yyyy", LongDatePattern = "dd MMMM yyyy", MonthDayPattern = "dd MMMM" });
    }
}
