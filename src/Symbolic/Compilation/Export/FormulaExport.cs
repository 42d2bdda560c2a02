namespace PsSymbolic.Symbolic;

/// <summary>A way to write a formula down.</summary>
public enum Notation
{
    /// <summary>The text that <see cref="Expr.Parse"/> reads.</summary>
    Text,

    /// <summary>LaTeX, for maths mode.</summary>
    Latex,

    /// <summary>The Wolfram Language. An underscore becomes <c>$</c>, and a name that may be built in, such as N, ends in one.</summary>
    Mathematica,

    /// <summary>What AngouriMath parses. <c>q1</c> becomes <c>q_1</c>, and a reserved name such as <c>i</c> becomes <c>i_0</c>.</summary>
    AngouriMath,

    /// <summary>What MathNet.Symbolics parses, with names as for <see cref="AngouriMath"/>.</summary>
    MathNet,
}

/// <summary>A language for generated source files.</summary>
public enum SourceLanguage
{
    /// <summary>C#: the static class <c>Formulas</c>.</summary>
    CSharp,

    /// <summary>F#: the module <c>Formulas</c>, of curried functions.</summary>
    FSharp,

    /// <summary>Python 3.</summary>
    Python,

    /// <summary>C99.</summary>
    C,
}

/// <summary>Writes formulas for papers, for other algebra systems, and as source code.</summary>
public static class FormulaExport
{
    /// <summary>The formula in LaTeX, without dollar signs, as in <c>\frac{u}{1 - \rho}</c>.</summary>
    public static string ToLatex(this Expr formula) => LatexPrinter.Print(formula);

    /// <summary>The formula in <paramref name="notation"/>.</summary>
    /// <exception cref="NotComputableException">The notation lacks a function of the formula.</exception>
    /// <exception cref="InvalidInputException">Two symbols would get one name.</exception>
    public static string Print(this Expr formula, Notation notation) => notation switch
    {
        Notation.Text => formula.ToString(),
        Notation.Latex => formula.ToLatex(),
        Notation.Mathematica => new MathematicaPrinter().Print(formula),
        Notation.AngouriMath or Notation.MathNet => new DotNetAlgebraPrinter(notation).Print(formula),
        _ => throw new InvalidInputException($"{notation} is not a notation."),
    };

    /// <summary>
    /// A whole source file with no dependencies: a function of doubles for each formula, its parameters in alphabetical order.
    /// A name that the language reserves gets an underscore after it, and one outside ASCII is spelled out.
    /// </summary>
    /// <exception cref="InvalidInputException">An abbreviation is defined twice, or after its use.</exception>
    /// <exception cref="LimitExceededException">A number is past the range of doubles.</exception>
    public static string Source(SourceLanguage language, params IEnumerable<NamedFormula> formulas)
    {
        Dialect dialect = language switch
        {
            SourceLanguage.CSharp => new CSharpDialect(),
            SourceLanguage.FSharp => new FSharpDialect(),
            SourceLanguage.Python => new PythonDialect(),
            SourceLanguage.C => new CDialect(),
            _ => throw new InvalidInputException($"{language} is not a source language."),
        };
        HashSet<string> names = [];
        FunctionWriter[] functions =
            [.. formulas.Select(formula => new FunctionWriter(dialect, dialect.Claim(formula.Name, names), formula))];
        string file = dialect.File([.. functions.Select(function => function.Text)], functions.Any(function => function.HasRoots));
        return file.ReplaceLineEndings("\n") + "\n";
    }
}
