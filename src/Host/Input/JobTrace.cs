namespace PsSymbolic.Host;

/// <summary>Jobs as they came.</summary>
/// <param name="Arrivals">When each job arrived, in seconds from the first, ascending.</param>
/// <param name="Sizes">Its size.</param>
internal sealed record JobTrace(ReadOnlyMemory<double> Arrivals, ReadOnlyMemory<double> Sizes)
{
    public static JobTrace Read(InputFile file, string? sizeColumn, string? timeColumn) => Table.Read(file, 2, table =>
    {
        var times = new TimeColumn(table, timeColumn, sizeColumn);
        int column = table.Choose(sizeColumn, table.Columns(ColumnKind.Number).FindAll(other => other != times.Column), "sizes");
        var sizes = new NumberColumn(table, column, "size");
        var missing = new Tally();
        foreach (FileRow row in table.Rows())
        {
            if (NumberText.IsMissing(row[column]))
            {
                missing.Add(row.Line);
                continue;
            }

            times.Add(row);
            sizes.Add(row);
        }

        missing.Tell(file.Warnings, file, $"with no size in {table.Describe(column)}");
        Samples.NoteLatency(table, column);
        Memory<double> arrivals = times.Finish(), values = sizes.Finish();
        if (SortByArrival(arrivals.Span, values.Span))
        {
            file.Notes.Add($"{file.Name}: the rows are not in order of arrival, so they were sorted.");
        }

        return values.Length > 0
            ? new JobTrace(arrivals, values)
            : throw file.Refusal($"{table.Describe(column)} has no sizes. Give another --column.");
    });

    /// <summary>Logs are written as jobs end. Jobs that arrive together keep their order, which FCFS needs.</summary>
    private static bool SortByArrival(Span<double> arrivals, Span<double> sizes)
    {
        int sorted = 1;
        while (sorted < arrivals.Length && arrivals[sorted - 1] <= arrivals[sorted])
        {
            sorted++;
        }

        if (sorted >= arrivals.Length)
        {
            return false;
        }

        var keys = new (double Time, int Row)[arrivals.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = (arrivals[i], i);
        }

        keys.AsSpan().Sort(sizes);
        for (int i = 0; i < keys.Length; i++)
        {
            arrivals[i] = keys[i].Time - keys[0].Time;
        }

        return true;
    }
}
