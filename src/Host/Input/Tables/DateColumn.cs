namespace PsSymbolic.Host;

/// <summary>Gathers dates and times of day as seconds from the first, under every order of day, month and year that fits them.</summary>
internal sealed class DateColumn
{
    private const int Day = (int)TimeSpan.SecondsPerDay, LeapYear = 366 * Day;

    /// <summary>The seconds from the start of year 1 to that of the year that stands for none, and to its 29 February.</summary>
    private const int YearlessStart = 3 * 365 * Day, LeapDay = YearlessStart + (59 * Day);

    private readonly Table _table;
    private readonly int _column, _first, _last;
    private readonly int? _day;
    private readonly bool _compact;
    private readonly List<Reading> _readings;
    private FileRow? _firstRow;

    private DateColumn(Table table, int column, int value, bool compact)
    {
        (_table, _compact) = (table, compact);
        List<FileRow> rows = table.Layout.Data.FindAll(row => Layout.IsValue(row[column]));
        bool All(int at, Func<string, bool> test) => at >= 0 && at != value && rows.Count > 0 && rows.TrueForAll(row => test(row[at]));
        bool IsClock(int at) => All(at, cell => TimeText.Seconds(cell, null) < Day);
        bool IsDay(int at) => All(at, cell => Array.Exists(Enum.GetValues<DateOrder>(), order => Read(cell, order) is { } time
            && time >= Day && time % Day == 0));

        // A date and a time of day may stand side by side.
        (_day, _column) = IsClock(column + 1) && IsDay(column) ? (column, column + 1)
            : IsClock(column) && IsDay(column + 1) && !compact ? (column + 1, column)
            : (IsClock(column) && IsDay(column - 1) ? column - 1 : (int?)null, column);
        (_first, _last) = table.Layout.WordsOfTime(_column, rows);

        // No country writes the month first between points.
        string? ordered = rows.ConvertAll(row => row[_day ?? column]).Find(TimeText.HasOrder);
        DateOrder?[] orders = table.File.DateOrder is not null || ordered is null ? [table.File.DateOrder]
            : ordered.AsSpan(TimeText.OrderedDate(ordered), 3).Contains('.') ? [DateOrder.DayFirst, DateOrder.YearFirst]
            : [DateOrder.MonthFirst, DateOrder.DayFirst, DateOrder.YearFirst];
        _readings = [.. orders.Select(order => new Reading(order, new(table.File)))];
    }

    /// <summary>The dates in a column, or null if it has plain numbers. The column <paramref name="value"/> is no part of them.</summary>
    public static DateColumn? At(Table table, int column, int value)
    {
        List<string> cells = table.Layout.Data.ConvertAll(row => row[column]).FindAll(Layout.IsValue);
        bool compact =
            table.File.SecondsPerUnit is null && cells.Count > 0 && cells.TrueForAll(cell => TimeText.CompactSeconds(cell) is not null);
        return compact || table.Layout.Kinds.ElementAtOrDefault(column) != ColumnKind.Number ? new(table, column, value, compact) : null;
    }

    public bool Covers(int other) => other == _day || (other >= _first && other <= _last);

    public void Add(FileRow row)
    {
        _firstRow ??= row;
        string cell = _first == _last
            ? row[_column]
            : string.Join(' ', Enumerable.Range(_first, _last - _first + 1).Select(word => row[word]));
        for (int i = _readings.Count - 1; i >= 0; i--)
        {
            DateOrder? order = _readings[i].Order;
            if ((_day is { } date ? Read(row[date], order) + TimeText.Seconds(cell, null) : Read(cell, order)) is { } time)
            {
                _readings[i].Add(time);
            }
            else if (_readings.Count > 1)
            {
                _readings.RemoveAt(i);
            }
            else
            {
                cell = _day is null ? cell : $"{row[_day.Value]} {cell}";
                throw _table.File.Refusal(
                    row.Line,
                    $"{_table.Describe(_day ?? _column)} has {Spelling.Quote(cell)}, which is no "
                    + $"time{(TimeText.HasOrder(cell) ? " in the order of day and month in use" : "")}. Write it as 2024-01-31 13:45:00.");
            }
        }
    }

    public Memory<double> Finish()
    {
        // Days that are taken for years put a year between two rows.
        List<Reading> likely = _readings.FindAll(reading => !reading.Leaps) is { Count: > 0 } smooth ? smooth : _readings;
        Reading chosen = likely[0];
        string example = Spelling.Quote(_firstRow?[_day ?? _column]);
        if (likely.Exists(other => !other.Seconds.All.Span.SequenceEqual(chosen.Seconds.All.Span)))
        {
            throw _table.File.Refusal(
                _firstRow!.Line,
                $"the parts of dates such as {example} may have several orders. "
                + $"Give {string.Join(" or ", likely.Select(reading => $"--date-order {reading.Option}"))}.");
        }

        if (likely.Count < _readings.Count)
        {
            _table.File.Note($"dates such as {example} are read as {chosen.Option}. If they are not, give --date-order.");
        }

        if (chosen.Latest < Day)
        {
            Unwrap(chosen.Seconds.All.Span, Day, "date", "midnight");
        }
        else if (chosen.Earliest >= YearlessStart && chosen.Latest < YearlessStart + LeapYear)
        {
            Unwrap(chosen.Seconds.All.Span, LeapYear, "year", "New Year");
            RequireKnownFebruary(chosen);
        }

        return chosen.Seconds.All;
    }

    private decimal? Read(string cell, DateOrder? order) => _compact ? TimeText.CompactSeconds(cell) : TimeText.Seconds(cell, order);

    /// <summary>Times without a date, or dates without a year, have a period. Each is put nearest to the one before it.</summary>
    private void Unwrap(Span<double> times, double period, string lacking, string turn)
    {
        double back = 0, forth = 0;
        bool turned = false, ascends = Trend.Of(times).Falls == 0;
        for (int i = 1; i < times.Length && !ascends; i++)
        {
            double turns = Math.Round((times[i - 1] - times[i]) / period);
            times[i] = turns == 0 ? times[i] : Math.Round(times[i] + (turns * period), 9);
            (back, forth) = (Math.Max(back, times[i - 1] - times[i]), Math.Max(forth, times[i] - times[i - 1]));
            turned |= turns != 0;
        }

        if (turned && Math.Min(back, forth) > period / 24)
        {
            throw _table.File.Refusal(
                $"its times have no {lacking} and are in no order, so {turn} may fall anywhere. Add the {lacking}, or sort them.");
        }

        if (turned)
        {
            _table.File.Note($"its times have no {lacking}, and are read as running across {turn}.");
        }
    }

    private void RequireKnownFebruary(Reading reading)
    {
        bool before = false, on = false, after = false;
        foreach (double time in reading.Seconds.All.Span)
        {
            double days = ((double)reading.Origin + time - LeapDay) / Day;
            (before, on, after) = (before || days is < 0 and > -60, on || days is >= 0 and < 1, after || days is >= 1 and < 60);
        }

        if (before && after && !on)
        {
            throw _table.File.Refusal("its dates have no year and pass the end of February, whose length they do not show. Add the year.");
        }
    }

    /// <summary>The column under one order.</summary>
    private sealed record Reading(DateOrder? Order, Values Seconds)
    {
        private const int LongStep = 300 * Day;
        private decimal _previous;

        public decimal Origin { get; private set; }

        public decimal Earliest { get; private set; } = decimal.MaxValue;

        public decimal Latest { get; private set; }

        public bool Leaps { get; private set; }

        public string Option => Order == DateOrder.MonthFirst ? "mdy" : Order == DateOrder.DayFirst ? "dmy" : "ymd";

        public void Add(decimal time)
        {
            (Origin, _previous) = Seconds.Count == 0 ? (time, time) : (Origin, _previous);
            Leaps |= Order is not null && Math.Abs(time - _previous) > LongStep;
            (Earliest, Latest, _previous) = (Math.Min(Earliest, time), Math.Max(Latest, time), time);
            Seconds.Add((double)(time - Origin));
        }
    }
}
