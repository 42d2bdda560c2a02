namespace PsSymbolic.Host;

/// <summary>Gathers a column of dates, epoch times or plain numbers as seconds.</summary>
internal sealed class TimeColumn
{
    /// <summary>No clock that counts seconds shows more.</summary>
    private const double MostSeconds = 1e11;

    private readonly Table _table;
    private readonly bool _mayBeGaps;
    private readonly NumberColumn? _numbers;
    private readonly DateColumn? _dates;

    /// <summary>Takes the column that <paramref name="wanted"/> names, or else the one that looks like times.</summary>
    /// <param name="table">The table.</param>
    /// <param name="wanted">The user's choice.</param>
    /// <param name="valueColumn">The user's choice for the other column.</param>
    /// <param name="areGaps">Whether the user said that these are the gaps between arrivals; null if they cannot be.</param>
    public TimeColumn(Table table, string? wanted, string? valueColumn, bool? areGaps = null)
    {
        int value = valueColumn is null ? -1 : table.Find(valueColumn, "--column");
        (_table, Column) = (table, wanted is null ? Choose(table, value, areGaps) : table.Find(wanted, "--time-column"));
        _mayBeGaps = areGaps == true || (areGaps == false && (Name.IsGap || Name.IsDifference));
        _dates = areGaps == true || Name.IsGap ? null : DateColumn.At(table, Column, value);
        _numbers = _dates is null ? new NumberColumn(table, Column, "time") { IsClock = true, AllowsDuration = true } : null;
    }

    public int Column { get; }

    public ColumnName Name => _table.Meaning(Column);

    /// <summary>Whether the finished column has dates or counts from an epoch, and so cannot hold gaps.</summary>
    public bool IsCalendar { get; private set; }

    /// <summary>The seconds that were subtracted from every number of the finished column.</summary>
    public double Origin { get; private set; }

    /// <summary>Whether a column is a part of the time, as the 31 of Jan 31 13:45 is.</summary>
    public bool Covers(int column) => column == Column || _dates?.Covers(column) == true;

    /// <summary>Takes the row's time. No job comes before the first, so its gap may be missing.</summary>
    public void Add(FileRow row)
    {
        if (_numbers is { Count: 0 } && _mayBeGaps && NumberText.IsMissing(row[Column]))
        {
            _numbers.Add(0);
            return;
        }

        _numbers?.Add(row);
        _dates?.Add(row);
    }

    /// <summary>The times, from an origin near the first.</summary>
    public Memory<double> Finish()
    {
        if (_numbers is null)
        {
            IsCalendar = true;
            return _dates!.Finish();
        }

        Memory<double> times = _numbers.Finish();
        double unit = times.IsEmpty ? 1 : Unit(_numbers.Origin + times.Span[0], Math.Abs(times.Span[^1] - times.Span[0]));
        double ToSeconds(double time) => unit < 1 ? time / Math.Round(1 / unit) : time * unit;
        Origin = ToSeconds(_numbers.Origin);
        foreach (ref double time in times.Span)
        {
            // A spreadsheet's days hold whole milliseconds only to round-off.
            time = unit == TimeSpan.SecondsPerDay ? Math.Round(ToSeconds(time), 3) : ToSeconds(time);
            time = Math.Abs(time) < 1e300 ? time : throw _table.File.Refusal("its times are too far apart to subtract.");
        }

        return times;
    }

    /// <summary>The first column of dates, or the one with a name for time; without one, the first of two.</summary>
    private static int Choose(Table table, int value, bool? areGaps)
    {
        List<int> dated = table.Columns(ColumnKind.Time), numeric = table.Columns(ColumnKind.Number);
        bool isPair = numeric.Count <= 2;
        dated.Remove(value);
        numeric.Remove(value);
        List<int> clocks = [.. dated, .. numeric.FindAll(column => table.Meaning(column).IsTime)];
        List<int> gaps = areGaps is null
            ? []
            : numeric.FindAll(column => table.Meaning(column) is { IsGap: true } or { IsDifference: true });

        // Times in an unknown spelling are refused as such, and no other column is taken in their place.
        bool HasDigits(int column) => table.Layout.Data.TrueForAll(row => row[column].AsSpan().ContainsAnyInRange('0', '9'));
        List<int> unknown = table.Columns(ColumnKind.Text).FindAll(column =>
            HasDigits(column) && (table.Layout.ValueColumns.Count < 2 || table.Meaning(column).IsTime));
        List<int> likely = [.. areGaps == true ? gaps : [], .. clocks, .. gaps, .. unknown, .. isPair ? numeric : []];
        return likely.Count > 0
            ? likely[0]
            : throw table.File.Refusal("no column shows that it holds the times. Give --time-column with its name or number.");
    }

    /// <summary>The seconds in one unit of the numbers.</summary>
    private double Unit(double first, double range)
    {
        (InputFile file, string column) = (_table.File, _table.Describe(Column));
        TimeUnit? epoch = range < first / 2 ? TimeUnit.OfEpoch(first) : null, named = Name.Unit;
        IsCalendar = epoch is not null;
        if (file.DurationColumns.Contains(Column) || _table.Durations().Contains(Column))
        {
            file.Note($"{column} holds durations, which have their own unit.");
            return 1;
        }

        if (file.SecondsPerUnit is { } given)
        {
            return given;
        }

        // A clock that counts from a machine's start can be as large as an epoch's.
        string? doubt = (epoch, named) switch
        {
            ({ } one, { Seconds: < 1 } other) when one.Seconds != other.Seconds => $"be in {other.Name}, or be {one.Name}",
            (null, null) when first > MostSeconds => "be in any unit, since it is too large for seconds and is no date",
            (null, null) when first is > 31_000 and < 73_000 && range < 1000 => "be a spreadsheet's count of days (d), or seconds (s)",
            _ => null,
        };
        TimeUnit unit = doubt is null
            ? epoch ?? named ?? TimeUnit.Second
            : throw file.Refusal($"the time {NumberText.Show(first, 15)} in {column} may {doubt}. Give --time-unit.");
        file.Note($"{column} is read as {unit.Name}. If it is not, give --time-unit.");
        return unit.Seconds;
    }
}
