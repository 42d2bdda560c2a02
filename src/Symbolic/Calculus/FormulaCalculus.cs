using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Exact calculus on formulas. Results are simplified, carry the assumptions as their <see cref="Expr.Domain"/>, and hold there wherever
/// their denominators are not zero. Every method throws
/// <see cref="NotComputableException"/> for a formula outside its class or an answer that hangs on a missing assumption, and
/// <see cref="LimitExceededException"/>, within about a second, for one that is too much work.
/// </summary>
public static class FormulaCalculus
{
    /// <summary>The derivative of a given order.</summary>
    public static Expr Differentiate(
        this Expr formula, Symbol variable, int order = 1, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        PowerSeries.CheckOrder(order, 0);
        using var budget = Budget.Begin(cancellation);
        Fraction result = Read(formula, variable, assumptions, out Generator x);
        foreach (int _ in budget.Orders(1, order))
        {
            result = Derivative.Of(result, x);
        }

        return result.ToExpr().DerivedFrom(formula, assumptions);
    }

    /// <summary>The series up to and including an order, about a point (0 by default) that may be a pole, a branch point or ±inf.</summary>
    public static PowerSeries Series(
        this Expr formula, Symbol variable, int order, Expr? around = null, Assumptions? assumptions = null,
        CancellationToken cancellation = default)
    {
        PowerSeries.CheckOrder(order, -PowerSeries.MostOrder);
        using var budget = Budget.Begin(cancellation);
        return PowerSeries.Of(formula.Unrestricted(), variable, order, around ?? Expr.Zero, assumptions ?? Assumptions.None, budget)
            .Map(coefficient => coefficient.DerivedFrom(formula, assumptions, variable));
    }

    /// <summary>
    /// The limit at a point or ±inf, which may itself be ±inf. All symbols are real here. An assumption such as <c>x &gt; 0</c> chooses a
    /// side; without one, the two sides must agree.
    /// </summary>
    public static Expr Limit(
        this Expr formula, Symbol variable, Expr point, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        return Limits.Of(formula.Unrestricted(), variable, point, (assumptions ?? Assumptions.None).OnRealLine())
            .DerivedFrom(formula, assumptions, variable);
    }

    /// <summary>
    /// Moments 1 to <paramref name="count"/> of the law with the transform E exp(−sX). One that diverges is inf. A formula is refused
    /// if its mass, the value at 0, is proved not to be 1, or if it gives a negative variance.
    /// </summary>
    public static ImmutableArray<Expr> Moments(
        this Expr transform, Symbol variable, int count, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        PowerSeries.CheckOrder(count, 1);
        using var budget = Budget.Begin(cancellation);
        Expr[] moments = TransformMoments.Of(transform.Unrestricted(), variable, count, new Workspace(assumptions), budget);
        return [.. moments.Select(moment => moment.DerivedFrom(transform, assumptions, variable))];
    }

    /// <summary>The total probability of the transform E exp(−sX): its limit as s falls to 0, which is 1 for a law.</summary>
    public static Expr Mass(this Expr transform, Symbol variable, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        Fraction mass = TransformMoments.Expand(transform.Unrestricted(), variable, new Workspace(assumptions)).Series[0];
        return ((mass - 1).OrZero() + 1).ToExpr().DerivedFrom(transform, assumptions, variable);
    }

    /// <summary>The residue at a pole of any order, which is 0 at a regular point.</summary>
    public static Expr Residue(
        this Expr formula, Symbol variable, Expr point, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        return Residues.Of(formula.Unrestricted(), variable, point, new Workspace(assumptions), budget)
            .DerivedFrom(formula, assumptions, variable);
    }

    /// <summary>The partial fractions of a rational function, over the factors that are irreducible without radicals.</summary>
    public static Expr Apart(this Expr formula, Symbol variable, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        return PartialFractions.Of(Read(formula, variable, assumptions, out Generator x), x).ToExpr(x).DerivedFrom(formula, assumptions);
    }

    /// <summary>
    /// The function of time, from 0 on, whose Laplace transform is a rational function with delays exp(−d·s). Complex pairs come out as
    /// sines and cosines, irreducible factors past degree 2 as <c>rootsum</c>, and delays through <c>max(t-d, 0)</c>, or
    /// through <c>if</c> where the inverse jumps.
    /// </summary>
    public static Expr InverseLaplace(
        this Expr transform, Symbol variable, Symbol time, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        return time != variable && transform.Contains(time)
            ? throw new InvalidInputException($"The transform has the symbol {time}, which stands for time in its inverse. Rename it.")
            : InverseTransform.Of(Read(transform, variable, assumptions?.Without(variable), out Generator s), s, time)
                .DerivedFrom(transform, assumptions, variable).Assuming([new Comparison(time, Relation.GreaterOrEqual, 0)]);
    }

    /// <summary>
    /// An antiderivative of a rational function, or of polynomials times exponentials, powers, sines, cosines or logarithms.
    /// </summary>
    public static Expr Integrate(
        this Expr integrand, Symbol variable, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        return Antiderivative.Of(Read(integrand, variable, assumptions, out Generator x), x).ToExpr().DerivedFrom(integrand, assumptions);
    }

    /// <summary>
    /// The integral between bounds, which may be ±inf. All symbols are real here, and the assumptions must prove the interval free of
    /// poles.
    /// </summary>
    public static Expr Integrate(
        this Expr integrand, Symbol variable, Expr from, Expr to, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        return DefiniteIntegral.Of(integrand.Unrestricted(), variable, from, to, (assumptions ?? Assumptions.None).OnRealLine())
            .DerivedFrom(integrand, assumptions, variable);
    }

    /// <summary>
    /// The distinct values of the unknown that make the formula zero, if its factors are linear or quadratic in it. Those at which it has
    /// no value, or that the assumptions rule out, are left out. Where that hangs on other symbols, a root's domain says how.
    /// </summary>
    public static ImmutableArray<Expr> Solve(
        this Expr zero, Symbol unknown, Assumptions? assumptions = null, CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        Read(zero, unknown, assumptions, out Generator x);
        List<Expr> roots = Equations.Solve(zero.Unrestricted(), x, zero.Assuming(assumptions).Conditions);
        return [.. roots.Select(root => root.DerivedFrom(zero, assumptions, unknown))];
    }

    /// <summary>Reads an equation <c>A = B</c> as the formula A − B that <see cref="Solve"/> takes. A lone formula is itself.</summary>
    /// <exception cref="InvalidInputException">The text is no equation.</exception>
    public static Expr ParseEquation(string equation)
    {
        (Expr left, Expr right) = FormulaParser.ParseEquation(equation, allowPrimes: false);
        return left - right;
    }

    /// <summary>The series about 0 of the unknown that keeps the formula zero, from its value at 0. A busy period is found so.</summary>
    public static PowerSeries SolveBySeries(
        this Expr zero, Symbol unknown, Expr initial, Symbol variable, int order, Assumptions? assumptions =
            null, CancellationToken cancellation = default)
    {
        PowerSeries.CheckOrder(order, 0);
        using var budget = Budget.Begin(cancellation);
        var space = new Workspace(assumptions);
        Series<Fraction> series = Equations.SolveBySeries(space, zero, unknown, space.Of(initial), variable, order);
        return new PowerSeries(variable, [.. Enumerable.Range(0, order + 1).Select(k => new SeriesTerm(k, series[k].ToExpr()))])
            .Map(coefficient => coefficient.DerivedFrom(zero, assumptions?.Without(unknown), variable));
    }

    /// <summary>
    /// The solution of unknown′ = slope that has a given value at the start (0 by default), checked by substitution. The equation is
    /// linear, Bernoulli's, or Riccati's with constant coefficients. The result's domain is the interval around the start in which neither
    /// the equation nor the solution is singular. A condition that is no bound on time must hold all the way from the start.
    /// </summary>
    public static Expr SolveOde(
        this Expr slope, Symbol unknown, Symbol time, Expr initial, Expr? start = null, Assumptions? assumptions = null,
        CancellationToken cancellation = default)
    {
        using var budget = Budget.Begin(cancellation);
        Fraction given = Read(slope, time, assumptions, out Generator t);
        Workspace space = t.Value.Space!;
        return unknown == time
            ? throw new InvalidInputException($"The unknown and the variable are both {time}. Name another variable.")
            : new DifferentialEquations(space[unknown], t, space.Of(start ?? Expr.Zero)).SolveOnInterval(given, space.Of(initial))
                .DerivedFrom(slope, assumptions, unknown);
    }

    /// <summary>Reads an equation such as <c>y' + p*y = q*y^2</c> as its unknown and the slope that <see cref="SolveOde"/> takes.</summary>
    /// <exception cref="InvalidInputException">The text is no equation in one derivative.</exception>
    public static (Symbol Unknown, Expr Slope) ParseOde(string equation)
    {
        using var budget = Budget.Begin(CancellationToken.None);
        return DifferentialEquations.Read(equation);
    }

    private static Fraction Read(Expr formula, Symbol variable, Assumptions? assumptions, out Generator generator)
    {
        var space = new Workspace(assumptions);
        generator = space.Assumptions.ValueOf(variable) is null
            ? space[variable]
            : throw new InvalidInputException($"The variable {variable} cannot be fixed by an assumption.");
        return space.Of(formula);
    }
}
