using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace PsSymbolic.Host;

/// <summary>
/// The one reader behind samples, CDF tables, rate series and traces. It finds the table in a text file or workbook, and
/// streams its rows. Whatever it leaves out, it tells of in the file's notes.
/// </summary>
internal sealed class Table : IDisposable
{
    private const int HeadBytes = 1 << 17;
    private const int NamesListed = 30;
    private readonly IEnumerator<FileRow> _rest;
    private readonly List<FileRow> _readAhead = [];
    private readonly Stream _stream;

    /// <summary>Opens a file of which the caller needs <paramref name="leastWidth"/> columns.</summary>
    private Table(InputFile file, Stream stream, byte[] start, int count, int leastWidth)
    {
        (File, _stream) = (file, stream);
        if (Workbook.Starts(start.AsSpan(0, count)))
        {
            _rest = Workbook.Read(file, stream, start, count).GetEnumerator();
            while (_readAhead.Count < Layout.RowsExamined && _rest.MoveNext())
            {
                _readAhead.AddRange(_rest.Current.Cells.Length > 0 ? [_rest.Current] : []);
            }

            OtherFormats.Refuse(file, _readAhead.ConvertAll(row => string.Join('\t', row.Cells)));
            Layout = Layout.OfSheet(_readAhead);
        }
        else
        {
            var text = new TextSource(file, stream, start, count);
            OtherFormats.Refuse(file, text.Head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
            Layout = Layout.OfText(text.Head, leastWidth, file.DecimalMark);
            _rest = FileRows.Split(text, Layout.Separator, file).GetEnumerator();
        }

        Marks = new DecimalMarks(file, Layout);
    }

    public InputFile File { get; }

    public Layout Layout { get; }

    public DecimalMarks Marks { get; }

    /// <summary>Runs <paramref name="read"/> on the file's table, which needs <paramref name="leastWidth"/> columns.</summary>
    public static T Read<T>(InputFile file, int leastWidth, Func<Table, T> read)
    {
        try
        {
            using Stream source = file.Open();
            byte[] start = new byte[HeadBytes];
            int count = source.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            bool isPacked = start is [0x1F, 0x8B, ..];
            if (source.CanSeek && (isPacked || count == start.Length) && !Workbook.Starts(start))
            {
                Survey.CountLines(file, source, isPacked);
            }

            using Stream stream = isPacked ? Unzip(file, source, start, ref count) : source;
            using var table = new Table(file, stream, start, count, leastWidth);
            table.RequireNumbers();
            return read(table);
        }
        catch (InvalidDataException)
        {
            throw file.Refusal("it is compressed, and is damaged or cut short. Copy or pack it again.");
        }
        catch (IOException exception)
        {
            throw file.Unreadable(exception);
        }
    }

    public void Dispose()
    {
        _rest.Dispose();
        _stream.Dispose();
    }

    /// <summary>The columns of one kind, from 0, but for a first one without a name, in which pandas and R number the rows.</summary>
    public List<int> Columns(ColumnKind kind)
    {
        var columns = new List<int>();
        bool isIndexed = kind == ColumnKind.Number && Layout.Header?[0] is "" && HasRowNumbers();
        for (int column = isIndexed ? 1 : 0; column < Layout.Width; column++)
        {
            if (Layout.Kinds[column] == kind)
            {
                columns.Add(column);
            }
        }

        return columns;
    }

    /// <summary>The columns such as 0:01:30, which may be times of day or durations.</summary>
    public List<int> Durations() =>
        Columns(ColumnKind.Time).FindAll(column => Layout.Data.Exists(row => TimeText.Duration(row[column]) is not null));

    /// <summary>The column's name, or nothing.</summary>
    public string NameOf(int column) => Layout.Header?[column] ?? "";

    /// <summary>What the column's name says, with a unit in the row under it.</summary>
    public ColumnName Meaning(int column) =>
        new($"{NameOf(column)} {Layout.Headers.Find(header => header.Line > Layout.Header!.Line)?[column]}");

    /// <summary>The column as a message names it.</summary>
    public string Describe(int column) =>
        NameOf(column) is { Length: > 0 } name ? $"column {Spelling.Quote(name)}" : $"column {column + 1}";

    /// <summary>The column that an option names: by its name in any case and spacing, or by its number from 1.</summary>
    public int Find(string wanted, string option)
    {
        List<int> named = Named(wanted, option);
        named = named.Count > 0 || Ascii.IsValid(wanted)
            ? named
            : [.. TextSource.Misreadings(wanted).SelectMany(text => Named(text, option)).Take(1)];
        if (named.Count > 0)
        {
            return named[0];
        }

        int width = Layout.Widest;
        if (int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= width)
        {
            return number - 1;
        }

        string suggestion = Spelling.Suggestion(wanted, Layout.Header?.Cells ?? []);
        throw File.Refusal(
            $"there is no column {Spelling.Quote(wanted)}.{suggestion} Give {option} with one of {List([.. Enumerable.Range(0, width)])}.");
    }

    /// <summary>The column that <paramref name="wanted"/> names, or else the only one of <paramref name="candidates"/>.</summary>
    public int Choose(string? wanted, List<int> candidates, string what)
    {
        bool mayBeOne = Layout is { Width: 2, Header: null } && Columns(ColumnKind.Number).Count == candidates.Count;
        string decimals = (mayBeOne, Layout.Separator) switch
        {
            (true, ',') => " If 1,5 is one and a half, give --decimal comma instead; if 1,000 is a thousand, --decimal point.",
            (true, FileRows.Spaces) when wanted is null => " If 1 000 is a thousand, give --decimal point instead.",
            _ => "",
        };
        if (wanted is not null || candidates.Count == 1)
        {
            File.Notes.AddRange(decimals.Length > 0 && candidates.Count == 2 ? [$"{File.Name} is read as two columns.{decimals}"] : []);
            return wanted is null ? candidates[0] : Find(wanted, "--column");
        }

        throw File.Refusal(candidates.Count == 0
            ? $"no column has plain numbers, without units, for the {what}."
            : $"several columns could hold the {what}. Give --column with one of {List(candidates)}.{decimals}");
    }

    /// <summary>The rows of data, without those that sum up the others. It can be gone through once.</summary>
    /// <param name="column">The column of values.</param>
    /// <param name="key">A column that every true row fills, such as the time.</param>
    public IEnumerable<FileRow> Rows(int column, int? key = null)
    {
        int count = 0, values = Columns(ColumnKind.Number).FirstOrDefault(other => Meaning(other).IsValue, -1);
        int metric = values < 0 ? -1 : Columns(ColumnKind.Text).FirstOrDefault(other => Meaning(other).IsMetric, -1);
        string? measured = null;
        foreach (FileRow row in new SummaryRows(this, column, key).Without(Body()))
        {
            if (metric >= 0 && (measured ??= row[metric]) != row[metric])
            {
                throw File.Refusal(
                    row.Line,
                    $"{Describe(values)} mixes several metrics: {Describe(metric)} has both {Spelling.Quote(measured)} and "
                    + $"{Spelling.Quote(row[metric])}. Keep only the header and the rows of one metric.");
            }

            yield return ++count <= InputFile.RowLimit ? row : throw File.TooLarge();
        }
    }

    private static GZipStream Unzip(InputFile file, Stream source, byte[] start, ref int count)
    {
        if (!source.CanSeek)
        {
            throw file.Refusal("it is compressed. Pipe it through gunzip first.");
        }

        source.Position = 0;
        var unzipped = new GZipStream(source, CompressionMode.Decompress);
        count = unzipped.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return unzipped;
    }

    private IEnumerable<FileRow> Body()
    {
        Tally comments = new(), headers = new(), ragged = new(), titles = new();
        string[]? fields = Layout.Head.Find(row => row.Line == Layout.Header?.Line) is { } names ? Heading.Fields(names) : null;
        for (int i = 0; i < _readAhead.Count || _rest.MoveNext(); i++)
        {
            FileRow row = i < _readAhead.Count ? _readAhead[i] : _rest.Current;
            if (row.Line < Layout.FirstLine || row.Cells.Length == 0)
            {
                continue;
            }

            if (!row.IsComment && !RepeatsHeader(row))
            {
                CheckWidth(row, ragged);
                yield return row;
            }
            else if (fields is not null && Heading.Fields(row) is { } others && !others.SequenceEqual(fields))
            {
                throw File.Refusal(row.Line, "the fields change here. Cut the file in two at this line.");
            }
            else
            {
                (row.IsComment ? comments : headers).Add(row.Line);
            }
        }

        Layout.Titles.FindAll(row => !row[0].StartsWith("sep=", StringComparison.Ordinal)).ForEach(row => titles.Add(row.Line));
        if (Layout is { Width: 1, Header: { } header } && header[0].AsSpan().ContainsAnyInRange('0', '9'))
        {
            File.Note($"line {header.Line}, {Spelling.Quote(header[0])}, is read as the column's name.");
        }

        titles.Tell(File.Note, "above the table");
        comments.Tell(File.Note, "of comment among the rows");
        headers.Tell(File.Note, "with the header again");
        ragged.Tell(File.Warn, "with more or fewer cells than the others", " Cells are counted from the left.", deed: "found");
    }

    /// <summary>R's header has no cell over them at all. Under pandas's empty one, they may be times that a third column needs.</summary>
    private bool HasRowNumbers() => Layout.Kinds.AsSpan().Count(ColumnKind.Number) is var numeric and > 1
        && (Layout.Head.Exists(row => row.Line == Layout.Header!.Line && row[0].Length > 0)
            || (Layout.Data is [var first, ..] && first[0] is "0" or "1"
                && (numeric > 2 || Layout.Width == 2 || Layout.Kinds.Contains(ColumnKind.Time))));

    private void RequireNumbers()
    {
        if (Layout is { Separator: ',', Header: null, Titles: [.., { Cells.Length: > 1 } names] }
            && !Array.Exists(names.Cells, Layout.IsValue)
            && !Array.Exists(names.Cells, name => name.AsSpan().Count(' ') > 1))
        {
            throw File.Refusal(
                names.Line,
                $"this line names {names.Cells.Length} columns, but the rows have {Layout.Width} cells. "
                + "Put a number that has a comma in quotes, or name every column.");
        }

        if (SummaryRows.AreAll(Layout.Data))
        {
            throw File.Refusal("its rows are a summary, such as a mean and a maximum. Give the measurements themselves.");
        }

        if (Columns(ColumnKind.Number).Count == 0 && Durations().Count == 0)
        {
            FileRow? sample = Layout.Head.FindLast(row => row.Cells.Length > 0 && !row.IsComment);
            throw sample is null || !sample.Cells.Any(cell => cell.AsSpan().ContainsAnyInRange('0', '9'))
                ? File.Refusal("it has no rows of numbers. It needs a table, with one row on each line.")
                : File.Refusal(
                    sample.Line,
                    $"no column has plain numbers: this row reads {Spelling.Quote(string.Join(" | ", sample.Cells))}. "
                    + "Write numbers without units, between commas, semicolons, tabs or spaces.");
        }
    }

    private bool RepeatsHeader(FileRow row) =>
        Layout.Header is { } header && row[0] == header[0] && row.Cells.AsSpan().SequenceEqual(header.Cells);

    /// <summary>With a cell too many, or between spaces one too few, no one can tell which cell is which.</summary>
    private void CheckWidth(FileRow row, Tally ragged)
    {
        bool isShort = row.Written < Layout.Width && row.Line > Layout.FirstLine && !SummaryRows.IsLabelled(row);
        if (row.Cells.Length > Layout.Widest ? Layout.Separator is ',' or FileRows.Spaces : isShort && Layout.Separator == FileRows.Spaces)
        {
            string remedy = Layout.Separator == ',' ? "Put a cell that has a comma in quotes." : "Give every row the same cells.";
            throw File.Refusal(row.Line, $"this row has {row.Cells.Length} cells, but the table has {Layout.Widest} columns. {remedy}");
        }

        if (isShort || (row.Cells.Length > Layout.Widest && row.Written > Layout.Data[0].Written))
        {
            ragged.Add(row.Line);
        }
    }

    private List<int> Named(string wanted, string option)
    {
        Func<string, bool>[] tests =
        [
            name => name == wanted,
            name => name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase),
            name => ColumnName.Key(name) is { Length: > 0 } key && key == ColumnName.Key(wanted),
            name => name == "date time" && ColumnName.Key(wanted) is "DATE" or "TIME",
        ];
        foreach (Func<string, bool> test in tests)
        {
            foreach (FileRow header in Layout.Headers)
            {
                List<int> columns = [.. Enumerable.Range(0, header.Cells.Length).Where(column => test(header[column]))];
                if (columns.Count > 0)
                {
                    return columns.Count == 1
                        ? columns
                        : throw File.Refusal(
                            $"several columns are called {Spelling.Quote(wanted)}. Give {option} with the number of one: {List(columns)}.");
                }
            }
        }

        return [];
    }

    private string List(List<int> columns)
    {
        string Entry(int column) => NameOf(column) is { Length: > 0 } name ? $"{column + 1} {Spelling.Quote(name)}" : $"{column + 1}";
        return string.Join(", ", columns.Take(NamesListed).Select(Entry)) + (columns.Count > NamesListed ? ", ..." : "");
    }
}
