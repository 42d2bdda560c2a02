using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Counts of arrivals. An interval that the file lacks, or has no count for, is not here: it is a gap.</summary>
/// <param name="Starts">When each interval starts, in seconds from the first, strictly ascending.</param>
/// <param name="Counts">The arrivals in each.</param>
internal sealed record RateSeries(double[] Starts, double[] Counts)
{
    public static RateSeries Read(InputFile file, string? countColumn, string? timeColumn) => Table.Read(file, 2, table =>
    {
        var times = new TimeColumn(table, timeColumn, countColumn);
        int column = table.Choose(countColumn, table.Columns(ColumnKind.Number).FindAll(other => other != times.Column), "counts");
        var counts = new NumberColumn(table, column, "count");
        var missing = new Tally();
        var lines = new List<int>();
        foreach (FileRow row in table.Rows())
        {
            if (NumberText.IsMissing(row[column]) && lines.Count > 0)
            {
                missing.Add(row.Line);
                continue;
            }

            // The clock starts at the first row, so that one cannot be a gap.
            times.Add(row);
            counts.Add(row);
            lines.Add(row.Line);
        }

        missing.Tell(file.Warnings, file, $"with no count in {table.Describe(column)}");
        double[] starts = times.Finish().ToArray();
        for (int i = 1; i < starts.Length; i++)
        {
            if (starts[i] <= starts[i - 1])
            {
                string fault = starts[i] == starts[i - 1]
                    ? "the same as"
                    : string.Create(CultureInfo.InvariantCulture, $"{starts[i - 1] - starts[i]:G6} s before");
                throw file.Refusal(
                    lines[i],
                    $"the timestamps are out of order: this one is {fault} that of line {lines[i - 1]}. "
                    + "Sort the rows by time, one for each interval.");
            }
        }

        return starts.Length >= 2
            ? new RateSeries(starts, counts.Finish().ToArray())
            : throw file.Refusal("it needs two rows or more, to show how long an interval is.");
    });
}
