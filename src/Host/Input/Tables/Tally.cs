namespace PsSymbolic.Host;

/// <summary>Counts the lines that are left out for one reason.</summary>
internal sealed class Tally
{
    private int count;
    private int first;

    public void Add(int line) => first = count++ == 0 ? line : first;

    public void Tell(List<string> remarks, InputFile file, string reason, string more = "")
    {
        if (count > 0)
        {
            string lines = count == 1 ? $"1 line {reason} (line {first})" : $"{count} lines {reason} (first: line {first})";
            remarks.Add($"{file.Name}: left out {lines}.{more}");
        }
    }
}
