using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>What a number's spelling says about its file's decimal mark.</summary>
internal enum Spelled
{
    NoNumber,

    /// <summary>It has no mark, or one that says nothing about other cells.</summary>
    Plain,

    /// <summary>As 1.5 or 1,234,567.</summary>
    DecimalPoint,

    /// <summary>As 1,5 or 1.234.567.</summary>
    DecimalComma,

    /// <summary>As 1.234, which may be a thousand times more.</summary>
    PointOrThousands,

    /// <summary>As 1,234.</summary>
    CommaOrThousands,
}

/// <summary>Reads a cell as a number, with either decimal mark, thousands separators and a percent sign.</summary>
internal static class NumberText
{
    private const int Longest = 400;
    private const string GroupSpaces = " \u00A0\u202F\u2009'\u2019_";
    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static bool IsNumber(string cell) => Read(cell, out _) != Spelled.NoNumber;

    public static bool IsZero(string cell) =>
        cell is ['0' or '-' or '.', ..] && Read(cell, out double value) != Spelled.NoNumber && value == 0;

    /// <summary>Whether the cell says that its value is unknown.</summary>
    public static bool IsMissing(string cell) =>
        cell.Length <= 4 && cell.ToUpperInvariant() is "" or "-" or "\u2013" or "\u2014" or "NA" or "N/A" or "#N/A" or "#NV" or "NAN"
            or "NULL" or "NONE" or "\\N";

    /// <summary>A number as a message shows it.</summary>
    public static string Show(double value, int digits = 6) => value.ToString($"G{digits}", CultureInfo.InvariantCulture);

    /// <summary>A spelling that reads back the same under either decimal mark.</summary>
    public static string Unambiguous(double value) =>
        value.ToString(CultureInfo.InvariantCulture) is var text && text.Contains('.') && !text.Contains('E') ? text + "e0" : text;

    /// <summary>Reads the cell, and takes a mark that may be either as the decimal one.</summary>
    public static Spelled Read(ReadOnlySpan<char> cell, out double value)
    {
        if (cell.Length < 16 && long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long whole) && cell[^1] != 0)
        {
            value = whole;
            return Spelled.Plain;
        }

        bool percent = cell is [.., '%'];
        Spelled spelled = ReadBare(percent ? cell[..^1].TrimEnd() : cell, out value);
        value /= percent ? 100 : 1;
        return !double.IsFinite(value) ? Spelled.NoNumber
            : percent && spelled == Spelled.PointOrThousands ? Spelled.DecimalPoint
            : percent && spelled == Spelled.CommaOrThousands ? Spelled.DecimalComma
            : spelled;
    }

    /// <summary>A cell that <see cref="Read"/> found to be <paramref name="spelled"/> so, to 28 digits. It must be below 1e28.</summary>
    public static decimal ReadExactly(string cell, Spelled spelled)
    {
        char mark = spelled is Spelled.DecimalComma or Spelled.CommaOrThousands ? ',' : '.';
        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        foreach (char letter in cell)
        {
            if (char.IsAsciiLetterOrDigit(letter) || letter == mark || letter is '-' or '\u2212')
            {
                plain[length++] = letter == mark ? '.' : letter == '\u2212' ? '-' : letter;
            }
        }

        return decimal.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out decimal value) ? value : 0;
    }

    private static Spelled ReadBare(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        if (cell.Length is 0 or > Longest || !(char.IsAsciiDigit(cell[^1]) || cell[^1] == '.'))
        {
            return Spelled.NoNumber;
        }

        bool negative = cell[0] is '-' or '\u2212';
        cell = negative || cell[0] == '+' ? cell[1..] : cell;
        ReadOnlySpan<char> exponent = cell.IndexOfAny('e', 'E') is var at and >= 0 ? cell[at..] : [];
        ReadOnlySpan<char> digits = cell[..^exponent.Length];

        // The last point or comma is the decimal mark, unless it comes more than once.
        int mark = digits.LastIndexOfAny('.', ',');
        mark = mark >= 0 && digits.IndexOf(digits[mark]) < mark ? -1 : mark;
        ReadOnlySpan<char> whole = mark < 0 ? digits : digits[..mark];
        char group = whole.IndexOfAnyExceptInRange('0', '9') is var first and >= 0 ? whole[first] : '\0';
        if (group != '\0' && !IsGrouped(whole, group))
        {
            return Spelled.NoNumber;
        }

        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            if (i >= whole.Length || char.IsAsciiDigit(cell[i]))
            {
                plain[length++] = i == mark ? '.' : cell[i];
            }
        }

        if (whole.Contains('\0') || !double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out value))
        {
            return Spelled.NoNumber;
        }

        value = negative ? -value : value;
        bool mayGroup = group == '\0' && exponent.IsEmpty && whole is [not '0', ..] && whole.Length <= 3 && digits.Length - mark == 4;
        return mark < 0 ? group == ',' ? Spelled.DecimalPoint : group == '.' ? Spelled.DecimalComma : Spelled.Plain
            : digits[mark] == ',' ? mayGroup ? Spelled.CommaOrThousands : Spelled.DecimalComma
            : mayGroup ? Spelled.PointOrThousands : exponent.IsEmpty ? Spelled.DecimalPoint : Spelled.Plain;
    }

    /// <summary>Whether the digits come in threes, or in the Indian twos before a last three.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole, char separator)
    {
        if (!(separator is '.' or ',' || GroupSpaces.Contains(separator)) || whole[0] == '0')
        {
            return false;
        }

        foreach (Range range in whole.Split(separator))
        {
            ReadOnlySpan<char> part = whole[range];
            int least = range.End.Value == whole.Length ? 3 : range.Start.Value == 0 ? 1 : separator == ',' ? 2 : 3;
            if (part.Length < least || part.Length > 3 || part.ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }
}
