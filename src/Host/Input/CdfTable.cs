using System.Globalization;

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
        foreach (FileRow row in table.Rows())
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
        result.CheckAndScale(file, lines);
        return mean is null ? result : result with { StatedMean = result.ReadMean(mean[0]) };
    });

    private static bool IsLoneNumber(FileRow row) => row.Cells.Length == 1 && NumberText.IsNumber(row[0]);

    private static (int Size, int Share) ChooseColumns(Table table)
    {
        List<int> columns = table.Columns(ColumnKind.Number);
        if (columns.Count is not (2 or 3))
        {
            throw table.File.Refusal(
                $"a CDF table has two columns of numbers, size and cumulative share, or ns-2's three, but this one has {columns.Count}. "
                + "For one measurement a row, use --service-samples.");
        }

        // Names may show another order.
        int named =
            columns.FindLastIndex(column => NameHas(table, column, "cdf", "cum", "share", "prob", "percent", "quantile", "fraction"));
        int share = columns[named >= 0 ? named : ^1];
        columns.Remove(share);
        int size = columns.FindIndex(column => NameHas(table, column, "size", "byte", "length"));
        if (columns.Count == 2 && size < 0)
        {
            table.File.Notes.Add($"{table.File.Name}: the size is read from {table.Describe(columns[0])}, and the share from the last.");
        }

        return (columns[Math.Max(size, 0)], share);
    }

    private static bool NameHas(Table table, int column, params string[] parts) =>
        Array.Exists(parts, part => table.NameOf(column).Contains(part, StringComparison.OrdinalIgnoreCase));

    private static string Text(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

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

    private void CheckAndScale(InputFile file, List<int> lines)
    {
        for (int i = 1; i < Sizes.Length; i++)
        {
            if (Sizes[i] < Sizes[i - 1])
            {
                throw file.Refusal(
                    lines[i], $"the size falls from {Text(Sizes[i - 1])} to {Text(Sizes[i])}. Sort the rows by size, with the size first.");
            }

            if (Shares[i] < Shares[i - 1])
            {
                throw file.Refusal(
                    lines[i],
                    $"the share falls from {Text(Shares[i - 1])} to {Text(Shares[i])}. It must be cumulative: "
                    + "the share of jobs up to that size.");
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
            file.Warnings.Add($"{file.Name}: the last share is {Text(last)}, so all shares were scaled to end at {Text(whole)}.");
        }

        for (int i = 0; i < Shares.Length; i++)
        {
            Shares[i] /= last;
        }
    }
}
