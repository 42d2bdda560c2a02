using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary>The options that <c>calc</c> and <c>derive</c> share.</summary>
internal static class FormulaOptions
{
    public static readonly Flag Assume = Flag.Text("--assume", "CONDITIONS", "What holds of the symbols, such as \"0<lambda<mu, u>0\".");

    public static readonly Flag By = Flag.Text("--by", "NAME,...", "Add each formula's derivative by each of these symbols.");

    private static readonly string[] Notations =
        ["text", "latex", "mathematica", "angourimath", "mathnet", "csharp", "fsharp", "python", "c"];

    public static readonly Flag As = new(
        "--as", "NOTATION", "The notation of formulas; csharp, fsharp, python and c give a source file. Default: text.", FlagKind.Text)
    {
        Choices = Notations,
    };

    public static Assumptions ReadAssumptions(this Request request) =>
        request.Text(Assume) is { } text ? Naming(Assume, () => Assumptions.Parse(text)) : Assumptions.None;

    public static Expr? ReadFormula(this Request request, Flag flag) =>
        request.Text(flag) is { } text ? Naming(flag, () => Expr.Parse(text)) : null;

    public static Expr RequiredFormula(this Request request, Flag flag) => Naming(flag, () => Expr.Parse(request.RequiredText(flag)));

    /// <summary>The notation asked for, which is text where a source file was.</summary>
    public static Notation ReadNotation(this Request request) => request.Text(As) switch
    {
        "latex" => Notation.Latex,
        "mathematica" => Notation.Mathematica,
        "angourimath" => Notation.AngouriMath,
        "mathnet" => Notation.MathNet,
        _ => Notation.Text,
    };

    /// <summary>The language asked for, if a source file was.</summary>
    public static SourceLanguage? ReadLanguage(this Request request) => request.Text(As) switch
    {
        "csharp" => SourceLanguage.CSharp,
        "fsharp" => SourceLanguage.FSharp,
        "python" => SourceLanguage.Python,
        "c" => SourceLanguage.C,
        _ => null,
    };

    /// <summary>The symbols to differentiate by, which must be among those of the formulas.</summary>
    public static Symbol[] ReadVariables(this Request request, IEnumerable<Symbol> symbols)
    {
        Symbol[] variables = Naming(By, () => (request.Text(By)?.Split(',') ?? []).Select(name => new Symbol(name.Trim())).ToArray());
        if (variables.Length > 0 && variables.Except(symbols).FirstOrDefault() is { } stranger)
        {
            string known = string.Join(", ", symbols.Select(symbol => symbol.Name).Distinct().Order(StringComparer.OrdinalIgnoreCase));
            throw new InvalidInputException(
                $"--by: no result is a function of {stranger}. {(known == "" ? "They have no symbols" : $"Their symbols are {known}")}.");
        }

        return [.. variables.Distinct()];
    }

    // With several formulas on a line, a fault must say which one it is in.
    private static T Naming<T>(Flag flag, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException fault) when (flag.Kind != FlagKind.Argument &&
            !fault.Message.Contains(flag.Name, StringComparison.Ordinal))
        {
            throw new InvalidInputException($"{flag.Name}: {fault.Message}", fault);
        }
    }
}
