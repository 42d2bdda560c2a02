namespace PsSymbolic.Host;

/// <summary>The trimmed cells of one row, without the empty ones at its end, and the line on which it starts.</summary>
internal sealed record FileRow(int Line, string[] Cells)
{
    /// <summary>How many cells the line has, with the empty ones.</summary>
    public int Written { get; private init; } = Cells.Length;

    /// <summary>Whether the line starts with a quote. Only the rows that show the layout are told.</summary>
    public bool StartsQuoted { get; init; }

    /// <summary>Whether a workbook's formula sums up the column in this row.</summary>
    public bool SumsUp { get; init; }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>A spreadsheet's error, such as #N/A or #DIV/0!, is a cell and no comment.</summary>
    public bool IsComment =>
        this[0] is ['/', '/', ..] or ['%', ..] or [';'] or [';', ' ', ..] or ['`', '`', '`', ..]
            || (this[0] is ['#', ..] and not ("#N/A" or "#NV") && !IsSpreadsheetError(this[0]));

    public static FileRow Of(int line, string[] cells)
    {
        int count = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = Clean(cells[i]);
            count = cells[i].Length > 0 ? i + 1 : count;
        }

        return new FileRow(line, count == cells.Length ? cells : cells[..count]) { Written = cells.Length };
    }

    private static bool IsSpreadsheetError(string cell) =>
        cell is [_, >= 'A' and <= 'Z', .., '!' or '?'] && !cell.Contains(' ');

    /// <summary>Strips spaces, invisible marks, and the quotes, ="…" and leading ' that keep a cell text in a spreadsheet.</summary>
    private static string Clean(string cell)
    {
        if (cell.Length == 0 || (char.IsAsciiDigit(cell[0]) && char.IsAsciiDigit(cell[^1])))
        {
            return cell;
        }

        ReadOnlySpan<char> text = cell.AsSpan().Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A");
        text = text switch
        {
            ['=', '"', .. var inside, '"'] => inside,
            ['"', .. var inside, '"'] => inside,
            ['\'', .. var inside, '\''] => inside,
            ['\'', .. var rest] => rest,
            _ => text,
        };
        string trimmed = text.Trim().Length == cell.Length ? cell : new string(text.Trim());
        return text.ContainsAnyInRange('\uFF10', '\uFF19') ? new string(Array.ConvertAll(trimmed.ToCharArray(), Narrow)) : trimmed;
    }

    /// <summary>East Asian keyboards type full-width digits and marks.</summary>
    private static char Narrow(char letter) => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter;
}
