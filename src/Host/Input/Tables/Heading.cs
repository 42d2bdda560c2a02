namespace PsSymbolic.Host;

/// <summary>Finds the names of a table's columns among the rows above its data.</summary>
/// <param name="layout">The table, whose columns' kinds are known.</param>
/// <param name="body">Its first rows of data.</param>
internal sealed class Heading(Layout layout, List<FileRow> body)
{
    public static bool IsUnit(string cell) =>
        cell is ['[' or '(', .., ']' or ')'] || (cell.Contains('/') && TimeUnit.Named(cell[(cell.IndexOf('/') + 1)..]) is not null)
            || cell.ToUpperInvariant() is "" or "-" or "%" or "S" or "MS" or "US" or "NS" or "MIN" or "B" or "KB" or "MB" or "GB" or "KIB"
            or "MIB" or "GIB" or "BYTES";

    /// <summary>The names in a line such as IIS's <c>#Fields: date time</c>, or null if it is none.</summary>
    public static string[]? Fields(FileRow comment) =>
        comment.IsComment && Uncomment(comment).Cells is ["Fields:" or "fields", .. var names] ? names : null;

    /// <summary>The rows that may name the columns, from the top, each with one name over each column.</summary>
    public List<FileRow> InRows(List<FileRow> above)
    {
        List<FileRow> rows = above.FindAll(row => !row.IsComment).ConvertAll(Align), headers = rows.FindAll(IsHeader);
        while (headers.Count > 1 && Array.Exists(headers[^1].Cells, cell => NumberText.IsNumber(cell[(cell.LastIndexOf(' ') + 1)..])))
        {
            // Under another header, "about 12" is a faulty first row.
            headers.RemoveAt(headers.Count - 1);
        }

        return headers.Count == 0 && rows is [.., var last] && HasNumbersAsNames(last) ? [last] : headers;
    }

    /// <summary>The names in the comment that lists the fields, or else in the last one.</summary>
    public List<FileRow> InComments(List<FileRow> above)
    {
        FileRow? comment = above.FindLast(row => Fields(row) is not null) ?? above.FindLast(row => row.IsComment);
        FileRow? names = comment is null ? null : Align(Fields(comment) is { } fields ? new(comment.Line, fields) : Uncomment(comment));
        return names is not null && IsHeader(names) ? [names] : [];
    }

    private static FileRow Uncomment(FileRow comment)
    {
        string first = comment[0].TrimStart('#', '%', '/', ';', ' ');
        return new FileRow(comment.Line, first.Length > 0 ? [first, .. comment.Cells[1..]] : comment.Cells[1..]);
    }

    /// <summary>Puts each name over its column where the rows have more cells than there are names, or fewer.</summary>
    private FileRow Align(FileRow row)
    {
        string[] names = row.Cells;
        int lack = layout.Width - names.Length, time = Array.IndexOf(layout.Kinds, ColumnKind.Time);
        if (layout.Separator == FileRows.Spaces && time >= 0)
        {
            // Between spaces, 2024-01-31 13:45 is one cell, which may have two names, and Jan 31 13:45 is three, which have one.
            if (lack == -1 && row[time].ToUpperInvariant() is "DATE" or "DAY" && row[time + 1].ToUpperInvariant() is "TIME")
            {
                return new(row.Line, [.. names[..time], "date time", .. names[(time + 2)..]]);
            }

            (int first, int last) = layout.WordsOfTime(time, body);
            if (lack > 0 && lack == last - first && first < names.Length)
            {
                string[] blanks = Array.ConvertAll(new string[lack], _ => "");
                return new(row.Line, [.. names[..first], .. blanks[..(time - first)], names[first], .. blanks[(time - first)..],
                    .. names[(first + 1)..]]);
            }
        }

        return lack == 1 && row.Written == names.Length && HasRowNames(row) ? new(row.Line, ["", .. names]) : row;
    }

    /// <summary>R's write.table has no name over the rows' own names or numbers. A number such as 1,5 looks much the same.</summary>
    private bool HasRowNames(FileRow names)
    {
        bool quoted = names.StartsQuoted && body.TrueForAll(row => row.StartsQuoted);
        bool numbered = body.Count > 1 && body.Index().All(row => row.Item[0] == $"{row.Index + 1}");
        return layout.Separator == ',' ? quoted && numbered : quoted || (numbered && names.Cells.Length > 1);
    }

    /// <summary>A header has words over the values. A cell such as 12x is a mistyped value, and a row of N/A is data.</summary>
    private bool IsHeader(FileRow row) =>
        Spans(row) && layout.ValueColumns.Exists(column => !NumberText.IsMissing(row[column]))
            && !layout.ValueColumns.Exists(column => layout.Fits(row, column) || layout.IsFaultyValue(row[column]));

    /// <summary>As in Time,200,404. One word among numbers is more likely a faulty row, unless it stands over dates.</summary>
    private bool HasNumbersAsNames(FileRow row) => Spans(row) && 1 < layout.ValueColumns.Sum(column =>
        NumberText.IsMissing(row[column]) || layout.IsFaultyValue(row[column]) || row[column].AsSpan().ContainsAnyInRange('0', '9') ? 0
        : layout.Kinds[column] == ColumnKind.Time ? 2
        : 1);

    private bool Spans(FileRow row) =>
        layout.Separator == FileRows.Spaces ? row.Cells.Length == layout.Width : row.Cells.Length >= layout.Width;
}
