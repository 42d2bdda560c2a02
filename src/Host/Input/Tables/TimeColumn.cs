using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Gathers a column of dates, epoch times or plain numbers as seconds from its first row.</summary>
internal sealed class TimeColumn
{
    private readonly Table table;
    private readonly NumberColumn? numbers;
    private readonly Reading monthFirst;
    private readonly Reading dayFirst;
    private readonly bool compact;
    private readonly bool hasClockBeside;
    private FileRow? doubtful;

    /// <summary>Takes the column that <paramref name="wanted"/> names, or else the one that looks like times.</summary>
    public TimeColumn(Table table, string? wanted, string? valueColumn)
    {
        (this.table, monthFirst, dayFirst) = (table, new(table.File), new(table.File));
        List<int> dated = table.Columns(ColumnKind.Time);
        Column = wanted is not null ? table.Find(wanted, "--time-column") : dated.Count > 0 ? dated[0] : ChooseNumeric(table, valueColumn);
        List<FileRow> head =
            table.Layout.Head.FindAll(row => row.Line >= table.Layout.FirstLine && !row.IsComment && Layout.IsValue(row[Column]));
        compact =
            table.File.SecondsPerUnit is null && head.Count > 0 && head.TrueForAll(row => TimeText.CompactTicks(row[Column]) is not null);
        numbers = dated.Contains(Column) || compact ? null : new NumberColumn(table, Column, "time") { AllowsNegative = true };
        hasClockBeside = numbers is null && dated.Contains(Column + 1)
            && head.TrueForAll(row => TimeText.Ticks(row[Column + 1], dayFirst: false) < TimeSpan.TicksPerDay);
        (monthFirst.Holds, dayFirst.Holds) = (table.File.DayFirst != true, table.File.DayFirst != false);
    }

    public int Column { get; }

    public void Add(FileRow row)
    {
        if (numbers is not null)
        {
            numbers.Add(row);
            return;
        }

        string cell = row[Column];
        long? clock = hasClockBeside ? TimeText.Ticks(row[Column + 1], dayFirst: false) : 0;
        bool hasOrder = !compact && TimeText.HasOrder(cell);

        // No country writes the month first between points.
        bool dotted = hasOrder && table.File.DayFirst is null && cell.AsSpan(0, 3).Contains('.');
        long? first = clock + (compact ? TimeText.CompactTicks(cell) : dotted ? null : TimeText.Ticks(cell, dayFirst: false));
        long? second = hasOrder ? clock + TimeText.Ticks(cell, dayFirst: true) : first;
        doubtful ??= first != second ? row : null;
        if (!(monthFirst.Add(first) | dayFirst.Add(second)))
        {
            throw table.File.Refusal(
                row.Line,
                $"{table.Describe(Column)} has {Spelling.Quote(cell)}, which is no "
                + $"time{(hasOrder ? " in the order of day and month in use" : "")}. "
                + "Write it as 2024-01-31 13:45:00.");
        }
    }

    public Memory<double> Finish()
    {
        if (numbers is not null)
        {
            return FromNumbers(numbers.Finish());
        }

        if (monthFirst.Holds && dayFirst.Holds && !monthFirst.Seconds.All.Span.SequenceEqual(dayFirst.Seconds.All.Span))
        {
            throw table.File.Refusal(
                doubtful!.Line,
                $"in {Spelling.Quote(doubtful[Column])}, the day or the month may come first. Give --date-order dmy or --date-order mdy.");
        }

        return (monthFirst.Holds ? monthFirst : dayFirst).Seconds.All;
    }

    /// <summary>The column with a name for time; without one, the first of two.</summary>
    private static int ChooseNumeric(Table table, string? valueColumn)
    {
        List<int> numeric = table.Columns(ColumnKind.Number);
        numeric.Remove(valueColumn is null ? -1 : table.Find(valueColumn, "--column"));
        int named = numeric.FindIndex(column => IsNamedForTime(table.NameOf(column)));
        return named >= 0 || (numeric.Count > 0 && table.Columns(ColumnKind.Number).Count <= 2)
            ? numeric[Math.Max(named, 0)]
            : throw table.File.Refusal("no column shows that it holds the times. Give --time-column with its name or number.");
    }

    private static bool IsNamedForTime(string name)
    {
        string key = Table.Key(name);
        string[] starts =
            ["TIME", "DATE", "EPOCH", "START", "WHEN", "ARRIV"], others = ["TIMETAKEN", "ARRIVALS", "ARRIVALRATE", "ARRIVALCOUNT"];
        bool StartsIt(string start) => key.StartsWith(start, StringComparison.Ordinal);
        return key is "T" or "TS" || (Array.Exists(starts, StartsIt) && !Array.Exists(others, StartsIt));
    }

    /// <summary>The unit at the end of a name such as time_ms, Time (min) or hour.</summary>
    private static (string Name, double Seconds)? UnitInName(string name) =>
        name.TrimEnd(')', ']').Split(' ', '_', '(', '[', '/')[^1].ToUpperInvariant() switch
        {
            "NS" => ("nanoseconds", 1e-9),
            "US" => ("microseconds", 1e-6),
            "MS" or "MILLIS" or "MILLISECONDS" => ("milliseconds", 1e-3),
            "MIN" or "MINUTE" or "MINUTES" => ("minutes", 60),
            "H" or "HOUR" or "HOURS" => ("hours", 3600),
            "DAY" or "DAYS" => ("days", TimeSpan.SecondsPerDay),
            _ => null,
        };

    private Memory<double> FromNumbers(Memory<double> times)
    {
        Span<double> span = times.Span;
        double origin = span.IsEmpty ? 0 : span[0];
        double unit = table.File.SecondsPerUnit ?? GuessUnit(origin, span.IsEmpty ? 0 : span[^1]);
        for (int i = 0; i < span.Length; i++)
        {
            double seconds = unit < 1 ? (span[i] - origin) / Math.Round(1 / unit) : (span[i] - origin) * unit;

            // A spreadsheet's days hold whole milliseconds only to round-off.
            span[i] = !double.IsFinite(seconds) ? throw table.File.Refusal("its times are too far apart to subtract.")
                : unit == TimeSpan.SecondsPerDay ? Math.Round(seconds, 3)
                : seconds;
        }

        return times;
    }

    /// <summary>Epoch times of the years 1985 to 2100 show their unit by their size.</summary>
    private double GuessUnit(double first, double last)
    {
        string[] names = ["seconds", "milliseconds", "microseconds", "nanoseconds"];
        for (int i = 0; i < names.Length; i++)
        {
            double unit = Math.Pow(1000, -i);
            if (first * unit is > 4.7e8 and < 4.1e9 && Math.Abs(last - first) < first / 2)
            {
                table.File.Notes.Add(
                    $"{table.File.Name}: {table.Describe(Column)} is read as {names[i]} since 1970. If it is not, give --time-unit.");
                return unit;
            }
        }

        if (UnitInName(table.NameOf(Column)) is var (name, seconds))
        {
            table.File.Notes.Add($"{table.File.Name}: {table.Describe(Column)} is read as {name}. If it is not, give --time-unit.");
            return seconds;
        }

        if (first is > 31_000 and < 73_000 && Math.Abs(last - first) < 1000)
        {
            throw table.File.Refusal(string.Create(
                CultureInfo.InvariantCulture,
                $"the time {first} may be a spreadsheet's count of days. Give --time-unit d if it is, or --time-unit s for seconds."));
        }

        table.File.Notes.Add($"{table.File.Name}: {table.Describe(Column)} is read as seconds. If it is not, give --time-unit.");
        return 1;
    }

    /// <summary>The column under one order of day and month, for as long as every cell is a date in it.</summary>
    private sealed class Reading(InputFile file)
    {
        private long? origin;

        public bool Holds { get; set; }

        public Values Seconds { get; } = new(file);

        public bool Add(long? ticks)
        {
            Holds &= ticks is not null;
            if (Holds)
            {
                origin ??= ticks;
                Seconds.Add((ticks!.Value - origin!.Value) / (double)TimeSpan.TicksPerSecond);
            }

            return Holds;
        }
    }
}
