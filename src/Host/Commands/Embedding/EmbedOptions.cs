using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>The options that turn a numeric command's rows into source.</summary>
internal static class EmbedOptions
{
    public static readonly Flag As = Flag.Choice(
        "--as",
        "Print a source file with a function for each row. Up to three options given as spans, such as --load 0.05..0.95, are its "
        + "parameters, and --tolerance is its relative error (default 1e-6).",
        "csharp", "fsharp", "python", "c");

    public static readonly Flag TimeLimit =
        Flag.Text("--time-limit", "SECONDS", "With --as, how long to refine the functions before settling for a wider error. Default: 30.");

    public static Flag[] All => [As, TimeLimit];

    /// <summary>Whether an option was given as <c>FROM..TO</c>.</summary>
    public static bool HasSpan(this CommandLine line, Flag flag) =>
        line.Command.IsNumeric && flag.Kind is FlagKind.Number or FlagKind.List or FlagKind.Formula
        && line.Peek(flag.Name)?.Contains("..", StringComparison.Ordinal) == true;

    public static ParameterSpan ReadSpan(this CommandLine line, Flag flag)
    {
        (double from, double to) = NumberList.ParseSpan(line.Peek(flag.Name)!, flag.Name);
        return flag.Name != ModelOptions.Tolerance.Name
            ? new ParameterSpan(flag.Column, from, to)
            : throw new InvalidInputException("--tolerance cannot be a span: it is the error of the functions.");
    }
}
