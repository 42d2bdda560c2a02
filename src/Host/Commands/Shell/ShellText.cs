using System.Text;

namespace PsSymbolic.Host;

/// <summary>Writes words as a POSIX shell would take them, on one line that is safe inside a comment of exported source.</summary>
internal static class ShellText
{
    // These open or close a comment in C or F#, or start a trigraph. An empty pair of quotes parts them, and the shell drops it.
    private static readonly string[] Parted = ["/*", "*/", "(*", "*)", "??"];

    public static string Join(string[] words) => string.Join(' ', Array.ConvertAll(words, Quote));

    private static string Quote(string word)
    {
        if (word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "-_.,:=/@+%".Contains(letter)))
        {
            return word;
        }

        var text = new StringBuilder("\"");
        foreach (char letter in word)
        {
            text.Append(Array.Exists(Parted, pair => pair[0] == text[^1] && pair[1] == letter) ? "\"\"" : "");
            text.Append(letter is '"' or '\\' or '$' or '`' ? "\\" : "");
            text.Append(char.IsControl(letter) || letter is '\u2028' or '\u2029' ? ' ' : letter);
        }

        return text.Append('"').ToString();
    }
}
