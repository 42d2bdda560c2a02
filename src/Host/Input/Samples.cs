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
            int column = table.Choose(wanted, table.Columns(ColumnKind.Number), "sizes");
            var sizes = new NumberColumn(table, column, "size");
            var missing = new Tally();
            var zeros = new Tally();
            foreach (FileRow row in table.Rows())
            {
                if (NumberText.IsMissing(row[column]))
                {
                    missing.Add(row.Line);
                }
                else if (NumberText.IsZero(row[column]))
                {
                    zeros.Add(row.Line);
                }
                else
                {
                    sizes.Add(row);
                }
            }

            missing.Tell(file.Warnings, file, $"with no value in {table.Describe(column)}");
            zeros.Tell(
                file.Warnings, file, "with the size 0", " Such jobs bring no work: --arrival-rate and the answer are for the others.");
            NoteLatency(table, column);
            return sizes.Count > 0
                ? sizes.Finish()
                : throw file.Refusal($"{table.Describe(column)} has no sizes above 0. Give another --column.");
        });
    }

    /// <summary>A measured latency holds the wait for other jobs, which the model would add a second time.</summary>
    public static void NoteLatency(Table table, int column)
    {
        string name = Table.Key(table.NameOf(column));
        string[] signs = ["elapsed", "latency", "duration", "responsetime", "requesttime", "timetaken", "sojourn", "rtt", "ttfb"];
        if (Array.Exists(signs, sign => name.Contains(sign, StringComparison.OrdinalIgnoreCase)))
        {
            table.File.Notes.Add(
                $"{table.File.Name}: {table.Describe(column)} looks like measured latency. "
                + "It is a job's size only if it was measured on an idle server.");
        }
    }
}
