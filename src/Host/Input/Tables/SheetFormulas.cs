using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;

namespace PsSymbolic.Host;

/// <summary>Looks at the formulas of an xlsx sheet, of which the workbook's reader gives only the values.</summary>
internal static partial class SheetFormulas
{
    /// <summary>The rows with a formula such as SUM(B2:B9) over its own column. The stream is left where it was.</summary>
    public static HashSet<int> SummaryLines(MemoryStream workbook, string sheet)
    {
        var lines = new HashSet<int>();
        if (workbook.GetBuffer()[0] != 'P')
        {
            return lines;
        }

        long position = workbook.Position;
        using (var archive = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true))
        {
            string? id = Elements(archive, "xl/workbook.xml").Where(xml => xml.LocalName == "sheet" && xml["name"] == sheet)
                .Select(xml => xml["id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"]).FirstOrDefault();
            string? target = Elements(archive, "xl/_rels/workbook.xml.rels").Where(xml => id is not null && xml["Id"] == id)
                .Select(xml => xml["Target"]).FirstOrDefault();
            string cell = "";
            foreach (XmlReader xml in Elements(archive, target is ['/', .. var rooted] ? rooted : $"xl/{target}"))
            {
                cell = xml.LocalName == "c" ? xml["r"] ?? "" : cell;
                if (xml is { LocalName: "f", IsEmptyElement: false } && xml.Read() && Summary().Match($"{cell}={xml.Value}") is var match
                    && match.Success && match.Groups["from"].Value != match.Groups["line"].Value)
                {
                    lines.Add(int.Parse(match.Groups["line"].ValueSpan, CultureInfo.InvariantCulture));
                }
            }
        }

        workbook.Position = position;
        return lines;
    }

    private static IEnumerable<XmlReader> Elements(ZipArchive archive, string path)
    {
        using XmlReader? xml = archive.GetEntry(path) is { } part ? XmlReader.Create(part.Open(), new() { CloseInput = true }) : null;
        while (xml?.Read() == true)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }

    /// <summary>A cell's address and its formula: a statistic, perhaps rounded, of a range in its column or of a table's column.</summary>
    [GeneratedRegex("""
        ^(?<column>[A-Z]+)(?<line>[0-9]{1,7})=(ROUND\()?(_xlfn\.)?
        ((SUM|AVERAGE|MEDIAN|MIN|MAX|COUNT|STDEV|VAR|PERCENTILE|QUARTILE|SUBTOTAL|AGGREGATE)[A-Z.]*\(([0-9]+,)*
        \$?\k<column>\$?(?<from>[0-9]+):\$?\k<column>\$?[0-9]+[,)] | SUBTOTAL\([0-9]+,\w*\[)
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Summary();
}
