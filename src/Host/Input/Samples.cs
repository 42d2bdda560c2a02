using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Reads job sizes, one measurement a row.</summary>
internal static class Samples
{
    /// <summary>The sizes in the column that <paramref name="wanted"/> names, or in the only one that has numbers.</summary>
    public static Memory<double> Read(InputFile file, string? wanted)
    {
        int leastWidth = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 1;
        return Table.Read(file, leastWidth, table =>
        {
            var sizes = new SizeColumn(table, wanted);
            List<int> others = table.Columns(ColumnKind.Number).FindAll(column => column != sizes.Column);
            List<Shares> shares = others.ConvertAll(column => new Shares(column));
            var zeros = new Tally();
            foreach (FileRow row in table.Rows(sizes.Column))
            {
                for (int i = shares.Count - 1; i >= 0; i--)
                {
                    shares.RemoveRange(i, shares[i].Add(row) ? 0 : 1);
                }

                if (NumberText.IsZero(row[sizes.Column]))
                {
                    zeros.Add(row.Line);
                }
                else if (!sizes.Lacks(row))
                {
                    sizes.Add(row);
                }
            }

            zeros.Tell(file.Warn, "with the size 0", " Such jobs bring no work: --arrival-rate and the answer are for the others.");
            Memory<double> values = sizes.Finish();
            if (shares.Find(column => column.AreCumulative(table)) is { } cumulative && Trend.Of(values.Span[1..]).Falls == 0)
            {
                throw file.Refusal(
                    $"{table.Describe(cumulative.Column)} holds cumulative shares, so a row is a percentile, and no single job. "
                    + "Give the file to --service-cdf.");
            }

            foreach (int column in others.FindAll(column => table.Meaning(column).IsFrequency))
            {
                file.Warn($"{table.Describe(column)} may say how many jobs a row stands for, but each row is read as one job.");
            }

            return values;
        });
    }

    /// <summary>Follows a column for as long as it could hold the shares of a CDF table.</summary>
    private sealed record Shares(int Column)
    {
        private double _last, _leastStep = double.PositiveInfinity, _greatestStep;
        private int _rows, _rises;
        private bool _isPercent;

        public bool Add(FileRow row)
        {
            // A table's mean may stand alone above it.
            if (_rows == 0 && row.Cells.Length == 1)
            {
                return true;
            }

            bool holds = NumberText.Read(row[Column], out double share) != Spelled.NoNumber && share >= _last && share <= 100.1;
            if (_rows++ > 0 && share > _last)
            {
                (_leastStep, _greatestStep, _rises) =
                    (Math.Min(_leastStep, share - _last), Math.Max(_greatestStep, share - _last), _rises + 1);
            }

            (_last, _isPercent) = (share, row[Column] is [.., '%']);
            return holds;
        }

        /// <summary>Rows whose shares rise evenly are equally likely, as samples are.</summary>
        public bool AreCumulative(Table table) => _rises >= 2 && _greatestStep > 1.2 * _leastStep
            && (_isPercent || table.Meaning(Column).IsShare || Math.Abs(_last / (_last > 10 ? 100 : 1) - 1) < 2e-3);
    }
}
