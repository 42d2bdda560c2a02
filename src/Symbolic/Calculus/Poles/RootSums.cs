namespace PsSymbolic.Symbolic;

internal static class RootSums
{
    /// <summary>The sum of a term over the roots of a polynomial: worked out if the term is rational in the root.</summary>
    public static Fraction Over(Fraction polynomial, Generator root, Fraction term, string name = "r")
    {
        Univariate modulus = Univariate.From(polynomial, root) is { Degree: > 0 } given
            ? given
            : throw new InvalidInputException("The second part of a rootsum must be a polynomial in its root, of degree 1 or more.");
        if (!Univariate.IsRational(term, root))
        {
            return root.Value.Space!.Of(Unevaluated(polynomial, root, term, name));
        }

        var field = new RootField(modulus);
        Univariate value = Univariate.From(term / term.Divisors, root)! % modulus;
        foreach ((Factor factor, int exponent) in term.Divisors.Factors)
        {
            Univariate inverse = field.Invert(Univariate.From(root.Value.Space!.Of(factor), root)!);
            for (int i = exponent; i < 0; i++)
            {
                value = field.Multiply(value, inverse);
            }
        }

        return value.SumOverRootsOf(modulus);
    }

    /// <summary>The sum as a <c>rootsum</c>, with the factors free of the root in front.</summary>
    public static Expr Unevaluated(Fraction polynomial, Generator root, Fraction term, string name = "r")
    {
        Workspace space = root.Value.Space!;
        FactorPower[] free = Array.FindAll(term.Factors, power => !space.Of(power.Factor).DependsOn(root));
        var outside = new Fraction(space, term.Scale, Polynomial.One, free);
        Expr inside = (term / outside).ToExpr(), equation = space.Of(polynomial.Numerator()).ToExpr();
        equation = Ink.IsNegative(equation) ? -equation : equation;
        (Expr factor, var hidden) = (outside.ToExpr(), (Symbol)root.Formula!);
        Symbol shown = Symbol.Fresh(name, other => other != hidden && (Mentions(inside, other) || (equation * factor).Contains(other)));
        return factor * Expr.SumOverRoots(shown, equation.Substitute(hidden, shown), inside.Substitute(hidden, shown));
    }

    // Bound symbols count too, so that nested sums read clearly.
    private static bool Mentions(Expr formula, Symbol symbol) => formula == symbol || formula.Operands.Any(part => Mentions(part, symbol));
}
