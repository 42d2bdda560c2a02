namespace PsSymbolic.Host;

/// <summary>
/// Where a file's table lies, judged from its first rows: its width, the kind of each column, its header and its first row.
/// </summary>
internal sealed class Layout
{
    public const int RowsExamined = 200;

    private Layout(List<FileRow> head, char separator)
    {
        (Head, Separator) = (head, separator);
        List<FileRow> rows = head.FindAll(row => !row.IsComment && Array.Exists(row.Cells, IsValue));

        // Titles may hold numbers too, so the later rows speak for the table.
        List<FileRow> later = rows[(rows.Count / 3)..];
        Width = CommonWidth(later);
        Kinds = new ColumnKind[Width];
        for (int column = 0; column < Width; column++)
        {
            Kinds[column] = KindOf(later, column);
        }

        FileRow? first = rows.Find(IsFull) ?? (rows.Count > 0 ? rows[0] : null);
        List<FileRow> above = head.FindAll(row => row.Line < first?.Line && row.Cells.Length > 0);
        Headers = above.FindAll(row => !row.IsComment && IsHeader(row));
        while (Headers.Count > 1 && Array.Exists(Headers[^1].Cells, cell => NumberText.IsNumber(cell[(cell.LastIndexOf(' ') + 1)..])))
        {
            // Under another header, "about 12" is a faulty first row.
            Headers.RemoveAt(Headers.Count - 1);
        }

        FileRow? units = above.FindLast(row => Headers.Count > 0 && row.Line > Headers[0].Line && Array.TrueForAll(row.Cells, IsUnit));
        Headers.Sort((one, other) => (one == units ? 0 : one.Line) - (other == units ? 0 : other.Line));
        FirstLine = Headers.Count > 0
            ? Math.Max(Headers[^1].Line, units?.Line ?? 0) + 1
            : (above.Find(StartsAsData) ?? first)?.Line ?? int.MaxValue;
        Titles = above.FindAll(row => row.Line < FirstLine && !row.IsComment && row != Header);
        if (Headers.Count == 0 && above.FindLast(row => row.IsComment) is { } comment && Uncomment(comment) is var names && IsHeader(names))
        {
            Headers.Add(names);
        }

        foreach (FileRow row in rows)
        {
            Score += row.Line < FirstLine || row.Cells.Length > Math.Max(Width, Header?.Cells.Length ?? 0) ? 0 : ValueDigits(row);
        }
    }

    public List<FileRow> Head { get; }

    public char Separator { get; }

    /// <summary>How many cells most rows have.</summary>
    public int Width { get; }

    public ColumnKind[] Kinds { get; }

    /// <summary>The rows above the data that may name its columns. The likeliest is last.</summary>
    public List<FileRow> Headers { get; }

    public FileRow? Header => Headers.Count > 0 ? Headers[^1] : null;

    /// <summary>The rows above the data that are neither comments nor the header.</summary>
    public List<FileRow> Titles { get; }

    public int FirstLine { get; }

    /// <summary>How many digits fall in cells that make sense, in rows that fit.</summary>
    private int Score { get; }

    public static Layout OfSheet(List<FileRow> head) => new(head, '\t');

    /// <summary>Tries each separator on the start of a text, and keeps the one under which it makes most sense.</summary>
    /// <param name="head">The first lines.</param>
    /// <param name="leastWidth">How many columns the reader needs.</param>
    /// <param name="decimalMark">The decimal mark, if the user gave it.</param>
    public static Layout OfText(string head, int leastWidth, char? decimalMark)
    {
        // Excel reads and writes a first line such as sep=; to name the separator.
        if (head is ['s', 'e', 'p', '=', var declared and (',' or ';' or '\t' or '|'), '\r' or '\n', ..])
        {
            return Try(head, declared);
        }

        Layout single = Try(head, FileRows.None);
        Layout? best = null;
        foreach (char separator in "\t;|, ")
        {
            if ((head.Contains(separator) || (separator == FileRows.Spaces && head.Contains('\t'))) && Try(head, separator) is var layout)
            {
                // Names over every column settle it, though a column of free text may have more digits between its spaces.
                if (layout is { Width: > 1, Separator: not FileRows.Spaces, Header: not null } && layout.Score > 0
                    && !(separator == decimalMark && single.Score >= layout.Score))
                {
                    return layout;
                }

                best = layout.Score > (best?.Score ?? 0) ? layout : best;
            }
        }

        return best is null || (leastWidth < 2 && IsOneColumn(single, best, decimalMark is not null)) ? single : best;
    }

    public static bool IsValue(string cell) => NumberText.IsNumber(cell) || TimeText.IsTime(cell);

    /// <summary>Under one name, or where only some rows have the comma, 1,5 is one number.</summary>
    private static bool IsOneColumn(Layout single, Layout split, bool markIsGiven)
    {
        if (single.Score > split.Score || split is { Header: not null, Width: > 1 })
        {
            return single.Score > split.Score;
        }

        return split.IsRagged()
            ? 2 * single.Score > split.Score
            : single.Score == split.Score && (single.Header is not null || markIsGiven);
    }

    private static Layout Try(string head, char separator)
    {
        var rows = new List<FileRow>();
        int examined = 0;
        foreach (FileRow row in FileRows.Split(new StringReader(head), separator, null))
        {
            rows.Add(row);
            if (row.Cells.Length > 0 && !row.IsComment && ++examined == RowsExamined)
            {
                break;
            }
        }

        return new Layout(rows, separator);
    }

    private static int CommonWidth(List<FileRow> rows)
    {
        int width = 0, most = 0;
        foreach (FileRow row in rows)
        {
            int count = row.Cells.Length == width ? most : rows.FindAll(other => other.Cells.Length == row.Cells.Length).Count;
            (width, most) = count > most || (count == most && row.Cells.Length > width) ? (row.Cells.Length, count) : (width, most);
        }

        return width;
    }

    private static ColumnKind KindOf(List<FileRow> rows, int column)
    {
        List<string> cells = rows.ConvertAll(row => row[column]);
        cells.RemoveAll(NumberText.IsMissing);
        int numbers = cells.RemoveAll(NumberText.IsNumber), times = cells.RemoveAll(TimeText.IsTime), words = cells.Count;
        return numbers + times == 0 || words > numbers + times ? ColumnKind.Text : times > numbers ? ColumnKind.Time : ColumnKind.Number;
    }

    private static int ValueDigits(FileRow row)
    {
        int digits = 0;
        foreach (string cell in row.Cells)
        {
            foreach (char letter in IsValue(cell) ? cell : "")
            {
                digits += char.IsAsciiDigit(letter) ? 1 : 0;
            }
        }

        return digits;
    }

    public static bool IsUnit(string cell) =>
        cell is ['[' or '(', .., ']' or ')']
            || cell.ToUpperInvariant() is "" or "-" or "%" or "S" or "MS" or "US" or "NS" or "MIN" or "B" or "KB" or "MB" or "GB" or "KIB"
            or "MIB" or "GIB" or "BYTES";

    private static FileRow Uncomment(FileRow comment)
    {
        string first = comment[0].TrimStart('#', '%', '/', ' ');
        return new FileRow(comment.Line, first.Length > 0 ? [first, .. comment.Cells[1..]] : comment.Cells[1..]);
    }

    private bool IsRagged() =>
        Width < 2 || Head.Exists(row => row.Line >= FirstLine && !row.IsComment && row.Cells.Length > 0 && row.Cells.Length != Width);

    private bool IsFull(FileRow row)
    {
        for (int column = 0; column < Width; column++)
        {
            if (Kinds[column] != ColumnKind.Text && !IsValue(row[column]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A header has words over the values. A cell such as 12x is a mistyped value, and a row of N/A is data.</summary>
    private bool IsHeader(FileRow row)
    {
        bool named = false;
        for (int column = 0; column < Width; column++)
        {
            if (Kinds[column] != ColumnKind.Text && (IsValue(row[column]) || IsFaultyValue(row[column])))
            {
                return false;
            }

            named |= Kinds[column] != ColumnKind.Text && !NumberText.IsMissing(row[column]);
        }

        return named && (Separator == FileRows.Spaces ? row.Cells.Length == Width : row.Cells.Length >= Width);
    }

    private bool IsFaultyValue(string cell) =>
        (Width == 1 && cell is [>= '0' and <= '9', ..]) || cell is ['#', .., '!' or '?']
            || cell.ToUpperInvariant() is "INF" or "-INF" or "INFINITY";

    private bool StartsAsData(FileRow row) => !row.IsComment && (row.Cells.Length == Width
        ? Array.Exists(row.Cells, IsValue) || IsFaultyValue(row[0]) || NumberText.IsMissing(row[0])
        : IsValue(row[0]));
}

internal enum ColumnKind
{
    Text,
    Number,
    Time,
}
