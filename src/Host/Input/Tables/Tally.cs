namespace PsSymbolic.Host;

/// <summary>Counts the lines that share a fault.</summary>
internal sealed class Tally
{
    private int _first;

    public int Count { get; private set; }

    public void Add(int line) => _first = Count++ == 0 ? line : _first;

    /// <summary>Says what was done with the lines, if there are any.</summary>
    public void Tell(Action<string> say, string reason, string more = "", string deed = "left out")
    {
        if (Count > 0)
        {
            say($"{deed} {(Count == 1 ? $"1 line {reason} (line {_first})" : $"{Count} lines {reason} (first: line {_first})")}.{more}");
        }
    }
}
