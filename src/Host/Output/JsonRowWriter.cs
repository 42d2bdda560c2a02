using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>JSON with one row a line. System.Text.Json is not used, because loading it slows every run's start.</summary>
/// <param name="output">Takes the text.</param>
/// <param name="version">The version of the program.</param>
/// <param name="inputs">The command and its options, as they were typed.</param>
internal sealed class JsonRowWriter(TextWriter output, string version, List<KeyValuePair<string, string>> inputs) : RowWriter
{
    private const string Opening = "{\"results\": [";
    private bool _started;

    public override void Write(IReadOnlyList<Row> rows)
    {
        foreach (Row row in rows)
        {
            output.Write(_started ? ",\n  " : Opening + "\n  ");
            _started = true;
            WriteRow(row);
        }
    }

    public override void Finish(IReadOnlyList<string> remarks)
    {
        output.Write(_started ? "\n ],\n \"notes\": [" : Opening + "],\n \"notes\": [");
        for (int i = 0; i < remarks.Count; i++)
        {
            output.Write(i == 0 ? "" : ",\n  ");
            WriteString(remarks[i].StartsWith("note: ", StringComparison.Ordinal) ? remarks[i]["note: ".Length..] : remarks[i]);
        }

        WriteText("version", version, "],\n ");
        for (int i = 0; i < inputs.Count; i++)
        {
            WriteText(inputs[i].Key, inputs[i].Value, i == 0 ? ",\n \"inputs\": {" : ", ");
        }

        output.Write("}}\n");
    }

    private static string Number(double value) => double.IsFinite(value) ? Digits.Full(value) : $"\"{Digits.Full(value)}\"";

    private void WriteRow(Row row)
    {
        WriteText("quantity", row.Quantity, "{");
        foreach (Coordinate coordinate in row.Coordinates)
        {
            if (coordinate.Word is null)
            {
                output.Write($", \"{coordinate.Name}\": {Number(coordinate.Number)}");
            }
            else
            {
                WriteText(coordinate.Name, coordinate.Word);
            }
        }

        switch (row)
        {
            case NumberRow { Estimate: var estimate } number:
                output.Write($", \"value\": {number.AllDigits ?? Number(estimate.Value)}, \"error\": {Number(estimate.Error)}");
                WriteText("method", estimate.Method ?? "");
                WriteText("basis", number.BasisWord);
                break;
            case FormulaRow formula:
                WriteText("formula", formula.Formula);
                for (int i = 0; i < formula.Where.Length; i++)
                {
                    WriteText(formula.Where[i].Key, formula.Where[i].Value, i == 0 ? ", \"where\": {" : ", ");
                }

                output.Write(formula.Where.Length > 0 ? "}" : "");
                break;
            case TextRow text:
                WriteText("text", text.Text);
                break;
        }

        output.Write('}');
    }

    private void WriteText(string name, string text, string before = ", ")
    {
        output.Write(before);
        WriteString(name);
        output.Write(": ");
        WriteString(text);
    }

    private void WriteString(string text)
    {
        output.Write('"');
        foreach (char letter in text)
        {
            if (letter is '"' or '\\' or '\n')
            {
                output.Write('\\');
                output.Write(letter == '\n' ? 'n' : letter);
            }
            else if (char.IsControl(letter))
            {
                output.Write("\\u" + ((int)letter).ToString("x4", CultureInfo.InvariantCulture));
            }
            else
            {
                output.Write(letter);
            }
        }

        output.Write('"');
    }
}
