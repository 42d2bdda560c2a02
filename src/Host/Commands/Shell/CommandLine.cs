using System.CommandLine;
using System.CommandLine.Parsing;

namespace PsSymbolic.Host;

/// <summary>A command's parsed arguments, and what the points of its sweep share. It is safe across threads.</summary>
internal sealed class CommandLine
{
    private readonly Dictionary<string, string> _values = [];
    private readonly HashSet<string> _read = [];
    private readonly Dictionary<string, Lazy<object>> _made = [];
    private readonly string[] _words;

    /// <summary>Parses the words after the command's name.</summary>
    public CommandLine(Subcommand command, string[] words, Func<Stream> openInput)
    {
        (Command, Flags, OpenInput, _words) = (command, command.AllFlags, openInput, words);
        int end = Array.IndexOf(words, "--") is var mark and >= 0 ? mark : words.Length;
        List<string> arguments = ParseOptions(words[..end]);
        arguments.AddRange(words[Math.Min(end + 1, words.Length)..]);
        foreach (Flag flag in Array.FindAll(Flags, flag => flag.Kind == FlagKind.Argument))
        {
            Set(flag, arguments.Count > 0 ? arguments[0] : throw Refusal($"{flag.Name} is missing. {flag.Help}"));
            arguments.RemoveAt(0);
        }

        if (arguments.Count > 0)
        {
            throw Refusal($"{Spelling.Quote(arguments[0])} belongs to no option. Put a value that has spaces in quotes.");
        }
    }

    public Subcommand Command { get; }

    public Flag[] Flags { get; }

    public Func<Stream> OpenInput { get; }

    /// <summary>The whole command as typed, quoted for a shell.</summary>
    public string Text => ShellText.Join(["pssym", Command.Name, .. _words]);

    /// <summary>The command's name, and each option that was given under its name without the dashes. A switch is "true".</summary>
    public List<KeyValuePair<string, string>> Inputs()
    {
        List<KeyValuePair<string, string>> inputs = [new("command", Command.Name)];
        foreach (Flag flag in Array.FindAll(Flags, flag => _values.ContainsKey(flag.Name)))
        {
            inputs.Add(new(flag.Name.TrimStart('-').ToLowerInvariant(), flag.Kind == FlagKind.Switch ? "true" : _values[flag.Name]));
        }

        return inputs;
    }

    /// <summary>The value as typed, without counting as a use of it.</summary>
    public string? Peek(string name) => _values.TryGetValue(name, out string? text) ? text : null;

    public string? Read(string name)
    {
        lock (_read)
        {
            _read.Add(name);
        }

        return Peek(name);
    }

    /// <summary>Whether anything has asked for an option so far, given or not.</summary>
    public bool WasRead(string name)
    {
        lock (_read)
        {
            return _read.Contains(name);
        }
    }

    /// <summary>The options that were given and that nothing has read.</summary>
    public Flag[] Unread()
    {
        lock (_read)
        {
            return Array.FindAll(Flags, flag => _values.ContainsKey(flag.Name) && !_read.Contains(flag.Name));
        }
    }

    public T Once<T>(string key, Func<T> make)
        where T : class
    {
        Lazy<object>? value;
        lock (_made)
        {
            if (!_made.TryGetValue(key, out value))
            {
                _made[key] = value = new Lazy<object>(make);
            }
        }

        return (T)value.Value;
    }

    /// <summary>Takes the options' values, and returns the words that are left.</summary>
    private List<string> ParseOptions(string[] words)
    {
        var parser = new Command("pssym") { TreatUnmatchedTokensAsErrors = false };
        Flag[] flags = Array.FindAll(Flags, flag => flag.Kind != FlagKind.Argument);
        foreach (Flag flag in flags)
        {
            parser.Options.Add(
                new Option<string>(flag.Name) { Arity = flag.Kind == FlagKind.Switch ? ArgumentArity.Zero : ArgumentArity.ExactlyOne });
        }

        // By default the parser would read @name as a file of more arguments, and -ab as -a -b. It also drops leading words such as [x],
        // which it takes for directives, so an empty word goes first.
        ParseResult result = parser.Parse(["pssym", "", .. words], new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        List<string> left = new List<string>(result.UnmatchedTokens)[1..];
        bool takesFormula = Array.Exists(Flags, flag => flag is { Kind: FlagKind.Argument, Choices: [] });
        if (left.Find(word => word is ['-', _, ..] && (word[1] == '-' || !takesFormula)) is { } unknown)
        {
            throw UnknownOption(unknown, flags);
        }

        for (int i = 0; i < flags.Length; i++)
        {
            if (result.GetResult(parser.Options[i]) is { Implicit: false } given)
            {
                Set(flags[i], ValueOf(flags[i], given));
            }
        }

        return left;
    }

    private string ValueOf(Flag flag, OptionResult given) =>
        flag.Kind == FlagKind.Switch ? ""
        : given.IdentifierTokenCount > 1 ? throw Refusal($"{flag.Name} is given twice. Several numbers go in one list, as in 1,2,5.")
        : given.Tokens is [{ Value: not ("" or ['-', '-', ..]) and var text }] ? text
        : throw Refusal($"{flag.Name} needs a value: {flag.Name} {flag.Placeholder}.");

    private InvalidInputException UnknownOption(string word, Flag[] options)
    {
        string name = word.Split('=')[0];
        string[] owners =
            [.. CommandList.All.Where(other => other.AllFlags.Any(flag => flag.Name == name)).Select(other => other.Name)];

        // Another command's option is no slip, unless all that it lacks is a plural's s.
        string suggestion = owners.Length > 0 && !Array.Exists(options, flag => flag.Name == name + "s" || flag.Name + "s" == name)
            ? $" It is an option of {string.Join(", ", owners)}."
            : Spelling.Suggestion(name, Array.ConvertAll(options, flag => flag.Name));
        return Refusal($"{Command.Name} has no option {Spelling.Quote(name)}.{suggestion}");
    }

    private void Set(Flag flag, string text) => _values[flag.Name] =
        flag.Choices.Length == 0 ? text
        : flag.Kind == FlagKind.Words && text.Contains(',')
            ? string.Join(',', text.Split(',', StringSplitOptions.TrimEntries).Select(word => Chosen(flag, word)).Distinct())
            : Chosen(flag, text);

    private static string Chosen(Flag flag, string text) =>
        Array.Find(flag.Choices, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } choice
            ? Array.Find(flag.Synonyms, words => words[1] == choice)?[0] ?? choice
            : throw new InvalidInputException(
                $"{flag.Name} is one of {string.Join(", ", flag.Choices)}, not "
                + $"{Spelling.Quote(text)}.{Spelling.Suggestion(text, flag.Choices)}");

    private InvalidInputException Refusal(string message) => new($"{message} See pssym {Command.Name} --help.");
}
