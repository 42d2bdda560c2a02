namespace PsSymbolic.Host;

/// <summary>
/// Settles whether 1,234 and 1.234 are near one or above a thousand. The option decides, then the other numbers of the column,
/// then those of the other columns, then the separator. If none of them does, the file is refused.
/// </summary>
internal sealed class DecimalMarks(InputFile file, Layout layout)
{
    /// <summary>The decimal mark for a column whose own cells do not show it.</summary>
    /// <param name="doubtful">A cell that may be read both ways.</param>
    /// <param name="line">Its line.</param>
    /// <param name="looksGrouped">Whether the column looks like whole numbers of which the large ones have a separator.</param>
    public char Settle(string doubtful, int line, bool looksGrouped)
    {
        bool point = Shows(Spelled.DecimalPoint), comma = Shows(Spelled.DecimalComma);
        if (point != comma)
        {
            return point ? '.' : ',';
        }

        if (!doubtful.Contains(',') && !looksGrouped && !comma && layout.Separator != ';')
        {
            return '.';
        }

        if (doubtful.Contains(',') && looksGrouped && layout.Separator != ';')
        {
            file.Note($"the comma in {Spelling.Quote(doubtful)} is read as a thousands separator. If it is none, give --decimal comma.");
            return '.';
        }

        throw file.Refusal(
            line,
            $"in {Spelling.Quote(doubtful)}, the mark may stand before decimals or between thousands. "
            + "Give --decimal point or --decimal comma.");
    }

    private bool Shows(Spelled spelled) =>
        layout.Data.Exists(row => Array.Exists(row.Cells, cell => NumberText.Read(cell, out _) == spelled));
}
