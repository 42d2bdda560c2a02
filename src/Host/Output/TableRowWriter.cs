using System.Text;

namespace PsSymbolic.Host;

/// <summary>A table for people, which shows only the digits that each error supports. Formulas are set as equations.</summary>
/// <param name="output">Takes the lines.</param>
/// <param name="swept">The coordinates that a sweep varies. They come first.</param>
/// <param name="sideBySide">A coordinate whose values get a column each, or null.</param>
internal sealed class TableRowWriter(TextWriter output, IReadOnlyList<string> swept, string? sideBySide) : RowWriter
{
    private const int StreamedWidth = 8;
    private const int ComparedDigits = 6;
    private readonly List<int> _widths = [];
    private string _heading = "";

    public override void Write(IReadOnlyList<Row> rows)
    {
        var block = new List<Row>();
        for (int i = 0; i < rows.Count; i++)
        {
            block.Add(rows[i]);
            Layout layout = LayoutOf(rows[i]);
            if (i + 1 == rows.Count || LayoutOf(rows[i + 1]) != layout)
            {
                WriteBlock(block, layout);
                block.Clear();
            }
        }
    }

    private static string Value(Row row) => row switch
    {
        NumberRow number => number.AllDigits ?? Digits.Supported(number.Estimate.Value, number.Estimate.Error),
        TextRow text => text.Text,
        _ => "",
    };

    private static string Compared(Row row) =>
        row is NumberRow { Estimate: var estimate } ? Digits.Supported(estimate.Value, estimate.Error, ComparedDigits) : Value(row);

    private Layout LayoutOf(Row row) => row switch
    {
        TextRow { Verbatim: true } => Layout.Verbatim,
        FormulaRow => Layout.Equations,
        _ => sideBySide is not null && row[sideBySide] is not null ? Layout.SideBySide : Layout.Columns,
    };

    private void WriteBlock(List<Row> rows, Layout layout)
    {
        switch (layout)
        {
            case Layout.Verbatim:
                Begin("verbatim");
                rows.ForEach(row => output.Write(Value(row).TrimEnd('\n') + "\n"));
                break;
            case Layout.Equations:
                WriteEquations(rows);
                break;
            case Layout.SideBySide:
                WriteSideBySide(rows, sideBySide!);
                break;
            default:
                WriteColumns(rows);
                break;
        }
    }

    private void WriteEquations(List<Row> rows)
    {
        Begin("equations");
        var definitions = new List<string>();
        foreach (FormulaRow row in rows.Cast<FormulaRow>())
        {
            var needed = new List<string>();
            foreach ((string name, string formula) in row.Where)
            {
                needed.Add($"{name} = {formula}");

                // One name with two meanings: close the group that used the first.
                if (!definitions.Contains(needed[^1])
                    && definitions.Exists(line => line.StartsWith(name + " = ", StringComparison.Ordinal)))
                {
                    WriteDefinitions(definitions);
                }
            }

            output.Write($"{row.Label([])} = {row.Formula}\n");
            definitions.AddRange(needed.FindAll(line => !definitions.Contains(line)));
        }

        WriteDefinitions(definitions);
    }

    private void WriteDefinitions(List<string> definitions)
    {
        for (int i = 0; i < definitions.Count; i++)
        {
            output.Write($"{(i == 0 ? "  where " : "        ")}{definitions[i]}\n");
        }

        definitions.Clear();
    }

    private void WriteColumns(List<Row> rows)
    {
        List<string> names = Row.CoordinateNames(rows);
        var lines = new List<List<string>> { Place(null, names) };
        lines[0].AddRange(["value", "error", "method", "basis"]);
        foreach (Row row in rows)
        {
            lines.Add(Place(row, names));
            lines[^1].Add(Value(row));
            if (row is NumberRow { Estimate: var estimate } number)
            {
                lines[^1].AddRange([Digits.Error(estimate.Error), estimate.Method ?? "", number.BasisWord]);
            }
        }

        WriteLines(lines);
    }

    private void WriteSideBySide(List<Row> rows, string across)
    {
        List<string> names = Row.CoordinateNames(rows);
        names.Remove(across);
        List<string> sides = [.. rows.Select(row => row[across]!.Text).Distinct()];
        List<List<string>> lines = [[.. Place(null, names), .. sides]];
        foreach (IGrouping<string, Row> line in rows.GroupBy(row => string.Join('\n', Place(row, names))))
        {
            IEnumerable<string> cells =
                sides.Select(side => line.FirstOrDefault(row => row[across]!.Text == side) is { } row ? Compared(row) : "-");
            lines.Add([.. Place(line.First(), names), .. cells]);
        }

        WriteLines(lines);
    }

    /// <summary>The cells that say which row this is, or their headings: swept options, the quantity, the other coordinates.</summary>
    private List<string> Place(Row? row, List<string> names)
    {
        List<string> cells = names.ConvertAll(name => row is null ? name : row[name]?.Text ?? "");
        cells.Insert(Math.Min(swept.Count, cells.Count), row?.Quantity ?? "quantity");
        return cells;
    }

    /// <summary>Writes lines under the heading that is their first, which is left out if the table above has the same.</summary>
    private void WriteLines(List<List<string>> lines)
    {
        bool fresh = Begin(string.Join('\n', lines[0]));
        foreach (List<string> line in lines)
        {
            for (int column = 0; column < line.Count; column++)
            {
                if (column == _widths.Count)
                {
                    // Later points of a sweep may need more room than the first.
                    _widths.Add(swept.Count == 0 ? 0 : line[column] == "value" ? 2 * StreamedWidth + 1 : StreamedWidth);
                }

                // A long text at the end of a short line runs on, and does not push the other rows apart.
                _widths[column] = Math.Max(_widths[column], column + 1 < line.Count || line[column].Length <= 16 ? line[column].Length : 0);
            }
        }

        var text = new StringBuilder();
        for (int i = fresh ? 0 : 1; i < lines.Count; i++)
        {
            for (int column = 0; column < lines[i].Count; column++)
            {
                text.Append(lines[i][column].PadRight(_widths[column] + 2));
            }

            output.Write(text.ToString().TrimEnd() + "\n");
            text.Clear();
        }
    }

    /// <summary>Starts a new block, after a blank line, unless the last one had this heading.</summary>
    private bool Begin(string newHeading)
    {
        if (newHeading == _heading)
        {
            return false;
        }

        output.Write(_heading.Length > 0 ? "\n" : "");
        _heading = newHeading;
        _widths.Clear();
        return true;
    }

    private enum Layout
    {
        Columns,
        SideBySide,
        Equations,
        Verbatim,
    }
}
