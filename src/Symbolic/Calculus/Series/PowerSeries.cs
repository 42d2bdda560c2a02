using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>One term of a <see cref="PowerSeries"/>.</summary>
/// <param name="Order">The power of the step. It is negative at a pole and fractional at a branch point.</param>
/// <param name="Coefficient">What multiplies that power. At a logarithmic point it may hold the logarithm of the step.</param>
public readonly record struct SeriesTerm(Rational Order, Expr Coefficient);

/// <summary>The first terms of a formula's series about a point. Immutable and safe across threads.</summary>
public sealed class PowerSeries
{
    /// <summary>The highest order that can be asked for.</summary>
    public const int MostOrder = 1000;

    internal PowerSeries(Expr step, ImmutableArray<SeriesTerm> terms) => (Step, Terms) = (step, terms);

    /// <summary>The small quantity in whose powers the series runs: x − a, a − x from below, or 1/x at infinity.</summary>
    public Expr Step { get; }

    /// <summary>The terms in rising order, up to the order asked for. Every whole order from 0 is there, zeros included.</summary>
    public ImmutableArray<SeriesTerm> Terms { get; }

    /// <summary>The coefficient of a power of the step.</summary>
    /// <exception cref="InvalidInputException">The order is higher than the series was asked for.</exception>
    public Expr Coefficient(int order) => !Terms.IsEmpty && order <= Terms[^1].Order
        ? Terms.FirstOrDefault(term => term.Order == order).Coefficient ?? Expr.Zero
        : throw new InvalidInputException($"The series stops before order {order}. Ask for more terms.");

    /// <summary>The sum of the terms.</summary>
    public Expr ToFormula() => Expr.Add(Terms.Select(term => term.Coefficient * Expr.Pow(Step, term.Order)));

    /// <summary>The sum of the terms as text.</summary>
    public override string ToString() => ToFormula().ToString();

    internal PowerSeries Map(Func<Expr, Expr> image) =>
        new(Step, [.. Terms.Select(term => term with { Coefficient = image(term.Coefficient) })]);

    internal static void CheckOrder(int order, int least)
    {
        if (order < least || order > MostOrder)
        {
            throw order < least
                ? new InvalidInputException($"The order is {order}, and must be at least {least}.")
                : new LimitExceededException($"The order {order} is past the limit of {MostOrder}.");
        }
    }

    internal static PowerSeries Of(Expr formula, Symbol variable, int order, Expr around, Assumptions assumptions, Budget budget)
    {
        var space = new Workspace(assumptions);
        var expansion = new Expansion(space, variable, around);
        Series<Fraction> series = expansion.Expand(formula);
        int side = Infinities.SignOf(around) != 0 ? 1 : Limits.SideOf(variable, around, assumptions);
        if (side < 0 && (expansion.UsedSide || expansion.UsedLogarithm || expansion.Ramification > 1))
        {
            expansion = new Expansion(space, variable, around, side);
            series = expansion.Expand(formula);
        }
        else if (side == 0 && expansion.UsedSide)
        {
            throw new NotComputableException(
                $"The series differs on the two sides of {around}. Assume {variable} > {around} or {variable} < {around} to choose.");
        }

        int parts = expansion.Ramification;
        Fraction? log = expansion.UsedLogarithm ? space.Opaque(Expr.Ln(expansion.Step)).Value / parts : null;
        List<SeriesTerm> terms = [];
        foreach (int k in budget.Orders(Math.Min(series.Start, Math.Min(order, 0) * parts), order * parts))
        {
            Fraction term = series[k].OrZero();
            if (!term.IsZero || (k % parts == 0 && (k >= 0 || terms.Count > 0 || k == order * parts)))
            {
                Budget.Charge(100);
                Fraction coefficient = log is null ? term : space.Substitute(term, expansion.LogOfStep, log);
                terms.Add(new(new Rational(k, parts), coefficient.ToExpr()));
            }
        }

        return new(expansion.Step, [.. terms]);
    }

    /// <summary>The k-th moment (−1)ᵏ k! cₖ from the series of a transform.</summary>
    internal static Fraction Moment(Series<Fraction> transform, int order, int ramification = 1) =>
        transform[order * ramification] * (Rational)(Integers.Factorial(order) * (order % 2 == 0 ? 1 : -1));
}
