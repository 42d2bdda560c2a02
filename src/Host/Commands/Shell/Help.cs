namespace PsSymbolic.Host;

/// <summary>The help pages.</summary>
internal static class Help
{
    private const int Width = 100;
    private const int Indent = 28;

    public static void WriteOverview(TextWriter output, Subcommand[] commands)
    {
        output.Write("pssym: formulas and latency percentiles for processor-sharing queues (one server, Poisson arrivals).\n\n");
        output.Write("Usage: pssym COMMAND [options]\n\nCommands:\n");
        foreach (Subcommand command in commands)
        {
            WriteEntry(output, command.Name, command.Summary, indent: 16);
        }

        WriteExamples(output, Array.ConvertAll(commands, command => command.Examples[0]));
        output.Write("\nFor a command's options: pssym COMMAND --help. For the version: pssym --version.\n");
    }

    public static void Write(TextWriter output, Subcommand command)
    {
        Flag[] flags = command.AllFlags;
        string arguments = string.Concat(flags.Where(flag => flag.Kind == FlagKind.Argument).Select(flag => flag.Name + " "));
        output.Write($"{command.Summary}\n\nUsage: pssym {command.Name} {arguments}[options]\n\n");
        output.Write(command.Details.Length > 0 ? command.Details.TrimEnd() + "\n\n" : "");
        foreach (Flag flag in flags)
        {
            string choices = flag is { Kind: FlagKind.Argument, Choices.Length: > 0 } ? $" One of: {string.Join(", ", flag.Choices)}." : "";
            WriteEntry(output, $"{flag.Name} {flag.Placeholder}".TrimEnd(), flag.Help + choices, Indent);
        }

        output.Write("\nA numeric option takes 1e9 or 3/4, a list 1,2,5 or a range 0.1:0.9:0.1.\n");
        WriteExamples(output, command.Examples);
    }

    private static void WriteExamples(TextWriter output, string[] examples) =>
        output.Write($"\nExamples:\n  {string.Join("\n  ", examples)}\n");

    private static void WriteEntry(TextWriter output, string name, string text, int indent)
    {
        string line = "  " + name;
        foreach (string word in text.Split(' '))
        {
            bool nameFillsLine = line.Length == name.Length + 2 && line.Length > indent - 2 && line[2] != ' ';
            if (nameFillsLine || line.Length + word.Length >= Width)
            {
                output.Write(line + "\n");
                line = "";
            }

            line = line.PadRight(indent - 1) + " " + word;
        }

        output.Write(line + "\n");
    }
}
