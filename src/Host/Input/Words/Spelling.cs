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

    /// <summary>" Did you mean X?" for the name nearest to <paramref name="typed"/>, or nothing if none is near.</summary>
    public static string Suggestion(string typed, IEnumerable<string> names)
    {
        string word = typed.TrimStart('-').ToLowerInvariant();
        string? nearest = null;
        int least = word.Length is 0 or > LongestQuote ? 0 : 2 + (word.Length / 5);
        foreach (string name in names)
        {
            string bare = name.TrimStart('-').ToLowerInvariant();
            int distance = least == 0 ? 0 : Distance(word, bare);
            if (distance > 1 && word.Length >= 3 && bare.Contains(word, StringComparison.Ordinal))
            {
                distance = 1;
            }

            if (distance < least)
            {
                (nearest, least) = (name, distance);
            }
        }

        return nearest is null ? "" : $" Did you mean {nearest}?";
    }

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other.</summary>
    private static int Distance(string first, string second)
    {
        var cost = new int[first.Length + 1, second.Length + 1];
        for (int i = 0; i <= first.Length; i++)
        {
            for (int j = 0; j <= second.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[first.Length, second.Length];
    }
}
