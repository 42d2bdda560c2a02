using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>What the values of a traffic file are.</summary>
internal enum ArrivalValues
{
    Counts,
    Rates,
    Cumulative,
}

/// <summary>Traffic as a file has it.</summary>
/// <param name="Starts">The time of each row, in seconds from the first, strictly ascending.</param>
/// <param name="Values">Its value.</param>
/// <param name="Rate">The arrival rate that they make.</param>
internal sealed record RateSeries(double[] Starts, double[] Values, RateFunction Rate)
{
    /// <summary>Counts do not rise through so many rows by chance.</summary>
    private const int LongRise = 6;

    /// <summary>Reads the values as <paramref name="given"/> says, or else as their name does.</summary>
    public static RateSeries Read(InputFile file, string? valueColumn, string? timeColumn, ArrivalValues? given = null) =>
        Table.Read(file, 2, table =>
        {
            var times = new TimeColumn(table, timeColumn, valueColumn);
            int column = table.Choose(valueColumn, table.Columns(ColumnKind.Number).FindAll(other => !times.Covers(other)), "counts");
            var numbers = new NumberColumn(table, column, "count");
            var missing = new Tally();
            var lines = new List<int>();
            foreach (FileRow row in table.Rows(column, times.Column))
            {
                if (NumberText.IsMissing(row[column]))
                {
                    missing.Add(row.Line);
                    if (!Layout.IsValue(row[times.Column]))
                    {
                        continue;
                    }

                    numbers.Add(double.NaN);
                }
                else
                {
                    numbers.Add(row);
                }

                times.Add(row);
                lines.Add(row.Line);
            }

            missing.Tell(file.Warn, $"with no count in {table.Describe(column)}", " Such a gap is filled from its neighbours.", "found");
            double[] starts = times.Finish().ToArray(), values = numbers.Finish().ToArray();
            Sort(file, starts, values, [.. lines]);
            double[] known = Array.FindAll(values, double.IsFinite);
            if (given is null && AreScattered(starts))
            {
                throw file.Refusal(
                    "its times are scattered, as those of single jobs are. Replay such a log with simulate --trace. "
                    + "If each row does start an interval, give --arrival-values.");
            }

            return known.Length >= 2
                ? Make(table, column, starts, values, given ?? Recognise(table, column, known))
                : throw file.Refusal("it needs two rows or more with a count, to show how long an interval is.");
        });

    /// <summary>Sorts rows that run from the newest, or that make even steps once sorted, as misread times would not.</summary>
    private static void Sort(InputFile file, double[] starts, double[] values, int[] lines)
    {
        Trend trend = Trend.Of(starts);
        double[] sorted = [.. starts];
        Array.Sort(sorted);
        bool IsEven(int row) => row < 2 || Math.Abs(((sorted[row] - sorted[row - 1]) / (sorted[1] - sorted[0])) - 1) < 0.1;
        if (trend.Falls > 0 && (trend.Rises == 0 || Enumerable.Range(0, sorted.Length).All(IsEven)))
        {
            file.Note($"the rows {(trend.Rises == 0 ? "run from the newest" : "are out of order")}, so they were sorted by time.");
            Array.Sort([.. starts], lines);
            Array.Sort(starts, values);
        }

        for (int i = 0; i < starts.Length; i++)
        {
            starts[i] -= sorted[0];
            if (i > 0 && starts[i] <= starts[i - 1])
            {
                string fault = starts[i] == starts[i - 1] ? "the same as" : $"{NumberText.Show(starts[i - 1] - starts[i])} s before";
                throw file.Refusal(
                    lines[i],
                    $"the timestamps are out of order: this one is {fault} that of line {lines[i - 1]}. "
                    + "Sort the rows by time, one for each interval.");
            }
        }
    }

    /// <summary>Intervals have a usual length. A step may be longer, where rows are missing, but seldom much shorter.</summary>
    private static bool AreScattered(double[] starts)
    {
        double[] steps = [.. starts.Skip(1).Zip(starts, (next, start) => next - start).Order()];
        double Step(double share) => steps[(int)(share * steps.Length)];
        return steps.Length >= 20 && 1.5 * Step(0.25) < Step(0.5) && 1.5 * Step(0.5) < Step(0.75) && 4 * steps[0] < Step(0.5);
    }

    /// <summary>A name is believed. Values that only rise may be a counter or growing traffic, and only the user knows which.</summary>
    private static ArrivalValues Recognise(Table table, int column, double[] values)
    {
        ColumnName name = table.Meaning(column);
        if (name.RatePeriod is not null || name.IsCumulative)
        {
            return name.RatePeriod is not null ? ArrivalValues.Rates : ArrivalValues.Cumulative;
        }

        // A counter falls only when it starts again, which is seldom and takes it far down.
        Trend trend = Trend.Of(values);
        bool rises = trend.Rises > 0 && trend.Rises >= (name.IsTotal ? 3 : LongRise) * trend.Falls
            && (name.IsTotal || 2 * trend.Rises >= values.Length - 1 || values[0] > 10 * Math.Abs(values[^1] - values[0]))
            && Enumerable.Range(1, values.Length - 1).All(row => values[row] >= values[row - 1] || 2 * values[row] < values[row - 1]);
        bool isLong = values.Length >= LongRise || (values.Length > 3 && values[0] > 5 * (values[^1] - values[0]));
        if (rises && name.IsTotal && (isLong || table.NameOf(column).Contains("_total", StringComparison.Ordinal)))
        {
            return ArrivalValues.Cumulative;
        }

        string doubt = $"{table.Describe(column)} only rises, as a counter of all arrivals so far does.";
        if (rises && (isLong || name.IsTotal))
        {
            throw table.File.Refusal(
                $"{doubt} Give --arrival-values cumulative if it is one, or --arrival-values counts or rates if the traffic grows.");
        }

        if (rises && values.Length > 2)
        {
            table.File.Warn($"{doubt} If it is one, give --arrival-values cumulative.");
        }
        else if (Array.Exists(values, value => value != Math.Floor(value)))
        {
            table.File.Warn($"{table.Describe(column)} has counts that are not whole. If they are rates, give --arrival-values rates.");
        }

        return ArrivalValues.Counts;
    }

    private static RateSeries Make(Table table, int column, double[] starts, double[] values, ArrivalValues kind)
    {
        int rows = Array.FindLastIndex(values, double.IsFinite) + 1;
        (starts, values) = (starts[..rows], values[..rows]);
        double period = table.Meaning(column).RatePeriod ?? 1;
        if (kind != ArrivalValues.Cumulative)
        {
            Fill(values);
        }

        (RateFunction rate, string reading) = kind switch
        {
            ArrivalValues.Counts => (RateFunction.FromCounts(starts, values), "the arrivals in each interval"),
            ArrivalValues.Rates => (
                MeasuredRates.FromRates(starts, Array.ConvertAll(values, value => value / period)),
                $"arrivals per {(period == 1 ? "second" : $"{NumberText.Show(period)} s")}"),
            _ => (FromCounter(table, column, starts, values), "a counter of all arrivals so far"),
        };
        double mean = rate.Integral(0, rate.KnownUntil, table.File.Cancellation).Value / rate.KnownUntil;
        table.File.Note(
            $"{table.Describe(column)} is read as {reading}: the mean rate is {NumberText.Show(mean)} a second, "
            + $"over {NumberText.Show(rate.KnownUntil, 9)} s. If it holds something else, give --arrival-values.");
        return new RateSeries(starts, values, rate);
    }

    /// <summary>Gives each unknown value the mean of the known ones on its two sides. The last is known.</summary>
    private static void Fill(double[] values)
    {
        for (int row = 0, unknown = 0; row < values.Length; row++)
        {
            if (double.IsFinite(values[row]))
            {
                values.AsSpan(unknown..row).Fill(unknown == 0 ? values[row] : (values[unknown - 1] / 2) + (values[row] / 2));
                unknown = row + 1;
            }
        }
    }

    private static RateFunction FromCounter(Table table, int column, double[] starts, double[] values)
    {
        double[] readings = Array.FindAll(values, double.IsFinite);
        if (Trend.Of(readings).Falls is var falls and > 0)
        {
            table.File.Warn(4 * falls <= readings.Length || falls == 1
                ? $"{table.Describe(column)} falls {(falls == 1 ? "once" : $"{falls} times")}, which is read as the counter's restart at 0."
                : throw table.File.Refusal(
                    $"{table.Describe(column)} falls {falls} times, so it is no counter. Give --arrival-values counts or rates."));
        }

        return MeasuredRates.FromCounter(starts, values);
    }
}
