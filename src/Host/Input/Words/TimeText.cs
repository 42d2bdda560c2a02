using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Which part leads a date such as 01/02/03.</summary>
internal enum DateOrder
{
    MonthFirst,
    DayFirst,
    YearFirst,
}

/// <summary>
/// Reads a cell as a date, a time of day or both, in exact seconds from the start of year 1. A time without a zone is taken as UTC,
/// and a date without a year is put in year 4, the first that has every day.
/// </summary>
internal static class TimeText
{
    private const DateTimeStyles Style = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal
        | DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AllowWhiteSpaces;

    private const string Yearless = "0004", Months = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC";
    private const int TickDigits = 7;

    private static readonly string[] WithoutYear =
        ["yyyy MMM d H:mm:ss.FFFFFFFK", "yyyy MMM d H:mm", "yyyy d MMM H:mm:ss.FFFFFFFK", "yyyy d MMM H:mm"];

    private static readonly string[] Others =
    [
        "yyyyMMdd'T'HHmmss.FFFFFFFK", "yyyyMMdd HH:mm:ss.FFFFFFF", "ddd MMM d HH:mm:ssK yyyy", "ddd MMM d HH:mm:ss.FFFFFFF yyyy",
        "ddd MMM d HH:mm:ss K yyyy",
    ];

    public static bool IsTime(string cell) => Seconds(cell, DateOrder.MonthFirst) is not null
        || (HasOrder(cell) && (Seconds(cell, DateOrder.DayFirst) ?? Seconds(cell, DateOrder.YearFirst)) is not null);

    /// <summary>Whether <paramref name="word"/> is the time of day, AM, PM or zone that goes with the text before it.</summary>
    public static bool Continues(string before, string word) =>
        (before.Contains(':')
            ? word is "AM" or "PM" or "am" or "pm" or "UTC" or "GMT" or "Z" or ['+' or '-', _, _, ':', _, _] or ['+' or '-', '0', _, _, _]
            : word is [_, ':', ..] or [_, _, ':', ..])
        && IsTime($"{before} {word}");

    public static bool IsMonth(string word) => word.Length == 3 && Months.Split(' ').Contains(word.ToUpperInvariant());

    /// <summary>Whether the word is a zone's name, or the offset that ends a web server's time.</summary>
    public static bool IsZone(string word) => Offset(word) is not null || word is ['+' or '-', _, _, _, _, ']'];

    /// <summary>Whether the date starts with a number of one or two digits, so that the order of its parts matters.</summary>
    public static bool HasOrder(string cell) => OrderedDate(cell) >= 0;

    /// <summary>Where such a date starts, or -1. It may follow a weekday or a time of day.</summary>
    public static int OrderedDate(string cell)
    {
        foreach (Range range in cell.AsSpan().SplitAny(" ["))
        {
            ReadOnlySpan<char> word = cell.AsSpan(range);
            int digits = word.IndexOfAnyExceptInRange('0', '9');
            if (digits is 1 or 2 && word[digits..] is [('/' or '-' or '.') and var mark, >= '0' and <= '9', .. var rest]
                && (range.Start.Value < 2 || rest.Contains(mark)))
            {
                return range.Start.Value;
            }
        }

        return -1;
    }

    /// <summary>The time, or null if the cell is none under this order.</summary>
    public static decimal? Seconds(string cell, DateOrder? order)
    {
        // Most logs have ISO times that need none of the steps below.
        if (cell.Length is >= 19 and <= 27 && cell[4] == '-' && cell[7] == '-' && cell[16] == ':'
            && !cell.Contains(',') && Parse(cell) is { } iso)
        {
            return iso;
        }

        if (!MayBeTime(cell))
        {
            return null;
        }

        string text = cell.Trim('[', ']').Replace('\u202F', ' ').Replace('\u00A0', ' ').Replace(" @ ", " ", StringComparison.Ordinal);

        // Web servers log 10/Apr/2014:00:04:00 +0000.
        text = text is [_, _, '/', _, _, _, '/', _, _, _, _, ':', ..] ? $"{text[..11]} {text[12..]}" : text;
        decimal fraction = CutFineFraction(ref text);
        return Duration(cell) ?? (Parse(WithOffset(HasOrder(text) ? InIsoOrder(text, order) : text)) + fraction);
    }

    /// <summary>The time of digits such as 20140410000400, or null.</summary>
    public static decimal? CompactSeconds(string cell) =>
        cell is ['1', '9', ..] or ['2', '0', ..] && cell.Length is 8 or 12 or 14
        && DateTime.TryParseExact(cell, "yyyyMMddHHmmss"[..cell.Length], DateTimeFormatInfo.InvariantInfo, Style, out DateTime time)
            ? Seconds(time)
            : null;

    public static decimal Seconds(DateTime time) => time.Ticks * 1e-7m;

    /// <summary>The seconds in 26:03:07 or 03:07.5, or null. Without a fraction, 03:07 may be hours and minutes.</summary>
    public static decimal? Duration(ReadOnlySpan<char> cell)
    {
        int colons = cell.Count(':');
        if (!(colons == 2 || (colons == 1 && cell.Contains('.'))) || cell.Length > 24)
        {
            return null;
        }

        decimal seconds = 0;
        foreach (Range part in cell.Split(':'))
        {
            NumberStyles style = part.End.Value == cell.Length ? NumberStyles.AllowDecimalPoint : NumberStyles.None;
            if (!decimal.TryParse(cell[part], style, CultureInfo.InvariantCulture, out decimal value)
                || (part.Start.Value > 0 && value >= 60))
            {
                return null;
            }

            seconds = (60 * seconds) + value;
        }

        return seconds;
    }

    private static decimal? Parse(string text)
    {
        DateTimeFormatInfo format = DateTimeFormatInfo.InvariantInfo;
        bool mayLackYear = text is [>= 'A', _, _, ' ', ..] or [_, ' ', >= 'A', ..] or [_, _, ' ', >= 'A', ..];
        return (mayLackYear && DateTime.TryParseExact($"{Yearless} {text}", WithoutYear, format, Style, out DateTime time))
            || DateTime.TryParse(text, format, Style, out time) || DateTime.TryParseExact(text, Others, format, Style, out time)
            ? Seconds(time)
            : null;
    }

    /// <summary>Takes out a fraction of a second that is finer than the framework's 100 ns, or that has a comma.</summary>
    private static decimal CutFineFraction(ref string text)
    {
        int mark = text.AsSpan().LastIndexOfAny('.', ',');
        ReadOnlySpan<char> digits = text.AsSpan(mark + 1);
        digits = digits.IndexOfAnyExceptInRange('0', '9') is var end and >= 0 ? digits[..end] : digits;
        if (mark < 6 || !(digits.Length > TickDigits || (digits.Length > 0 && text.AsSpan(0, mark + 1) is [.., ':', _, _, ':', _, _, ','])))
        {
            return 0;
        }

        text = text.Remove(mark, digits.Length + 1);
        return decimal.Parse($"0.{digits}", CultureInfo.InvariantCulture);
    }

    /// <summary>The text with its date as year-month-day, or nothing if it cannot have this order.</summary>
    private static string InIsoOrder(string text, DateOrder? order)
    {
        int start = OrderedDate(text);

        // The three separators come just before the digits in ASCII.
        int end = text.AsSpan(start).IndexOfAnyExceptInRange('-', '9') is var other and >= 0 ? start + other : text.Length;
        string[] parts = text[start..end].Split(['/', '-', '.'], StringSplitOptions.RemoveEmptyEntries);
        parts = parts.Length == 2 ? [.. parts, Yearless] : parts;
        (string year, string month, string day) = (order, parts) switch
        {
            (DateOrder.MonthFirst, [_, _, { Length: 2 or 4 }]) => (parts[2], parts[0], parts[1]),
            (DateOrder.DayFirst, [_, _, { Length: 2 or 4 }]) => (parts[2], parts[1], parts[0]),
            (DateOrder.YearFirst, [{ Length: 2 }, _, { Length: <= 2 }]) => (parts[0], parts[1], parts[2]),
            _ => ("", "", ""),
        };
        string century = year.Length == 4 ? "" : year is [< '5', _] ? "20" : "19";
        return year.Length == 0 ? "" : $"{text[..start]}{century}{year}-{month.PadLeft(2, '0')}-{day.PadLeft(2, '0')}{text[end..]}";
    }

    /// <summary>The text with an offset in place of a zone's name. Go writes both.</summary>
    private static string WithOffset(string text)
    {
        foreach (Range word in text.AsSpan().Split(' '))
        {
            ReadOnlySpan<char> zone = text.AsSpan(word);
            bool hasOffset = zone.Length > 4 && zone[..3] is "UTC" or "GMT" && zone[3] is '+' or '-';
            if (word.Start.Value > 0 && (hasOffset ? new string(zone[3..]) : Offset(zone)) is { } offset)
            {
                string before = text[..word.Start].TrimEnd();
                return (before is [.., ' ', '+' or '-', _, _, _, _] ? before : before + offset) + text[word.End..];
            }
        }

        return text;
    }

    private static string? Offset(ReadOnlySpan<char> zone) => zone switch
    {
        "UTC" or "GMT" or "WET" => "+00:00",
        "CET" or "MEZ" or "BST" or "WEST" => "+01:00",
        "CEST" or "MESZ" or "EET" or "SAST" => "+02:00",
        "EEST" or "MSK" => "+03:00",
        "IST" => "+05:30",
        "HKT" or "SGT" or "AWST" => "+08:00",
        "JST" or "KST" => "+09:00",
        "ACST" => "+09:30",
        "ACDT" => "+10:30",
        "AEST" => "+10:00",
        "AEDT" => "+11:00",
        "NZST" => "+12:00",
        "NZDT" => "+13:00",
        "BRT" or "ADT" => "-03:00",
        "EDT" or "AST" => "-04:00",
        "EST" or "CDT" => "-05:00",
        "CST" or "MDT" => "-06:00",
        "MST" or "PDT" => "-07:00",
        "PST" or "AKDT" => "-08:00",
        "AKST" => "-09:00",
        "HST" => "-10:00",
        _ => null,
    };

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
}
