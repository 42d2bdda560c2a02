namespace PsSymbolic.Host;

/// <summary>
/// Where a file's table lies, judged from its first rows: its width, the kind of each column, its header and its first row.
/// </summary>
internal sealed class Layout
{
    public const int RowsExamined = 200;

    private readonly bool[] _hasPercent;

    private Layout(List<FileRow> head, char separator)
    {
        (Head, Separator) = (head, separator);
        List<FileRow> rows = head.FindAll(row => !row.IsComment && Array.Exists(row.Cells, IsValue));

        // Titles and sums may hold numbers too, so the later of the other rows speak for the table.
        List<FileRow> plain = rows.FindAll(row => !SummaryRows.IsLabelled(row)) is { Count: > 0 } unlabelled ? unlabelled : rows;
        List<FileRow> later = plain[(plain.Count > 1 ? Math.Max(plain.Count / 3, IsOnlyPercent(plain[0]) ? 1 : 0) : 0)..];
        Width = CommonWidth(later);
        (Kinds, _hasPercent) = (new ColumnKind[Width], new bool[Width]);
        for (int column = 0; column < Width; column++)
        {
            Kinds[column] = KindOf(later, column);
            _hasPercent[column] = later.Exists(row => row[column] is [.., '%']);
            ValueColumns.AddRange(Kinds[column] == ColumnKind.Text ? [] : [column]);
        }

        FileRow? first = rows.Find(row => ValueColumns.TrueForAll(column => Fits(row, column))) ?? plain.Find(row => !IsOnlyPercent(row))
            ?? later.FirstOrDefault();
        List<FileRow> above = head.FindAll(row => row.Line < first?.Line && row.Cells.Length > 0);
        var heading = new Heading(this, plain.FindAll(row => row.Line >= first?.Line));
        Headers = heading.InRows(above);
        int units = above.FindLast(row => Headers.Count > 0 && row.Line > Headers[0].Line && Array.TrueForAll(row.Cells, Heading.IsUnit))
            ?.Line ?? 0;
        Headers.Sort((one, other) => (one.Line == units ? 0 : one.Line) - (other.Line == units ? 0 : other.Line));
        FirstLine = Headers.Count > 0 ? Math.Max(Headers[^1].Line, units) + 1 : (above.Find(StartsAsData) ?? first)?.Line ?? int.MaxValue;
        Titles = above.FindAll(row => row.Line < FirstLine && !row.IsComment && row.Line != Header?.Line);
        Headers = Headers.Count > 0 ? Headers : heading.InComments(above);
        Data = rows.FindAll(row => row.Line >= FirstLine);
        Score = Data.Sum(row => row.Cells.Length > Widest ? 0 : ValueDigits(row));
    }

    public List<FileRow> Head { get; }

    public char Separator { get; }

    /// <summary>How many cells most rows have.</summary>
    public int Width { get; }

    /// <summary>How many cells a row may have.</summary>
    public int Widest => Math.Max(Width, Header?.Cells.Length ?? 0);

    public ColumnKind[] Kinds { get; }

    /// <summary>The columns of numbers or times.</summary>
    public List<int> ValueColumns { get; } = [];

    /// <summary>The first rows of the table that have a value.</summary>
    public List<FileRow> Data { get; }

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

    /// <summary>Whether the row has a value in this column. Over plain numbers, 50% is a name.</summary>
    public bool Fits(FileRow row, int column) => IsValue(row[column]) && (_hasPercent[column] || row[column][^1] != '%');

    public bool IsFaultyValue(string cell) =>
        (Width == 1 && cell is [>= '0' and <= '9', ..]) || cell is ['#', .., '!' or '?']
            || cell.ToUpperInvariant() is "INF" or "-INF" or "INFINITY";

    /// <summary>The cells that make up the time in a column. Spaces cut a month's name and a zone off it.</summary>
    public (int First, int Last) WordsOfTime(int column, List<FileRow> rows)
    {
        bool All(int at, Func<string, bool> test) => at >= 0 && rows.Count > 0 && rows.TrueForAll(row => test(row[at]));
        bool IsDay(int at) => All(at, cell => cell.TrimEnd(',') is [>= '0' and <= '9'] or [>= '0' and <= '3', >= '0' and <= '9']);
        int first = column;
        for (int month = column - 1; Separator == FileRows.Spaces && month >= column - 4; month--)
        {
            // With a small number on both sides of the month, either may be the day.
            bool dayLeads = IsDay(month - 1);
            first = All(month, TimeText.IsMonth) && dayLeads != IsDay(month + 1) ? dayLeads ? month - 1 : month : first;
        }

        return (first, All(column + 1, TimeText.IsZone) ? column + 1 : column);
    }

    /// <summary>As in a header whose only numbers are names such as 50%.</summary>
    private static bool IsOnlyPercent(FileRow row) => Array.TrueForAll(row.Cells, cell => cell is [.., '%'] || !IsValue(cell));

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

    /// <summary>The width of most rows. In a tie, the rows above them count too.</summary>
    private int CommonWidth(List<FileRow> rows)
    {
        (int Votes, int AllVotes, int Width) best = default;
        foreach (FileRow row in rows)
        {
            int width = row.Cells.Length;
            if (width != best.Width)
            {
                bool Agrees(FileRow other) => other.Cells.Length == width && !other.IsComment;
                (int, int, int) votes = (rows.FindAll(Agrees).Count, Head.FindAll(Agrees).Count, width);
                best = votes.CompareTo(best) > 0 ? votes : best;
            }
        }

        return best.Width;
    }

    private bool IsRagged() =>
        Width < 2 || Head.Exists(row => row.Line >= FirstLine && !row.IsComment && row.Cells.Length > 0 && row.Cells.Length != Width);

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
