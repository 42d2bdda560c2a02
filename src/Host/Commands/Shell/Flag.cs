namespace PsSymbolic.Host;

/// <summary>An option or argument of a command. A request finds it by name, so a command may describe a shared one its own way.</summary>
/// <param name="Name">As typed, such as <c>--load</c>; for an argument, as help shows it, such as <c>FORMULA</c>.</param>
/// <param name="Placeholder">What help shows for the value.</param>
/// <param name="Help">One sentence.</param>
/// <param name="Kind">How the value is read.</param>
internal sealed record Flag(string Name, string Placeholder, string Help, FlagKind Kind)
{
    /// <summary>The only words that it takes, or none if it takes any.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>Other words for some of the <see cref="Choices"/>, each after the word that rows show.</summary>
    public string[][] Synonyms { get; init; } = [];

    /// <summary>The value of a number that is left out, where it has one that a derivative can be taken at.</summary>
    public double? Default { get; init; }

    /// <summary>The column that a sweep of it makes.</summary>
    public string Column => Name.TrimStart('-').Replace('-', '_');

    /// <summary>One number. Given a list or range, the command is run for each value.</summary>
    public static Flag Number(string name, string placeholder, string help) => new(name, placeholder, help, FlagKind.Number);

    /// <summary>A formula or a number. Given a list or range of numbers, the command is run for each value.</summary>
    public static Flag Formula(string name, string placeholder, string help) => new(name, placeholder, help, FlagKind.Formula);

    /// <summary>Numbers that the command takes all at once, such as the times of its rows.</summary>
    public static Flag List(string name, string placeholder, string help) => new(name, placeholder, help, FlagKind.List);

    public static Flag Text(string name, string placeholder, string help) => new(name, placeholder, help, FlagKind.Text);

    public static Flag Choice(string name, string help, params string[] choices) =>
        new(name, string.Join('|', choices), help, FlagKind.Text) { Choices = choices };

    public static Flag Switch(string name, string help) => new(name, "", help, FlagKind.Switch);

    /// <summary>A required word without an option's name before it.</summary>
    public static Flag Argument(string name, string help, params string[] choices) =>
        new(name, "", help, FlagKind.Argument) { Choices = choices };
}

internal enum FlagKind
{
    Number,
    Formula,
    List,
    Text,

    /// <summary>One of the choices. Given a list, the command is run for each, or sets them side by side.</summary>
    Words,
    Switch,
    Argument,
}
