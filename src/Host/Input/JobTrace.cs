namespace PsSymbolic.Host;

/// <summary>Jobs as they came.</summary>
/// <param name="Arrivals">When each job arrived, in seconds from the first, ascending.</param>
/// <param name="Sizes">Its size.</param>
internal sealed record JobTrace(ReadOnlyMemory<double> Arrivals, ReadOnlyMemory<double> Sizes)
{
    /// <summary>Fewer rows may be in any order by chance.</summary>
    private const int FewRows = 6;

    /// <summary>A log is written as jobs end. It goes back by less than this many seconds, and a change of the clock by more.</summary>
    private const double LongJob = 1800;

    /// <summary>Reads the jobs. With <paramref name="areGaps"/>, or a name that says so, each time is from the job before.</summary>
    public static JobTrace Read(InputFile file, string? sizeColumn, string? timeColumn, bool areGaps = false) =>
        Table.Read(file, 2, table => Read(table, sizeColumn, timeColumn, areGaps));

    private static JobTrace Read(Table table, string? sizeColumn, string? timeColumn, bool areGaps)
    {
        if (table.Layout.Width < 2)
        {
            throw table.File.Refusal("it has one column, but a trace needs two: each job's time or gap, and its size.");
        }

        var times = new TimeColumn(table, timeColumn, sizeColumn, areGaps);
        var sizes = new SizeColumn(table, sizeColumn, times);

        // A job with no size is left out, but the gap before it still passes.
        var unsized = new Queue<int>();
        int count = 0;
        foreach (FileRow row in table.Rows(sizes.Column, times.Column))
        {
            if (!sizes.Lacks(row))
            {
                sizes.Add(row);
            }
            else if (Layout.IsValue(row[times.Column]))
            {
                unsized.Enqueue(count);
            }
            else
            {
                continue;
            }

            times.Add(row);
            count++;
        }

        Memory<double> values = sizes.Finish(), arrivals = times.Finish();
        if (Trend.Of(values.Span) is { Falls: 0, Rises: >= FewRows } && values.Span[^1] is 1 or 100 && table.Layout.Header is null)
        {
            throw table.File.Refusal($"{table.Describe(sizes.Column)} rises to {values.Span[^1]}, as in a table for --service-cdf.");
        }

        bool rises = Trend.Of(arrivals.Span) is { Rises: > 0, Falls: 0 };
        bool isNamed = times.Name.IsGap || (times.Name.IsDifference && !times.IsCalendar && !rises);
        if (areGaps || isNamed)
        {
            AddUp(table, times, arrivals.Span);
        }

        arrivals = Without(arrivals, unsized);
        Sort(table, times, arrivals.Span, values.Span);
        double start = arrivals.Span[0];
        foreach (ref double arrival in arrivals.Span)
        {
            arrival -= start;
        }

        return new JobTrace(arrivals, values);
    }

    /// <summary>Turns gaps into times, with Kahan's sum so that round-off does not build up.</summary>
    private static void AddUp(Table table, TimeColumn times, Span<double> gaps)
    {
        string column = table.Describe(times.Column);
        table.File.Note($"{column} is read as the gap before each arrival.");
        double sum = 0, lost = 0;
        for (int job = 0; job < gaps.Length; job++)
        {
            double gap = gaps[job] + times.Origin, term = job == 0 ? 0 : gap - lost, next = sum + term;
            if (gap < 0 || times.IsCalendar || !double.IsFinite(next))
            {
                string fault = times.IsCalendar ? "holds times since 1970" : $"has {NumberText.Show(gap)} s for job {job + 1}";
                throw table.File.Refusal($"{column} {fault}, and cannot hold the gaps between arrivals.");
            }

            (lost, sum, gaps[job]) = (next - sum - term, next, next);
        }
    }

    private static Memory<double> Without(Memory<double> times, Queue<int> places)
    {
        Span<double> span = times.Span;
        int kept = 0;
        for (int i = 0; i < span.Length; i++)
        {
            if (places.TryPeek(out int place) && place == i)
            {
                places.Dequeue();
            }
            else
            {
                span[kept++] = span[i];
            }
        }

        return times[..kept];
    }

    /// <summary>Sorting would hide a misread, so it tells how far the rows were out of order. Ties keep their order, for FCFS.</summary>
    private static void Sort(Table table, TimeColumn times, Span<double> arrivals, Span<double> sizes)
    {
        Trend trend = Trend.Of(arrivals);
        if (trend.Falls == 0)
        {
            return;
        }

        if (!times.IsCalendar && !times.Name.IsMoment && arrivals.Length >= FewRows && trend.IsMixed
            && Trend.Of(arrivals, arrivals.Length / 2).IsMixed)
        {
            throw table.File.Refusal(
                $"{table.Describe(times.Column)} goes up and down, as no clock does. If it holds the gaps between arrivals, give --gaps. "
                + "If it holds their times, sort the rows.");
        }

        var keys = new (double Time, int Row)[arrivals.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = (arrivals[i], trend.Rises == 0 ? -i : i);
        }

        keys.AsSpan().Sort(sizes);
        for (int i = 0; i < keys.Length; i++)
        {
            arrivals[i] = keys[i].Time;
        }

        string sorted = $"the rows were sorted by arrival, since the time goes back by up to {NumberText.Show(trend.DeepestFall)} s";
        if (trend.Rises == 0 && (times.IsCalendar || arrivals.Length >= FewRows))
        {
            table.File.Note("the newest row comes first, so the rows were sorted.");
        }
        else if (trend.DeepestFall < Math.Min(LongJob, (arrivals[^1] - arrivals[0]) / 10))
        {
            table.File.Note($"{sorted}.");
        }
        else
        {
            string cause = times.IsCalendar ? "Check that they come from one clock." : "If these are gaps between arrivals, give --gaps.";
            table.File.Warn($"{sorted} of {NumberText.Show(arrivals[^1] - arrivals[0])} s in all. {cause}");
        }
    }
}
