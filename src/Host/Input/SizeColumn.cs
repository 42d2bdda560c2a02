namespace PsSymbolic.Host;

/// <summary>Gathers job sizes from a table, and looks for signs that they are something else.</summary>
internal sealed class SizeColumn
{
    private readonly Table _table;
    private readonly NumberColumn _numbers;
    private readonly bool _wasChosen;
    private readonly Tally _missing = new();

    /// <summary>Takes the column that <paramref name="wanted"/> names, or else the only one that is no part of the times.</summary>
    public SizeColumn(Table table, string? wanted, TimeColumn? times = null)
    {
        List<int> numeric = table.Columns(ColumnKind.Number);
        if (numeric.FindIndex(column => table.Meaning(column).IsBucket) is var buckets and >= 0
            && numeric.Exists(column => table.Meaning(column) is { IsFrequency: true } or { IsValue: true } or { IsShare: true }))
        {
            throw table.File.Refusal(
                $"it is a histogram: {table.Describe(numeric[buckets])} has its buckets, and a row is no single job. {OtherFormats.AsCdf}");
        }

        bool IsFree(int column) => times?.Covers(column) != true;
        List<int> free = numeric.FindAll(IsFree);
        bool IsDuration(int column) => IsFree(column) && !table.Meaning(column).IsMoment;
        Column = table.Choose(wanted, free.Count > 0 ? free : table.Durations().FindAll(IsDuration), "sizes");
        (_table, _wasChosen, _numbers) = (table, wanted is not null, new NumberColumn(table, Column, "size") { AllowsDuration = true });
    }

    public int Column { get; }

    /// <summary>Whether the row has no size, which is then told of.</summary>
    public bool Lacks(FileRow row)
    {
        bool lacks = NumberText.IsMissing(row[Column]);
        if (lacks)
        {
            _missing.Add(row.Line);
        }

        return lacks;
    }

    public void Add(FileRow row) => _numbers.Add(row);

    public Memory<double> Finish()
    {
        (InputFile file, string column, ColumnName name) = (_table.File, _table.Describe(Column), _table.Meaning(Column));
        Memory<double> sizes = _numbers.Count > 0
            ? _numbers.Finish()
            : throw file.Refusal($"{column} has no sizes. Give another --column.");
        _missing.Tell(file.Warn, $"with no value in {column}");
        bool isDated = !name.IsSize && AreDates(sizes.Span);
        if (isDated || name.IsEnd)
        {
            string cause = $"{column} seems to hold {(isDated ? "times since 1970" : "end times")}, and no sizes. "
                + "A job's duration is its end less its start.";
            bool isSure = isDated && (name.IsMoment || name.IsTime);
            file.Warn(_wasChosen && !isSure ? cause : throw file.Refusal(isSure ? cause : $"{cause} If they are sizes, give --column."));
        }

        if (_table.Durations().Contains(Column) || file.DurationColumns.Contains(Column))
        {
            file.Note($"{column} is read as durations, in seconds.");
        }

        // A measured latency holds the wait for other jobs, which the model would add a second time.
        if (name.IsLatency)
        {
            file.Note($"{column} looks like measured latency. It is a job's size only if it was measured on an idle server.");
        }

        if (name.IsStatistic || _table.NameOf(Column) is [>= '0' and <= '9', .., '%'])
        {
            file.Warn($"{column} seems to sum up many jobs in each row. Single jobs vary more, and so take longer than this answer.");
        }

        return sizes;
    }

    /// <summary>Numbers within months of each other, from 2008 to 2036, in some unit. That leaves out 1e9, 2^30 and 2^31.</summary>
    private static bool AreDates(ReadOnlySpan<double> sizes)
    {
        (double least, double most) = (double.PositiveInfinity, 0);
        foreach (double size in sizes)
        {
            (least, most) = (Math.Min(least, size), Math.Max(most, size));
        }

        return most > least && most < 1.01 * least && TimeUnit.OfEpoch(least) is { } unit
            && (least * unit.Seconds is > 1.2e9 and < 2.1e9 || unit.Seconds == 1e-7);
    }
}
