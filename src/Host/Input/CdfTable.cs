namespace PsSymbolic.Host;

/// <summary>A table of sizes and cumulative shares.</summary>
/// <param name="Sizes">The sizes, ascending. A repeated one is an atom.</param>
/// <param name="Shares">The share of jobs up to each size, ascending to 1.</param>
/// <param name="StatedMean">The mean that stood alone above the table, if one did.</param>
internal sealed record CdfTable(double[] Sizes, double[] Shares, double? StatedMean)
{
    /// <summary>How far the last share may be from the whole, as rounding leaves it.</summary>
    private const double Rounding = 1.001e-3;

    public static CdfTable Read(InputFile file) => Table.Read(file, 2, table =>
    {
        (int sizeColumn, int shareColumn) = ChooseColumns(table);
        var sizes = new NumberColumn(table, sizeColumn, "size");
        var shares = new NumberColumn(table, shareColumn, "share") { AllowsPercent = true };
        var lines = new List<int>();
        FileRow? mean = table.Layout.Titles.FindLast(IsLoneNumber);
        table.Layout.Titles.RemoveAll(row => row == mean);
        foreach (FileRow row in table.Rows(sizeColumn, shareColumn))
        {
            if (lines.Count == 0 && mean is null && table.Layout.Header is null && IsLoneNumber(row))
            {
                mean = row;
                continue;
            }

            sizes.Add(row);
            shares.Add(row);
            lines.Add(row.Line);
        }

        var result = new CdfTable(sizes.Finish().ToArray(), shares.Finish().ToArray(), null);
        result.CheckAndScale(file, result.Sort(file, [.. lines]));
        return mean is null ? result : result with { StatedMean = result.ReadMean(mean[0]) };
    });

    private static bool IsLoneNumber(FileRow row) => row.Cells.Length == 1 && NumberText.IsNumber(row[0]);

    private static (int Size, int Share) ChooseColumns(Table table)
    {
        List<int> columns = table.Columns(ColumnKind.Number);
        if (columns.Exists(column => table.Meaning(column).IsBucket) && columns.Exists(column => table.Meaning(column).IsFrequency)
            && !columns.Exists(column => table.Meaning(column).IsShare))
        {
            throw table.File.Refusal($"it is a histogram, whose buckets have counts and no shares. {OtherFormats.AsCdf}");
        }

        if (columns.Count is not (2 or 3))
        {
            throw table.File.Refusal(
                $"a CDF table has two columns of numbers, size and cumulative share, or ns-2's three, but this one has {columns.Count}. "
                + "Only if each row is one measured job, use --service-samples.");
        }

        // Names may show another order.
        int named = columns.FindLastIndex(column => table.Meaning(column).IsShare);
        int share = columns[named >= 0 ? named : ^1];
        columns.Remove(share);
        int size = columns.FindIndex(column => table.Meaning(column).IsSize);
        if (columns.Count == 2 && size < 0)
        {
            table.File.Note($"the size is read from {table.Describe(columns[0])}, and the share from the last.");
        }

        return (columns[Math.Max(size, 0)], share);
    }

    private static string Text(double value) => NumberText.Show(value, 10);

    /// <summary>Of the two readings of a mean such as 1,744, the one nearer to the table's own.</summary>
    private double ReadMean(string cell)
    {
        bool doubtful = NumberText.Read(cell, out double mean) is Spelled.PointOrThousands or Spelled.CommaOrThousands;
        double rough = Sizes[0] * Shares[0];
        for (int i = 1; i < Sizes.Length; i++)
        {
            rough += Sizes[i] * (Shares[i] - Shares[i - 1]);
        }

        return doubtful && rough > 30 * mean ? Math.Round(1000 * mean) : mean;
    }

    /// <summary>Rows in another order say the same. If they were misread, the sorted shares will not ascend.</summary>
    /// <returns>The rows' lines, in the new order.</returns>
    private int[] Sort(InputFile file, int[] lines)
    {
        if (Trend.Of(Sizes).Falls > 0)
        {
            (double Size, double Share)[] rows = [.. Sizes.Zip(Shares)];
            Array.Sort(rows, lines);
            for (int i = 0; i < rows.Length; i++)
            {
                (Sizes[i], Shares[i]) = rows[i];
            }

            file.Note("the rows were sorted by size.");
        }

        return lines;
    }

    private void CheckAndScale(InputFile file, int[] lines)
    {
        for (int i = 1; i < Sizes.Length; i++)
        {
            if (Shares[i] < Shares[i - 1])
            {
                throw file.Refusal(
                    lines[i],
                    $"the share falls from {Text(Shares[i - 1])} to {Text(Shares[i])} as the size goes from {Text(Sizes[i - 1])} to "
                    + $"{Text(Sizes[i])}. It must be cumulative: the share of jobs up to that size.");
            }
        }

        double last = Shares.Length > 0 ? Shares[^1] : throw file.Refusal("it has no rows of size and share.");
        double whole = last > 10 ? 100 : 1;
        if (Math.Abs((last / whole) - 1) > Rounding)
        {
            throw file.Refusal(
                lines[^1],
                $"the last share is {Text(last)}, but a CDF ends at 1 or 100. Check that the table is whole and has the share last.");
        }

        if (Math.Abs((last / whole) - 1) > 1e-9)
        {
            file.Warn($"the last share is {Text(last)}, so all shares were scaled to end at {Text(whole)}.");
        }

        for (int i = 0; i < Shares.Length; i++)
        {
            Shares[i] /= last;
        }
    }
}
