namespace PsSymbolic.Symbolic;

/// <summary>Equations F = 0, solved in closed form where F has linear and quadratic factors, and otherwise by series.</summary>
internal static class Equations
{
    /// <summary>
    /// The roots at which the formula has a value and the conditions hold. What that asks of other symbols is each root's domain.
    /// </summary>
    public static List<Expr> Solve(Expr zero, Generator unknown, IEnumerable<Comparison> conditions)
    {
        Workspace space = unknown.Value.Space!;
        List<Expr> roots = [];
        foreach (Expr root in Solve(space.Of(zero), unknown).ConvertAll(root => root.OrZero().ToExpr()))
        {
            var check = new Definedness(space, new Dictionary<Symbol, Expr> { [(Symbol)unknown.Formula!] = root });
            if (conditions.All(check.Allows) && check.Fault(zero) is null)
            {
                roots.Add(root.Assuming(check.Open));
            }
        }

        return roots;
    }

    /// <summary>The distinct zeros of the numerator's factors.</summary>
    public static List<Fraction> Solve(Fraction zero, Generator unknown)
    {
        Workspace space = unknown.Value.Space!;
        if (zero.Vanishes())
        {
            throw new NotComputableException($"The equation holds for every {unknown.Formula} at which it has a value.");
        }

        List<Fraction> roots = [];
        foreach ((Factor factor, int exponent) in zero.Factored().Factors.Where(power => space.Of(power.Factor).DependsOn(unknown)))
        {
            foreach (Fraction root in ZerosOf(factor, exponent, unknown))
            {
                roots.AddRange(roots.Exists(known => (known - root).OrZero().IsZero) ? [] : [root]);
            }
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

    // An exponential has no zero, but a power exp(a·ln x) may have that of x, on either side of the fraction line.
    private static IEnumerable<Fraction> ZerosOf(Factor factor, int exponent, Generator unknown)
    {
        Workspace space = unknown.Value.Space!;
        return (factor.Variable >= 0 ? space[factor.Variable] : null) switch
        {
            { Kind: GeneratorKind.Exp } power => power.Argument.Generators
                .Where(log => log.Kind == GeneratorKind.Log && log.DependsOn(unknown)).SelectMany(log => Solve(log.Argument, unknown)),
            _ when exponent < 0 => [],
            { Kind: GeneratorKind.Log } log => Solve(log.Argument - 1, unknown),
            { Kind: GeneratorKind.Root or GeneratorKind.Opaque, Argument.IsZero: false } odd => Solve(odd.Argument, unknown),
            _ when Univariate.From(space.Of(factor), unknown) is { Degree: <= 2 } f => f.Degree == 0 ? [] : Roots(f, space),
            _ => throw new NotComputableException(
                $"The engine solves equations with linear and quadratic factors in {unknown.Formula}, " +
                $"and {FormulaReader.Quote(space.Of(factor).ToString())} is neither."),
        };
    }
}
