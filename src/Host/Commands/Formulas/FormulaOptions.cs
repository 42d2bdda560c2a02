using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary>The options that <c>calc</c> and <c>derive</c> share, and the printing of their formulas.</summary>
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

    /// <summary>Adds a row for each formula, or one source file with a function for each.</summary>
    public static void AddFormulas(this Report report, Request request, IEnumerable<FormulaResult> results)
    {
        SourceLanguage? language = request.Text(As) switch
        {
            "csharp" => SourceLanguage.CSharp,
            "fsharp" => SourceLanguage.FSharp,
            "python" => SourceLanguage.Python,
            "c" => SourceLanguage.C,
            _ => null,
        };
        if (language is not null)
        {
            report.AddVerbatim(
                "source", FormulaExport.Source(language.Value, results.Select(r => new NamedFormula(r.Name, r.Formula, r.Where))));
            return;
        }

        Notation notation = request.ReadNotation();
        foreach (FormulaResult result in results)
        {
            report.AddFormula(
                result.Quantity,
                result.Formula.Print(notation),
                result.Where?.Select(pair => KeyValuePair.Create(pair.Key.Print(notation), pair.Value.Print(notation))),
                result.Order is { } order ? [(result.Quantity == "probability" ? "count" : "order", order.ToDouble())] : []);
        }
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

/// <summary>A formula to print.</summary>
internal sealed record FormulaResult(
    string Quantity, Expr Formula, Rational? Order = null, IReadOnlyList<KeyValuePair<Symbol, Expr>>? Where = null)
{
    /// <summary>Its name as a function, such as <c>moment2</c> or <c>coefficient_minus1</c>.</summary>
    public string Name =>
        Quantity + Order?.ToString().Replace("-", "_minus", StringComparison.Ordinal).Replace("/", "_over", StringComparison.Ordinal);
}
