namespace PsSymbolic.Symbolic;

/// <summary>Equations F = 0, solved in closed form where F has linear and quadratic factors, and otherwise by series.</summary>
internal static class Equations
{
    public static List<Fraction> Solve(Fraction zero, Generator unknown)
    {
        Workspace space = unknown.Value.Space!;
        if (zero.IsZero)
        {
            throw new NotComputableException($"The equation holds for every {unknown.Formula}.");
        }

        List<Fraction> roots = [];
        foreach ((Factor factor, int exponent) in zero.Factored().Factors)
        {
            if (exponent < 0 || !space.Of(factor).DependsOn(unknown) ||
                (factor.Variable >= 0 && space[factor.Variable].Kind == GeneratorKind.Exp))
            {
                continue;
            }

            roots.AddRange(Univariate.From(space.Of(factor), unknown) is { Degree: <= 2 } polynomial
                ? Roots(polynomial, space)
                : throw new NotComputableException(
                    $"The engine solves equations with linear and quadratic factors in {unknown.Formula}, " +
                    $"and {FormulaReader.Quote(space.Of(factor).ToString())} is neither."));
        }

        return roots;
    }

    /// <summary>The roots of a linear or quadratic polynomial; of two, first the one with a minus before the square root.</summary>
    public static Fraction[] Roots(Univariate f, Workspace space)
    {
        if (f.Degree == 1)
        {
            return [-f[0] / f[1]];
        }

        Fraction center = -f[1] / f[2] / 2, offset = space.EitherSquareRoot((f[1] * f[1]) - (4 * f[0] * f[2])) / f[2] / 2;
        offset *= space.Signs.Of(f[2]) is var sign && sign.IsStrict() ? (sign == Sign.Positive ? 1 : -1) : offset.Scale.Sign;
        return [center - offset, center + offset];
    }

    /// <summary>The series of the y(x) with F(x, y) = 0 that starts at a value, by Newton's method: each step doubles the terms.</summary>
    public static Series<Fraction> SolveBySeries(Workspace space, Expr zero, Symbol unknown, Fraction initial, Symbol variable, int order)
    {
        Expr slope = Derivative.Of(space.Of(zero), space[unknown]).ToExpr();
        var solution = new Series<Fraction>(FractionField.Instance, 0, initial);
        for (int known = 1; known == 1 || known <= order; known *= 2)
        {
            var expansion = new Expansion(space, variable, Expr.Zero) { Bindings = { [unknown] = solution } };
            (Series<Fraction> error, Series<Fraction> change) = (expansion.Expand(zero), expansion.Expand(slope));
            if (known == 1 && error.FirstOrder(0) is not null)
            {
                throw new InvalidInputException($"The equation does not hold at {variable} = 0, {unknown} = {initial}.");
            }

            if (change.FirstOrder(0) != 0 || expansion is not { Ramification: 1, UsedLogarithm: false, UsedSide: false })
            {
                throw new NotComputableException(
                    $"The solution branches at {variable} = 0, {unknown} = {initial}, and has no power series there.");
            }

            solution = (solution - (error.Between(known) / change)).Between(0, Math.Min((2 * known) - 1, order));
        }

        return solution;
    }
}
