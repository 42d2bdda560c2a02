namespace PsSymbolic.Host;

/// <summary>Helps messages about what a user typed.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>The text in quotes, cut short and without control characters.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        char[] shown = text[..Math.Min(text.Length, LongestQuote)].ToArray();
        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? '?' : shown[i];
        }

        return $"'{new string(shown)}{(text.Length > LongestQuote ? "..." : "")}'";
    }

    /// <summary>
    /// " Did you mean X?" for the one name that <paramref name="typed"/> is a slip for, or else a part of. A near name of another
    /// meaning is worse than none, so there is nothing where two would do.
    /// </summary>
    public static string Suggestion(string typed, IEnumerable<string> names)
    {
        string word = Bare(typed);
        bool isOption = typed.StartsWith('-');
        Func<string, bool>[] tests =
        [
            name => name == word,
            name => IsSlip(word, name, isOption),
            name => word.Length >= 4 && name.IndexOf(word, StringComparison.Ordinal) is var at && (isOption ? at == 0 : at >= 0),
        ];
        string[]? near = tests.Select(test => names.Where(name => test(Bare(name))).ToArray()).FirstOrDefault(found => found.Length > 0);
        return near is [var only] ? $" Did you mean {only}?" : "";
    }

    private static string Bare(string name) => name.TrimStart('-').ToLowerInvariant();

    /// <summary>
    /// Whether two neighbours are swapped, or one letter is added, lost or changed. In a short word, at the start of a word, or in a
    /// digit, one letter makes another word: lifo and fifo, spt and srpt, p95_ms and p99_ms.
    /// </summary>
    private static bool IsSlip(string word, string name, bool isOption)
    {
        int same = word.AsSpan().CommonPrefixLength(name);
        (string typed, string meant) = (word[same..], name[same..]);
        if (!word.Where(char.IsDigit).SequenceEqual(name.Where(char.IsDigit)))
        {
            return false;
        }

        bool isSwap = typed.Length > 1 && meant == $"{typed[1]}{typed[0]}{typed[2..]}";
        bool isEdit = (typed.Length > 0 && typed[1..] == meant) || (meant.Length > 0 && meant[1..] == typed)
            || (typed.Length > 0 && meant.Length > 0 && typed[1..] == meant[1..]);
        return isSwap || (isEdit && same > 0 && name.Length >= (isOption ? 4 : 5));
    }
}
