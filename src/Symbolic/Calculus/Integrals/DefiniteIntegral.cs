namespace PsSymbolic.Symbolic;

/// <summary>
/// F(b) − F(a) by limits from inside the interval, after a proof that neither the integrand nor F has a pole or branch point in it.
/// </summary>
internal static class DefiniteIntegral
{
    public static Expr Of(Expr integrand, Symbol variable, Expr from, Expr to, Assumptions assumptions)
    {
        if (from.Contains(variable) || to.Contains(variable))
        {
            // The integral up to x of a formula in x: the bound variable takes another name.
            Symbol inner = Symbol.Fresh($"{variable.Name}_", name => integrand.Contains(name) || from.Contains(name) || to.Contains(name));
            return Of(integrand.Substitute(variable, inner), inner, from, to, assumptions);
        }

        (int lower, int upper) = (Infinities.SignOf(from), Infinities.SignOf(to));
        Assumptions outside = assumptions.Without(variable);
        if (from == to || (lower == 0 && upper == 0 && from.IsEquivalentTo(to, outside)))
        {
            return Expr.Zero;
        }

        if (lower > upper || (lower == upper && outside.Decide(new(from, Relation.GreaterOrEqual, to)) == true))
        {
            return Combine(Expr.Zero, Of(integrand, variable, to, from, outside), -1, outside);
        }

        if (lower < 0)
        {
            Expr mirrored = Of(integrand.Substitute(variable, -variable), variable, upper > 0 ? 0 : -to, Expr.Infinity, outside);
            return upper > 0 ? Combine(mirrored, Of(integrand, variable, 0, to, outside), 1, outside) : mirrored;
        }

        // Bounds in no known order get no facts, so that only an integrand with no singularity at all passes.
        var plain = new Workspace(outside);
        bool isOrdered = upper > 0
            ? plain.Signs.Of(plain.Of(from)).IsWithin(Sign.Real)
            : outside.Decide(new(from, Relation.LessOrEqual, to)) == true;
        Assumptions inside = !isOrdered ? outside
            : upper > 0 ? outside.WithLess(from, variable)
            : outside.WithLess(from, variable).WithLess(variable, to);
        var space = new Workspace(inside);
        Fraction given = space.Of(integrand);
        if (isOrdered && Kink(integrand, space[variable], from, to, outside) is { } kink)
        {
            return Combine(Of(integrand, variable, from, kink, outside), Of(integrand, variable, kink, to, outside), 1, outside);
        }

        RequireSmooth(given, space[variable], from, to);
        Fraction antiderivative = Antiderivative.Of(given, space[variable]);
        RequireSmooth(antiderivative, space[variable], from, to);
        Expr At(Expr bound, int side) => Infinities.SignOf(bound) == 0 && IsEntire(antiderivative, space[variable])
            ? space.Substitute(antiderivative, space[variable], space.Of(bound)).ToExpr()
            : Limits.OneSided(antiderivative.ToExpr(), variable, bound, side, outside);
        return Combine(At(to, -1), At(from, 1), -1, outside);
    }

    private static Expr Combine(Expr first, Expr second, int sign, Assumptions assumptions)
    {
        (int a, int b) = (Infinities.SignOf(first), sign * Infinities.SignOf(second));
        return a * b < 0 ? throw new NotComputableException("The integral has no value: its parts diverge to inf and to -inf.")
            : a + b != 0 ? Math.Sign(a + b) * Expr.Infinity
            : FormulaAlgebra.Rationalized(new Workspace(assumptions).Of(first + (sign * second)));
    }

    // A point inside the interval at which abs, min, max or if changes its formula.
    private static Expr? Kink(Expr formula, Generator variable, Expr from, Expr to, Assumptions assumptions)
    {
        Budget.Charge(10);
        Expr? gap = formula switch
        {
            FunctionCall(FunctionKind.Abs, [var value]) => value,
            FunctionCall(FunctionKind.Min or FunctionKind.Max, [var a, var b]) => a - b,
            Conditional choice => choice.Condition.Left - choice.Condition.Right,
            _ => null,
        };
        bool IsInside(Expr point) => assumptions.Decide(new(from, Relation.Less, point)) == true &&
            (Infinities.SignOf(to) > 0 || assumptions.Decide(new(point, Relation.Less, to)) == true);

        Workspace space = variable.Value.Space!;
        IEnumerable<Expr> zeros = gap is null ? [] : space.Of(gap).Factored().Factors
            .Select(power => Univariate.From(space.Of(power.Factor), variable))
            .SelectMany(factor => factor is { Degree: 1 or 2 } ? Equations.Roots(factor, space) : [])
            .Select(root => root.ToExpr());
        return zeros.FirstOrDefault(IsInside)
            ?? formula.Operands.Select(part => Kink(part, variable, from, to, assumptions)).FirstOrDefault(k => k is not null);
    }

    private static bool IsEntire(Fraction fraction, Generator variable) => !Hazards.Of(fraction, variable).Any();

    private static bool HasOnlyComplexRoots(Fraction part, Generator variable) =>
        Univariate.From(part, variable) is { Degree: 2 } f &&
        variable.Value.Space!.Signs.Of((f[1] * f[1]) - (4 * f[0] * f[2])) == Sign.Negative;

    private static void RequireSmooth(Fraction fraction, Generator variable, Expr from, Expr to)
    {
        foreach ((Fraction part, Hazard kind) in Hazards.Of(fraction, variable))
        {
            bool mustBeNonzero = kind != Hazard.Complex;
            Sign sign = variable.Value.Space!.Signs.Of(part);
            if (!sign.IsWithin(Sign.Real) || (mustBeNonzero && !sign.IsStrict() && !HasOnlyComplexRoots(part, variable)))
            {
                bool isNumeric = part.ToExpr().FreeSymbols().Length + from.FreeSymbols().Length + to.FreeSymbols().Length == 1;
                throw new NotComputableException(
                    $"The integrand may have a pole or a branch point between {from} and {to}: {FormulaReader.Quote(part.ToString())} " +
                    $"is not known to {(mustBeNonzero ? "keep one sign" : "be real")} there. " +
                    (isNumeric ? "If it has a zero there, split the interval at it." : "Add assumptions on the symbols and the bounds."));
            }
        }
    }
}
