namespace PsSymbolic.Host;

/// <summary>
/// Leaves out the rows that sum up others. A total may stand anywhere. Other labels, such as Max, may be a job's name, and a sum may
/// have no label, so such rows count as a summary only at the end of the table, and only if the rows above bear it out.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="column">Its column of values.</param>
/// <param name="key">A column that every true row fills, if there is one.</param>
internal sealed class SummaryRows(Table table, int column, int? key)
{
    private const int LongestSummary = 12, LongestLabel = 30;

    /// <summary>A job is seldom the sum of a few rows by chance, and hardly ever that of many.</summary>
    private const int FewRows = 3, ManyRows = 8;

    private readonly HashSet<Statistic> _namesOfJobs = [];
    private readonly Tally _left = new();
    private readonly Tally _kept = new();

    // The rows so far, with a mark such as that of 1,234 read as a decimal one, and as a thousands separator.
    private readonly Sums[] _sums = [new(), new()];
    private (string Cell, Statistic Statistic) _lastLabel = ("", Statistic.None);
    private bool _hasBareJob;

    private enum Statistic
    {
        None,
        Total,
        Sum,
        Least,
        Greatest,
        Other,
        Percentile,

        /// <summary>As P1 or 3%, which shows that P99 is a job's name as well.</summary>
        Numbered,
    }

    /// <summary>Whether the row starts with a word such as Total or Average.</summary>
    public static bool IsLabelled(FileRow row) => Of(row[Lead(row)]) is not (Statistic.None or Statistic.Percentile or Statistic.Numbered);

    /// <summary>Whether each of the rows has a label of its own, as when they describe measurements that are not there.</summary>
    public static bool AreAll(List<FileRow> rows) => rows.Count > 1
        && 2 * rows.Count(row => IsLabelled(row) || (row[0] is ['p' or 'P', ..] && Of(row[0]) == Statistic.Percentile)) > rows.Count
        && rows.TrueForAll(row => Of(row[Lead(row)]) != Statistic.None) && rows.DistinctBy(row => row[Lead(row)]).Count() == rows.Count;

    public IEnumerable<FileRow> Without(IEnumerable<FileRow> rows)
    {
        var last = new Queue<FileRow>();
        bool underTotal = false;
        foreach (FileRow row in rows)
        {
            underTotal = row.SumsUp || (IsLabelled(row) && (underTotal || IsSurelySummary(row)));
            if (underTotal)
            {
                _left.Add(row.Line);
                continue;
            }

            last.Enqueue(row);
            if (last.Count > LongestSummary)
            {
                yield return Keep(last.Dequeue());
            }
        }

        while (last.Count > 0 && !EndsTable(last))
        {
            FileRow row = last.Dequeue();
            if (last.Count == 0 && key is null && _sums[0].Count >= FewRows && Values(row).Small == _sums[0].Sum && !IsLabelled(row))
            {
                _kept.Add(row.Line);
            }

            yield return Keep(row);
        }

        last.ToList().ForEach(row => _left.Add(row.Line));
        _left.Tell(table.File.Warn, "with a total or another summary of the rest", " If it is data, rename it or move it up.");
        _kept.Tell(table.File.Warn, "that may sum up the others", " If it is a summary, take it out.", deed: "read as data");
    }

    private static int Lead(FileRow row) => row[0].Length > 0 ? 0 : Math.Max(0, Array.FindIndex(row.Cells, cell => cell.Length > 0));

    private static Statistic Of(string cell)
    {
        if (cell is not ([> '9', _, ..] or [.., '%']) || cell.Length > LongestLabel)
        {
            return Statistic.None;
        }

        Span<char> upper = stackalloc char[cell.Length];
        cell.AsSpan().ToUpperInvariant(upper);
        ReadOnlySpan<char> label = upper.TrimEnd(":. ");
        return label switch
        {
            "TOTAL" or "TOTALS" or "SUBTOTAL" or "AGGREGATED" or "GESAMT" or "GESAMTERGEBNIS" or "TOTALE" => Statistic.Total,
            "SUM" or "SUMME" or "SOMME" or "SUMA" or "ALL" or "OVERALL" => Statistic.Sum,
            "MIN" or "MINIMUM" => Statistic.Least,
            "MAX" or "MAXIMUM" => Statistic.Greatest,
            "AVERAGE" or "AVG" or "MEAN" or "MEDIAN" or "COUNT" or "STD" or "STDEV" or "STDDEV" or "STD DEV" or "STD. DEV" or "SD"
                or "STANDARD DEVIATION" or "VARIANCE" or "MITTELWERT" or "DURCHSCHNITT" or "MOYENNE" => Statistic.Other,
            "P50" or "P75" or "P90" or "P95" or "P99" or "P99.9" or "P999" or "25%" or "50%" or "75%" or "90%" or "95%" or "99%" =>
                Statistic.Percentile,
            _ => label.EndsWith(" TOTAL") ? Statistic.Total
                : label.StartsWith("TOTAL ") ? Statistic.Sum
                : label.IndexOf(' ') is var space and > 0 && label[..space] is not ("ALL" or "COUNT")
                    && Of(cell[..space]) is var word and not Statistic.Total ? word
                : label.EndsWith('%') || (label is ['P', var digit, ..] && char.IsAsciiDigit(digit)) ? Statistic.Numbered
                : Statistic.None,
        };
    }

    /// <summary>The row's label, which may stand after its values.</summary>
    private Statistic Label(FileRow row)
    {
        int at = Array.FindIndex(row.Cells, cell => cell is [> '9', ..]);
        string cell = at >= 0 ? row[at] : Lead(row) != column ? row[Lead(row)] : "";
        _lastLabel = cell == _lastLabel.Cell ? _lastLabel : (cell, Of(cell));
        return _lastLabel.Statistic;
    }

    /// <summary>A total, or any label in the place of a time or a number.</summary>
    private bool IsSurelySummary(FileRow row) => Of(row[Lead(row)]) == Statistic.Total || table.Layout.ValueColumns.Contains(Lead(row));

    private FileRow Keep(FileRow row)
    {
        if (Label(row) is not Statistic.None and var label)
        {
            _namesOfJobs.Add(label == Statistic.Numbered ? Statistic.Percentile : label);
            if (IsLabelled(row))
            {
                _kept.Add(row.Line);
            }
        }

        (double small, double large) = Values(row);
        _sums[0].Add(small);
        _sums[1].Add(large);
        _hasBareJob |= row[0].Length == 0;
        return row;
    }

    private (double Small, double Large) Values(FileRow row) => NumberText.Read(row[column], out double value) switch
    {
        Spelled.NoNumber => (double.NaN, double.NaN),
        Spelled.PointOrThousands or Spelled.CommaOrThousands => (value, 1000 * value),
        _ => (value, value),
    };

    /// <summary>Whether these last rows all sum up the rows above them.</summary>
    private bool EndsTable(Queue<FileRow> rows) => _sums[0].Count > 0
        && (rows.All(row => SumsUp(row, _sums[0], Values(row).Small, row != rows.Peek()))
            || rows.All(row => SumsUp(row, _sums[1], Values(row).Large, row != rows.Peek())));

    private bool SumsUp(FileRow row, Sums above, double value, bool underSummary)
    {
        // The value may be rounded to its last digit.
        int mark = row[column].AsSpan().LastIndexOfAny('.', ',');
        double rounding = mark < 0 || row[column].Contains('e') ? 0 : 0.5 * Math.Pow(10, mark + 1 - row[column].Length);
        bool Is(double statistic) => Math.Abs(value - statistic) <= Math.Min(rounding, 1e-3 * value) + (1e-12 * value);
        bool isSum = Is(above.Sum) && above.Sum > above.Greatest, isMean = Is(above.Sum / above.Count);
        bool isBare = key is { } filled ? row[filled].Length == 0 : column > 0 && row[0].Length == 0 && !_hasBareJob;
        Statistic label = Label(row);
        return (_namesOfJobs.Contains(label) || (key is not null && !isBare && !IsLabelled(row)) ? Statistic.None : label) switch
        {
            Statistic.Least => Is(above.Least),
            Statistic.Greatest => Is(above.Greatest),
            Statistic.None or Statistic.Numbered when isBare || (underSummary && key is null) =>
                (underSummary && double.IsNaN(value)) || isSum || isMean
                    || ((underSummary || _left.Count > 0) && (Is(above.Least) || Is(above.Greatest) || Is(above.Count))),
            Statistic.None or Statistic.Numbered => key is null && isSum && above.Count >= (row.Cells.Length == 1 ? FewRows : ManyRows),
            _ => true,
        };
    }

    private sealed class Sums
    {
        public int Count { get; private set; }

        public double Sum { get; private set; }

        public double Least { get; private set; } = double.PositiveInfinity;

        public double Greatest { get; private set; }

        public void Add(double value)
        {
            if (!double.IsNaN(value))
            {
                (Count, Sum, Least, Greatest) = (Count + 1, Sum + value, Math.Min(Least, value), Math.Max(Greatest, value));
            }
        }
    }
}
