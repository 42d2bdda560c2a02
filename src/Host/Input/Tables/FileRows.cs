using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace PsSymbolic.Host;

/// <summary>Cuts text into rows.</summary>
internal static class FileRows
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    /// <summary>The separator of a file with one cell on each line.</summary>
    public const char None = '\n';

    /// <summary>Splits the text. Without a <paramref name="file"/> to refuse, it is a trial, which passes over a broken quote.</summary>
    public static IEnumerable<FileRow> Split(TextReader text, char separator, InputFile? file) =>
        separator is Spaces or None ? SplitLines(text, separator) : SplitDelimited(text, separator, file);

    private static IEnumerable<FileRow> SplitLines(TextReader text, char separator)
    {
        for (int number = 1; text.ReadLine() is { } line; number++)
        {
            FileRow row = FileRow.Of(number, separator == None ? [line] : Words(line));
            yield return line is ['"', ..] ? row with { StartsQuoted = true } : row;
        }
    }

    /// <summary>The words of a line. Quoted text, a date with its time and a number with its percent sign stay whole.</summary>
    private static string[] Words(string line)
    {
        var words = new List<string>();
        for (int start = 0, end; start < line.Length; start = end + 1)
        {
            end = line[start] == '"' ? Math.Max(start, line.IndexOf('"', start + 1)) : start;
            end = line.AsSpan(end).IndexOfAny(' ', '\t') is var length and >= 0 ? end + length : line.Length;
            string word = line[start..end];
            if (word is ['#', ..] && words.Count > 0 && words[0][0] != '#' && word is "#" or [_, not (>= 'A' and <= 'Z'), ..])
            {
                break;
            }

            if (words.Count > 0 && (word is "%" || TimeText.Continues(words[^1], word)))
            {
                words[^1] += " " + word;
            }
            else if (word.Length > 0)
            {
                words.Add(word);
            }
        }

        return [.. words];
    }

    private static IEnumerable<FileRow> SplitDelimited(TextReader text, char separator, InputFile? file)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            MaxFieldSize = TextSource.LineLimit,
            ExceptionMessagesContainRawData = false,
        };
        using var parser = new CsvParser(text, configuration, leaveOpen: true);
        bool told = false;
        for (int line = 1; Advance(parser, line, file); line = parser.RawRow + 1)
        {
            // The parser lets a quote that is never closed take in the rest of the file.
            if (file is not null && parser.RawRow > line)
            {
                if (parser.RawRecord.AsSpan().Count('"') % 2 == 1)
                {
                    throw Unclosed(file, line);
                }

                if (!told)
                {
                    file.Note($"lines {line} to {parser.RawRow} are one row, since a quoted cell runs over them.");
                    told = true;
                }
            }

            FileRow row = FileRow.Of(line, parser.Record!);
            yield return file is null && parser.RawRecord is ['"', ..] ? row with { StartsQuoted = true } : row;
        }
    }

    private static bool Advance(CsvParser parser, int line, InputFile? file)
    {
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException) when (file is not null)
        {
            throw Unclosed(file, line);
        }
    }

    private static InvalidInputException Unclosed(InputFile file, int line) =>
        file.Refusal(line, "a quote opens here and is never closed. Close it or take it out.");
}
