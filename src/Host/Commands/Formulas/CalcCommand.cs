using PsSymbolic.Numeric;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary><c>pssym calc</c>: the symbolic engine on a formula of the user's.</summary>
internal sealed class CalcCommand : Subcommand
{
    private static readonly Flag Verb = Flag.Argument(
        "VERB", "What to do.", "simplify", "diff", "series", "limit", "moments", "residue", "apart", "inverse", "integrate", "solve", "ode",
        "eval", "invert");

    private static readonly Flag Formula = Flag.Argument("FORMULA", "The formula; for solve and ode, the equation.");
    private static readonly Flag Var = Flag.Text(
        "--var", "X", "The variable. Default: the formula's only symbol; else s for a transform, t for ode.");
    private static readonly Flag Order = Flag.Number("--order", "K", "For diff, how often (default: 1); for series, the highest power.");
    private static readonly Flag Around = Flag.Formula("--around", "A", "The point of a series, limit or residue; may be inf. Default: 0.");
    private static readonly Flag Moments = Flag.Number("--moments", "K", "For moments, the highest order. Default: 2.");
    private static readonly Flag From = Flag.Formula(
        "--from", "A", "For integrate, the lower bound; for ode, the starting time (default: 0).");
    private static readonly Flag To = Flag.Formula("--to", "B", "For integrate, the upper bound; may be inf.");
    private static readonly Flag Initial = Flag.Formula("--initial", "Y0", "For ode, the starting value. Default: a symbol such as y0.");
    private static readonly Flag DigitCount = Flag.Number("--digits", "N", "For eval, the significant digits. Default: 17.");
    private static readonly Flag At = Flag.List("--at", "T", "For invert, the times.");

    private static Symbol Time => new("t");

    public override string Name => "calc";

    public override string Summary => "Algebra and calculus on a formula: series, limits, residues, Laplace inverses, integrals.";

    public override string Details =>
        "inverse gives the inverse Laplace transform as a formula in t, and invert gives it as numbers. moments reads the formula as\n"
        + "E exp(-s*X). solve takes A=B, or finds where a formula is zero. Symbols may be complex unless --assume has them in an\n"
        + "inequality, and no branch of a root is chosen without one. In limits and definite integrals they are real.\n"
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
        Verb, Formula, Var, Order, Around, Moments, From, To, Initial, GivenValues.Set, DigitCount, At, ModelOptions.Tolerance,
        FormulaOptions.Assume, FormulaOptions.By, FormulaOptions.As,
    ];

    public override void Answer(Request request, Report report)
    {
        string verb = request.RequiredText(Verb);
        var values = new GivenValues(request);
        switch (verb)
        {
            case "eval":
                Evaluate(request, report, values);
                break;
            case "simplify":
                Expr simpler = values.PutIn(request.RequiredFormula(Formula)).Simplify(values.ReadAssumptions(), request.Cancellation);
                report.AddFormulas(request, [new("result", simpler)]);
                break;
            case "invert":
                Invert(request, report, values);
                break;
            case "ode":
                report.AddFormulas(request, [Shortened(SolveOde(request, report, values))]);
                break;
            default:
                report.AddFormulas(request, Calculate(verb, request, report, values));
                break;
        }
    }

    private static void Evaluate(Request request, Report report, GivenValues values)
    {
        void Add(Expr formula, Report rows)
        {
            formula.RequireDefinedAt(values.First, request.Cancellation);
            CertifiedValue value = formula.Evaluate(values.First, request.Integer(DigitCount, 1) ?? 17, request.Cancellation);
            rows.AddDigits("value", value.Digits, new Estimate(value.Value, value.DigitsError, "ball arithmetic"));
        }

        Expr given = request.RequiredFormula(Formula).Assuming(request.ReadAssumptions());
        Add(given, report);
        foreach (Symbol variable in request.ReadVariables(given.FreeSymbols()))
        {
            Add(given.Differentiate(variable, cancellation: request.Cancellation), report.With(("by", variable.Name)));
        }
    }

    private static IEnumerable<FormulaResult> Calculate(string verb, Request request, Report report, GivenValues values)
    {
        Expr formula = verb == "solve" ? FormulaCalculus.ParseEquation(request.RequiredText(Formula)) : request.RequiredFormula(Formula);
        Symbol x = ReadVariable(request, report, formula, values, verb is "moments" or "inverse" ? "s" : null);
        bool hasValue = values.HoldBack(x);
        if (verb == "inverse" && !formula.FreeSymbols().Contains(Time))
        {
            values.HoldBack(Time);
        }

        formula = values.PutIn(formula);
        Assumptions assumed = values.ReadAssumptions();
        FormulaResult[] results = verb switch
        {
            "series" => [.. Series(formula, x, request, report, values, assumed)],
            "moments" => [.. MomentsOf(formula, x, request, report, assumed)],
            "solve" => [.. Roots(formula, x, request, assumed)],
            _ => [new("result", OneResult(verb, formula, x, request, values, assumed))],
        };
        bool keepsVariable = verb is "diff" or "apart" || (verb == "integrate" && !request.Has(To));
        if (hasValue && !keepsVariable && !results.Any(result => result.Formula.FreeSymbols().Contains(x)))
        {
            WarnOfUnusedValue(report, verb, x);
        }

        if (verb is "inverse" or "integrate")
        {
            NoteComplexRoots(report, results[0].Formula, formula, verb == "inverse" ? Time : x);
        }

        return results.Select(result => result with { Formula = values.Finish(result.Formula, assumed) })
            .Select(result => result.Quantity == "result" ? Shortened(result.Formula) : result);
    }

    private static IEnumerable<FormulaResult> Series(
        Expr formula, Symbol x, Request request, Report report, GivenValues values, Assumptions assumed)
    {
        int order = request.Integer(Order, -PowerSeries.MostOrder, PowerSeries.MostOrder) ?? 4;
        PowerSeries series = formula.Series(x, order, values.ReadFormula(Around), assumed, request.Cancellation);
        if (series.Step != x)
        {
            report.Note($"The series is in powers of {series.Step}.");
        }

        return series.Terms.Select(term => new FormulaResult("coefficient", term.Coefficient, term.Order));
    }

    private static IEnumerable<FormulaResult> MomentsOf(Expr transform, Symbol s, Request request, Report report, Assumptions assumed)
    {
        var moments = transform.Moments(s, request.Integer(Moments, 1, PowerSeries.MostOrder) ?? 2, assumed, request.Cancellation);
        if (transform.Mass(s, assumed, request.Cancellation) is var mass && mass != 1)
        {
            report.Warn($"The transform's mass, its value at {s} = 0, is {mass}. These are the moments of a law only where that is 1.");
        }

        if (moments[0].FreeSymbols().IsEmpty && moments[0] != Expr.Infinity && assumed.Decide(new(moments[0], Relation.Less, 0)) == true)
        {
            report.Warn($"The mean is negative. The formula is read as E exp(-{s}*X): check the sign of {s}, and that a load is under 1.");
        }

        return moments.Select((moment, i) => new FormulaResult("moment", moment, i + 1));
    }

    private static IEnumerable<FormulaResult> Roots(Expr zero, Symbol x, Request request, Assumptions assumed) =>
        zero.Solve(x, assumed, request.Cancellation) is { IsEmpty: false } roots
            ? roots.Select((root, i) => new FormulaResult("root", root, i + 1))
            : throw new NotComputableException(
                $"The equation has no root: it holds for no value of {x} at which it is defined"
                + (assumed.Conditions.IsEmpty ? "." : $" and {assumed}."));

    private static FormulaResult Shortened(Expr result)
    {
        NamedFormula shorter = new NamedFormula("result", result).Abbreviated();
        return new(shorter.Name, shorter.Formula, Where: shorter.Where);
    }

    private static Expr OneResult(string verb, Expr formula, Symbol x, Request request, GivenValues values, Assumptions assumed) =>
        verb switch
        {
            "diff" => formula.Differentiate(x, request.Integer(Order, 0, PowerSeries.MostOrder) ?? 1, assumed, request.Cancellation),
            "limit" => formula.Limit(x, values.ReadFormula(Around) ?? 0, assumed, request.Cancellation),
            "residue" => formula.Residue(x, values.ReadFormula(Around) ?? 0, assumed, request.Cancellation),
            "apart" => formula.Apart(x, assumed, request.Cancellation),
            "inverse" => formula.InverseLaplace(x, Time, assumed, request.Cancellation),
            _ when request.Has(From) || request.Has(To) => formula.Integrate(
                x, values.PutIn(request.RequiredFormula(From)), values.PutIn(request.RequiredFormula(To)), assumed, request.Cancellation),
            _ => formula.Integrate(x, assumed, request.Cancellation),
        };

    private static Expr SolveOde(Request request, Report report, GivenValues values)
    {
        (Symbol unknown, Expr slope) = FormulaCalculus.ParseOde(request.RequiredText(Formula));
        var time = new Symbol(request.Text(Var) ?? Time.Name);
        if (values.First.ContainsKey(unknown))
        {
            throw new InvalidInputException($"--set cannot fix the unknown {unknown}. Give its starting value with --initial.");
        }

        values.HoldBack(time);
        Assumptions assumed = values.ReadAssumptions();
        slope = values.PutIn(slope);
        Expr initial = values.PutIn(request.ReadFormula(Initial) ?? new Symbol($"{unknown.Name}0"));
        Expr solution = slope.SolveOde(unknown, time, initial, values.ReadFormula(From), assumed, request.Cancellation);
        foreach (Comparison condition in solution.Domain.Conditions.Except(assumed.Conditions))
        {
            if (condition.Left != time && condition.Left.FreeSymbols().Contains(time))
            {
                report.Note($"The solution ends where {condition} first fails, even if that holds again later.");
            }
        }

        NoteComplexRoots(report, solution, slope, time);
        return values.Finish(solution, assumed);
    }

    private static void Invert(Request request, Report report, GivenValues values)
    {
        Expr transform = request.RequiredFormula(Formula);
        Symbol s = ReadVariable(request, report, transform, values, "s");
        if (values.HoldBack(s))
        {
            WarnOfUnusedValue(report, "invert", s);
        }

        transform = values.PutIn(transform);
        request.RequiredText(At);
        double tolerance = request.Positive(ModelOptions.Tolerance) ?? 1e-12;
        foreach (double time in request.List(At))
        {
            report.Add("value", LaplaceInversion.Invert(transform, s, time, tolerance, request.Cancellation), ("t", time));
        }
    }

    private static void WarnOfUnusedValue(Report report, string verb, Symbol variable) =>
        report.Warn($"The value of {variable} in --set has no effect: {variable} is the variable of {verb}, and is not in the result.");

    // The roots of a quadratic with symbols are written one way for both signs of its discriminant.
    private static void NoteComplexRoots(Report report, Expr result, Expr source, Symbol variable)
    {
        foreach (Comparison real in result.RealRootConditions().Where(real => !real.Left.FreeSymbols().Contains(variable)))
        {
            if (!source.RealRootConditions().Any(given => given.Left.IsEquivalentTo(real.Left)))
            {
                report.Note(
                    $"The result is written for {real.Left} > 0. Where that is negative it needs complex arithmetic, and where it is 0 "
                    + $"a limit. --assume \"{real.Left} < 0\" gives the other form.");
            }
        }
    }

    // The only symbol, or else the only one that --set leaves, or else the usual one.
    private static Symbol ReadVariable(Request request, Report report, Expr formula, GivenValues values, string? usual)
    {
        var all = formula.FreeSymbols();
        var left = values.First.Count == 0 ? all : [.. all.SelectMany(x => values.First.GetValueOrDefault(x, x).FreeSymbols()).Distinct()];
        if (request.Text(Var) is { } name)
        {
            var named = new Symbol(name);
            if (!left.IsEmpty && !all.Contains(named) && !left.Contains(named))
            {
                report.Warn($"The variable {named} is not in the formula, whose symbols are {string.Join(", ", left)}.");
            }

            return named;
        }

        var symbols = all.Length == 1 || left.IsEmpty ? all : left;
        Symbol likely = new(usual ?? "x"), variable = symbols.Length <= 1 ? symbols.FirstOrDefault() ?? likely
            : symbols.FirstOrDefault(symbol => symbol.Name == usual) ?? throw new InvalidInputException(
                $"The formula has the symbols {string.Join(", ", symbols)}. Say which is the variable with --var.");
        if (variable != likely && all.Contains(likely))
        {
            report.Note($"The variable is {variable}, the only symbol that --set leaves. For {likely}, add --var {likely}.");
        }

        return variable;
    }
}
