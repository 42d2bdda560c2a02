namespace PsSymbolic.Host;

/// <summary>The <c>pssym</c> command: picks the subcommand, and turns each way that it can end into an exit status.</summary>
internal static class Application
{
    public const int Interrupted = 130;
    private const int Answered = 0;
    private const int Fault = 1;
    private const int Refused = 2;

    /// <summary>What a shell reports of a program that a broken pipe has ended.</summary>
    private const int Unread = 141;

    public static string Version => typeof(Application).Assembly.GetName().Version!.ToString(3);

    public static int Run(string[] words, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            Dispatch(words, terminal, cancellation);
            terminal.Output.Flush();
            return Answered;
        }
        catch (NoReaderException)
        {
            return Unread;
        }
        catch (Exception exception)
        {
            Exception cause = exception is AggregateException several ? several.Flatten().InnerExceptions[0] : exception;
            (int status, string message) = cause switch
            {
                PsSymbolicException => (Refused, "error: " + cause.Message),
                OperationCanceledException => (Interrupted, "Stopped."),
                OutOfMemoryException => (Refused, "error: The work is past the limit of the memory at hand. Ask for less."),
                IOException => (Refused, "error: The output could not be written: " + cause.Message),
                _ => (Fault, $"pssym has a fault. Please report it, with the command line and this text:\n{exception}"),
            };
            terminal.Error.Write(message + "\n");
            return status;
        }
    }

    private static void Dispatch(string[] words, Terminal terminal, CancellationToken cancellation)
    {
        if (words is ["--version"])
        {
            terminal.Output.Write($"pssym {Version}\n");
        }
        else if (words is [] or ["help"] || IsHelp(words[0]))
        {
            Help.WriteOverview(terminal.Output, CommandList.All);
        }
        else if (words[0] == "help" || AsksForHelp(words))
        {
            Help.Write(terminal.Output, Find(words[0] == "help" ? words[1] : words[0]));
        }
        else
        {
            new Execution(new CommandLine(Find(words[0]), words[1..], terminal.OpenInput), terminal).Run(cancellation);
        }
    }

    private static bool IsHelp(string word) => word is "--help" or "-h" or "-?" or "/?";

    private static bool AsksForHelp(string[] words) =>
        Array.FindIndex(words, word => word == "--" || IsHelp(word)) is var first and >= 0 && words[first] != "--";

    private static Subcommand Find(string name)
    {
        if (Array.Find(CommandList.All, command => command.Name == name) is { } found)
        {
            return found;
        }

        string[] names = Array.ConvertAll(CommandList.All, command => command.Name);
        throw new InvalidInputException(
            $"{Spelling.Quote(name)} is no command.{Spelling.Suggestion(name, names)} The first word is one of "
            + $"{string.Join(", ", names)}.");
    }
}
