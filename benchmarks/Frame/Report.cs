namespace PsSymbolic.Benchmarks;

/// <summary>Runs the groups of rows, and prints each row as it comes.</summary>
internal static class Report
{
    /// <summary>Returns the exit status: 1 if a group failed or none was chosen. A missed target is no failure.</summary>
    public static int Print(string[] words)
    {
        Type[] all = [.. typeof(IRows).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IRows))).OrderBy(Name)];
        Type[] chosen =
            [.. all.Where(type => words.Length == 0 || words.Any(word => Name(type).Contains(word, StringComparison.OrdinalIgnoreCase)))];
        if (chosen.Length == 0)
        {
            Console.Error.WriteLine($"No group has such a name. The groups are {string.Join(", ", all.Select(Name))}.");
            return 1;
        }

        bool[] finished = Array.ConvertAll(chosen, Print);
        return finished.Contains(false) ? 1 : 0;
    }

    private static string Name(Type group) => group.Name.Replace("Rows", "", StringComparison.Ordinal);

    private static bool Print(Type group)
    {
        Console.WriteLine(Name(group));
        try
        {
            foreach (Row row in ((IRows)Activator.CreateInstance(group)!).Measure())
            {
                Console.WriteLine($"  {row.Work,-58} {row.Result,-64} {row.Verdict}".TrimEnd());
            }

            return true;
        }
        catch (Exception failure) when (failure is InvalidOperationException or PsSymbolicException)
        {
            Console.WriteLine($"  failed: {failure.Message}");
            return false;
        }
    }
}
