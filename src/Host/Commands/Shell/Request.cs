namespace PsSymbolic.Host;

/// <summary>What the user asked, at one point of the sweep: every swept option has one value here.</summary>
internal sealed class Request
{
    private readonly CommandLine _line;
    private readonly Dictionary<string, string?> _overrides;

    public Request(CommandLine line, Dictionary<string, string?> overrides, IProgress<double> progress, CancellationToken cancellation) =>
        (_line, _overrides, Progress, Cancellation) = (line, overrides, progress, cancellation);

    /// <summary>Set by Ctrl-C.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>Takes the share of this point's work that is done.</summary>
    public IProgress<double> Progress { get; }

    /// <summary>The whole command as typed, quoted for a shell, on one line that cannot end a comment in exported source.</summary>
    public string CommandText => _line.Text;

    /// <summary>Whether it was given. An option that a command never reads or asks about brings a warning.</summary>
    public bool Has(Flag flag) => Text(flag) is not null;

    /// <summary>The value as typed; of a swept option, this point's value; of a choice, in lower case.</summary>
    public string? Text(Flag flag)
    {
        string? given = _line.Read(flag.Name);
        return _overrides.TryGetValue(flag.Name, out string? text) ? text : given;
    }

    public string RequiredText(Flag flag) => Text(flag) ?? throw Missing(flag);

    public double? Number(Flag flag) => Text(flag) is { } text ? NumberList.Parse(text, flag.Name) : null;

    public double RequiredNumber(Flag flag) => Number(flag) ?? throw Missing(flag);

    /// <summary>A number above 0.</summary>
    public double? Positive(Flag flag) => Number(flag) is var number && !(number <= 0)
        ? number
        : throw new InvalidInputException($"{flag.Name} must be positive, but it is {(number < 0 ? $"negative: {Text(flag)}" : "zero")}.");

    /// <summary>A whole number from <paramref name="least"/> up to the limit <paramref name="most"/>.</summary>
    public int? Integer(Flag flag, int least = 0, int most = int.MaxValue) => (int?)Long(flag, least, most);

    /// <summary>As <see cref="Integer"/>, for counts past two billion.</summary>
    public long? Long(Flag flag, long least = 0, long most = 1L << 53) =>
        Number(flag) is { } number ? Whole(number, flag, least, most) : null;

    /// <summary>The numbers of a list option, or none.</summary>
    public double[] List(Flag flag)
    {
        List<string> items = Text(flag) is { } text ? NumberList.Expand(text, flag.Name) : [];
        double[] numbers = new double[items.Count];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = NumberList.Parse(items[i], flag.Name);
        }

        return numbers;
    }

    public int[] Integers(Flag flag, int least = 0, int most = int.MaxValue) =>
        Array.ConvertAll(List(flag), number => (int)Whole(number, flag, least, most));

    /// <summary>The one of <paramref name="flags"/> that was given, or null. Two of them are refused.</summary>
    public Flag? OneOf(params Flag[] flags)
    {
        Flag[] given = Array.FindAll(flags, Has);
        return given.Length < 2
            ? given.Length == 0 ? null : given[0]
            : throw new InvalidInputException($"{given[0].Name} and {given[1].Name} cannot go together: give one of them.");
    }

    /// <summary>Makes a value once for the whole sweep, such as the contents of a file.</summary>
    public T Once<T>(string key, Func<T> make)
        where T : class => _line.Once(key, make);

    /// <summary>The same request with another value for one option, or without it.</summary>
    public Request With(string option, string? text) => new(_line, new(_overrides) { [option] = text }, Progress, Cancellation);

    /// <summary>The same request, for more work after its point of the sweep is done.</summary>
    public Request Under(IProgress<double> progress, CancellationToken cancellation) => new(_line, _overrides, progress, cancellation);

    public Stream OpenInput() => _line.OpenInput();

    private static InvalidInputException Missing(Flag flag) => new($"Give {flag.Name} {flag.Placeholder}. {flag.Help}");

    private static long Whole(double number, Flag flag, long least, long most) =>
        number != Math.Floor(number) || number < least
            ? throw new InvalidInputException($"{flag.Name} needs a whole number, {least} or more, not {Digits.Full(number)}.")
            : number > most
                ? throw new LimitExceededException($"{flag.Name} {Digits.Full(number)} is past the limit of {most}.")
                : (long)number;
}
