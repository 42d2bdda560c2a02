using PsSymbolic.Numeric;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary><c>pssym calc</c>: the symbolic engine on a formula of the user's.</summary>
internal sealed class CalcCommand : Subcommand
{
    private static readonly Flag Verb = Flag.Argument(
        "VERB", "What to do.", "simplify", "diff", "series", "limit", "moments", "residue", "apart", "inverse", "integrate", "solve", "ode",
        "eval", "invert");

    private static readonly Flag Formula = Flag.Argument(
        "FORMULA", "The formula; for ode, the equation. One that starts with a minus goes after --.");
    private static readonly Flag Var = Flag.Text(
        "--var", "X", "The variable. Default: the formula's only symbol; else s for a transform, t for ode.");
    private static readonly Flag Order = Flag.Number("--order", "K", "For diff, how often (default: 1); for series, the highest power.");
    private static readonly Flag Around = Flag.Formula("--around", "A", "The point of a series, limit or residue; may be inf. Default: 0.");
    private static readonly Flag Moments = Flag.Number("--moments", "K", "For moments, the highest order. Default: 2.");
    private static readonly Flag From = Flag.Formula(
        "--from", "A", "For integrate, the lower bound; for ode, the starting time (default: 0).");
    private static readonly Flag To = Flag.Formula("--to", "B", "For integrate, the upper bound; may be inf.");
    private static readonly Flag Initial = Flag.Formula("--initial", "Y0", "For ode, the starting value. Default: a symbol such as y0.");
    private static readonly Flag Set = Flag.Text("--set", "a=1,b=2", "Values for symbols, put in first.");
    private static readonly Flag DigitCount = Flag.Number("--digits", "N", "For eval, the significant digits. Default: 17.");
    private static readonly Flag At = Flag.List("--at", "T", "For invert, the times.");

    public override string Name => "calc";

    public override string Summary => "Algebra and calculus on a formula: series, limits, residues, Laplace inverses, integrals.";

    public override string Details =>
        "inverse gives the inverse Laplace transform as a formula in t, and invert gives it as numbers. moments reads the formula as\n"
        + "E exp(-s*X). solve finds where it is zero. Symbols may be complex unless --assume has them in an inequality, and no branch\n"
        + "of a root is chosen without one. In limits and definite integrals they are real.\n"
        + "A delay exp(-d*s) inverts through max(t-d, 0), or through if(t<d, 0, ...) where the inverse jumps.";

    public override string[] Examples =>
    [
        "pssym calc simplify \"(a^3-b^3)/(a^2-b^2)\"",
        "pssym calc series \"sqrt(1+x)/sin(x)\" --order 3",
        "pssym calc moments \"(mu/(mu+s))^3\" --moments 3 --as latex",
        "pssym calc inverse \"1/(s^2+2*s+5)\"",
        "pssym calc integrate \"x^2*exp(-a*x)\" --var x --from 0 --to inf --assume \"a>0\"",
        "pssym calc ode \"y' = y - y^3\" --initial 1/2",
        "pssym calc eval \"exp(pi*sqrt(n))\" --set n=163 --digits 40",
        "pssym calc invert \"1/sqrt(s^2+1)\" --at 1,10",
    ];

    public override Flag[] Flags =>
    [
        Verb, Formula, Var, Order, Around, Moments, From, To, Initial, Set, DigitCount, At, ModelOptions.Tolerance,
        FormulaOptions.Assume, FormulaOptions.By, FormulaOptions.As,
    ];

    public override void Answer(Request request, Report report)
    {
        string verb = request.RequiredText(Verb);
        Dictionary<Symbol, Expr> values = ReadValues(request);
        switch (verb)
        {
            case "eval":
                CertifiedValue value = request.RequiredFormula(Formula).Assuming(request.ReadAssumptions()).Evaluate(
                    values, request.Integer(DigitCount, 1) ?? 17, request.Cancellation);
                report.AddDigits("value", value.Digits, new Estimate(value.Value, value.DigitsError, "ball arithmetic"));
                break;
            case "invert":
                Invert(request, report, request.RequiredFormula(Formula).Substitute(values));
                break;
            case "ode":
                report.AddFormulas(request, [Shortened(SolveOde(request, values))]);
                break;
            default:
                report.AddFormulas(request, Calculate(verb, request.RequiredFormula(Formula).Substitute(values), request, report));
                break;
        }
    }

    private static IEnumerable<FormulaResult> Calculate(string verb, Expr formula, Request request, Report report)
    {
        (Assumptions assumed, CancellationToken cancellation) = (request.ReadAssumptions(), request.Cancellation);
        if (verb == "simplify")
        {
            return [new("result", formula.Simplify(assumed, cancellation))];
        }

        Symbol x = ReadVariable(request, report, formula, verb is "moments" or "inverse" ? "s" : null);
        switch (verb)
        {
            case "series":
                int order = request.Integer(Order, -PowerSeries.MostOrder, PowerSeries.MostOrder) ?? 4;
                PowerSeries series = formula.Series(x, order, request.ReadFormula(Around), assumed, cancellation);
                if (series.Step != x)
                {
                    report.Note($"The series is in powers of {series.Step}.");
                }

                return series.Terms.Select(term => new FormulaResult("coefficient", term.Coefficient, term.Order));
            case "moments":
                int count = request.Integer(Moments, 1, PowerSeries.MostOrder) ?? 2;
                return formula.Moments(x, count, assumed, cancellation).Select((moment, i) => new FormulaResult("moment", moment, i + 1));
            case "solve":
                var roots = formula.Solve(x, assumed, cancellation);
                return roots.IsEmpty
                    ? throw new NotComputableException($"The formula is zero for no value of {x}.")
                    : roots.Select((root, i) => new FormulaResult("root", root, i + 1));
            default:
                return [Shortened(OneResult(verb, formula, x, request, assumed))];
        }
    }

    private static FormulaResult Shortened(Expr result)
    {
        NamedFormula shorter = new NamedFormula("result", result).Abbreviated();
        return new(shorter.Name, shorter.Formula, Where: shorter.Where);
    }

    private static Expr OneResult(string verb, Expr formula, Symbol x, Request request, Assumptions assumed) => verb switch
    {
        "diff" => formula.Differentiate(x, request.Integer(Order, 0, PowerSeries.MostOrder) ?? 1, assumed, request.Cancellation),
        "limit" => formula.Limit(x, request.ReadFormula(Around) ?? 0, assumed, request.Cancellation),
        "residue" => formula.Residue(x, request.ReadFormula(Around) ?? 0, assumed, request.Cancellation),
        "apart" => formula.Apart(x, assumed, request.Cancellation),
        "inverse" => formula.InverseLaplace(x, new Symbol("t"), assumed, request.Cancellation),
        _ when request.Has(From) || request.Has(To) =>
            formula.Integrate(x, request.RequiredFormula(From), request.RequiredFormula(To), assumed, request.Cancellation),
        _ => formula.Integrate(x, assumed, request.Cancellation),
    };

    private static Expr SolveOde(Request request, Dictionary<Symbol, Expr> values)
    {
        (Symbol unknown, Expr slope) = FormulaCalculus.ParseOde(request.RequiredText(Formula));
        Expr initial = request.ReadFormula(Initial) ?? new Symbol($"{unknown.Name}0");
        return slope.Substitute(values).SolveOde(
            unknown, new Symbol(request.Text(Var) ?? "t"), initial.Substitute(values), request.ReadFormula(From), request.ReadAssumptions(),
            request.Cancellation);
    }

    private static void Invert(Request request, Report report, Expr transform)
    {
        Symbol s = ReadVariable(request, report, transform, "s");
        request.RequiredText(At);
        double tolerance = request.Positive(ModelOptions.Tolerance) ?? 1e-12;
        foreach (double time in request.List(At))
        {
            report.Add("value", LaplaceInversion.Invert(transform, s, time, tolerance, request.Cancellation), ("t", time));
        }
    }

    private static Symbol ReadVariable(Request request, Report report, Expr formula, string? usual)
    {
        var symbols = formula.FreeSymbols();
        if (request.Text(Var) is not { } name)
        {
            return symbols.Length <= 1 ? symbols.FirstOrDefault() ?? new Symbol(usual ?? "x")
                : symbols.FirstOrDefault(symbol => symbol.Name == usual)
                    ?? throw new InvalidInputException(
                        $"The formula has the symbols {string.Join(", ", symbols)}. Say which is the variable with --var.");
        }

        var variable = new Symbol(name);
        if (!symbols.IsEmpty && !symbols.Contains(variable))
        {
            report.Warn($"The variable {variable} is not in the formula, whose symbols are {string.Join(", ", symbols)}.");
        }

        return variable;
    }

    // Commas inside brackets belong to a value, as in a=max(1,2).
    private static Dictionary<Symbol, Expr> ReadValues(Request request)
    {
        Dictionary<Symbol, Expr> values = [];
        string text = request.Text(Set) is { } given ? given + "," : "";
        for (int i = 0, start = 0, depth = 0; i < text.Length; i++)
        {
            depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
            if (text[i] == ',' && (depth == 0 || i == text.Length - 1))
            {
                if (text[start..i].Split('=') is not [var name, var value] || !values.TryAdd(new Symbol(name.Trim()), Expr.Parse(value)))
                {
                    throw new InvalidInputException("--set needs each symbol once, with its value, as in a=1,b=2.");
                }

                start = i + 1;
            }
        }

        return values;
    }
}
