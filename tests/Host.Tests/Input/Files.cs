using System.IO.Compression;
using System.Security;
using System.Text;

namespace PsSymbolic.Host.Tests;

/// <summary>Files in memory for the readers.</summary>
internal static class Files
{
    public static InputFile Of(string text, char? decimalMark = null, DateOrder? order = null, double? unit = null) =>
        new("-", () => new MemoryStream(Encoding.UTF8.GetBytes(text)), default)
        {
            DecimalMark = decimalMark,
            DateOrder = order,
            SecondsPerUnit = unit,
        };

    public static InputFile Of(byte[] bytes, string? sheet = null) => new("-", () => new MemoryStream(bytes), default) { Sheet = sheet };

    public static byte[] Packed(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            zip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>The message with which a reader refuses a file.</summary>
    public static string Refusal(Func<object> read) => Assert.Throws<InvalidInputException>(read).Message;

    /// <summary>
    /// A workbook. In a sheet's text, | parts the cells, and a row after ! is hidden. A number of days is in a date format after @,
    /// in [h]:mm:ss after ^, and in mm:ss.000 after ~. A formula is written =FORMULA=VALUE.
    /// </summary>
    public static byte[] Workbook(params (string Name, string Text)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }

            string names = string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>"));
            string targets = string.Concat(
                sheets.Select((_, i) => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/{i}.xml'/>"));
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{names}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{targets}</Relationships>");
            Add(
                "xl/styles.xml",
                $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='mm:ss.000'/></numFmts><cellXfs><xf numFmtId='0'/>"
                + string.Concat(((int[])[22, 46, 164]).Select(format => $"<xf numFmtId='{format}' applyNumberFormat='1'/>"))
                + "</cellXfs></styleSheet>");
            for (int i = 0; i < sheets.Length; i++)
            {
                IEnumerable<string> rows = sheets[i].Text.Split('\n').Select((row, line) =>
                    $"<row r='{line + 1}'{(row is ['!', ..] ? " hidden='1'" : "")}>"
                    + $"{string.Concat(row.TrimStart('!').Split('|').Select((cell, column) => Cell(cell, column, line)))}</row>");
                Add($"xl/worksheets/{i}.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string text, int column, int line) => $"<c r='{(char)('A' + column)}{line + 1}'" + text switch
    {
        ['#', ..] => $" t='e'><v>{text}</v></c>",
        ['@' or '^' or '~', .. var days] => $" s='{"@^~".IndexOf(text[0]) + 1}'><v>{days}</v></c>",
        ['=', ..] => $"><f>{text.Split('=')[1]}</f><v>{text.Split('=')[2]}</v></c>",
        [>= '0' and <= '9', ..] when !text.Contains(',') => $"><v>{text}</v></c>",
        _ => $" t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
    };
}
