using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace PsSymbolic.Host;

/// <summary>CSV with every digit. The first rows fix the columns, so that a sweep can stream.</summary>
internal sealed class CsvRowWriter(TextWriter output) : RowWriter
{
    private readonly CsvConfiguration _configuration = new(CultureInfo.InvariantCulture) { NewLine = "\n" };
    private List<string>? _coordinates;
    private bool _hasNumbers;
    private bool _hasFormulas;

    public override void Write(IReadOnlyList<Row> rows)
    {
        using var csv = new CsvWriter(output, _configuration, leaveOpen: true);
        if (_coordinates is null && rows.Count > 0)
        {
            _coordinates = Row.CoordinateNames(rows);
            _hasFormulas = rows.Any(row => row is FormulaRow);
            _hasNumbers = !_hasFormulas || rows.Any(row => row is NumberRow);
            WriteRecord(csv, ["quantity", .. _coordinates, _hasNumbers ? "value" : "formula"], "error", "method", "where", "basis");
        }

        foreach (Row row in rows)
        {
            string[] place = [row.Label(_coordinates!), .. _coordinates!.Select(name => row[name]?.Text ?? "")];
            switch (row)
            {
                case NumberRow { Estimate: var estimate } number:
                    string value = number.AllDigits ?? Digits.Full(estimate.Value);
                    WriteRecord(csv, [.. place, value], Digits.Full(estimate.Error), estimate.Method ?? "", basis: number.BasisWord);
                    break;
                case FormulaRow formula:
                    string where = string.Join("; ", formula.Where.Select(pair => $"{pair.Key} = {pair.Value}"));
                    WriteRecord(csv, [.. place, formula.Formula], where: where);
                    break;
                case TextRow text:
                    WriteRecord(csv, [.. place, text.Text]);
                    break;
            }
        }
    }

    /// <summary>A spreadsheet runs a cell that starts like a formula. A leading space keeps it text, and our parser skips it.</summary>
    private static string AsText(string cell) =>
        cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? " " + cell
            : cell;

    private void WriteRecord(CsvWriter csv, List<string> cells, string error = "", string method = "", string where = "", string basis = "")
    {
        cells.AddRange(_hasNumbers ? [error, method] : []);
        cells.AddRange(_hasFormulas ? [where] : []);
        cells.AddRange(_hasNumbers ? [basis] : []);
        foreach (string cell in cells)
        {
            csv.WriteField(AsText(cell), shouldQuote: cell.AsSpan().ContainsAny(",;\"\n\r") || AsText(cell) != cell);
        }

        csv.NextRecord();
    }
}
