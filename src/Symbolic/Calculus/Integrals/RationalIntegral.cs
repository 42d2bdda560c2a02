namespace PsSymbolic.Symbolic;

/// <summary>Integrates a ratio of polynomials: partial fractions, Hermite's reduction, then logarithms and inverse tangents.</summary>
/// <param name="variable">The variable of integration.</param>
/// <param name="near">A point near which the logarithms are to be real, if there is one.</param>
internal sealed class RationalIntegral(Generator variable, Fraction? near)
{
    public Fraction Of(Fraction integrand)
    {
        Fraction x = variable.Value;
        (Univariate polynomial, List<(Univariate Factor, Univariate[] Numerators)> parts) = PartialFractions.Of(integrand, variable);
        List<Fraction> terms = [Univariate.Build(polynomial.Degree + 1, k => k == 0 ? Fraction.Zero : polynomial[k - 1] / k).At(x)];
        foreach ((Univariate factor, Univariate[] numerators) in parts)
        {
            // With a = b·f′ + c·f, ∫ a/fʲ⁺¹ = −b/(j·fʲ) + ∫ (c + b′/j)/fʲ.
            Univariate slope = factor.Derivative(), a = numerators[^1];
            Univariate inverse = numerators.Length > 1 ? slope.InverseModulo(factor) : Univariate.One;
            for (int j = numerators.Length - 1; j > 0; j--)
            {
                Univariate b = a * inverse % factor;
                terms.Add(-b.At(x) / j * factor.At(x).Pow(-j));
                a = numerators[j - 1] + (a - (b * slope)).Divide(factor).Quotient + (b.Derivative() * new Rational(1, j));
            }

            terms.Add(Logarithms(a, factor));
        }

        return Fraction.Sum(terms);
    }

    // ∫ a/f, whose residue at each root of f is a/f′.
    private Fraction Logarithms(Univariate a, Univariate factor)
    {
        (Workspace space, Fraction x) = (variable.Value.Space!, variable.Value);
        Fraction residue = a.At(x) / factor.Derivative().At(x);
        if (!residue.DependsOn(variable))
        {
            return residue.IsZero ? residue : residue * LogOfSize(factor.At(x));
        }

        if (factor.Degree > 2 && RealFactors.Of(factor, space) is var (first, second))
        {
            // a/(f·g) = (a/g mod f)/f + (a/f mod g)/g.
            second *= factor[factor.Degree];
            return Logarithms(a * second.InverseModulo(first) % first, first) +
                Logarithms(a * first.InverseModulo(second) % second, second);
        }

        if (factor.Degree > 2)
        {
            Generator root = space.NewSymbol();
            Expr gap = variable.Formula! - root.Formula!;
            Fraction log = space.Opaque(Expr.Ln(near is null ? gap : ((x - root.Value) / (near - root.Value)).ToExpr())).Value;
            return RootSums.Over(factor.At(root.Value), root, space.Substitute(residue, variable, root.Value) * log);
        }

        // a = share·f′ + rest, and ∫ 1/f is a function of f′ over the root of the discriminant.
        Fraction share = a[1] / factor[2] / 2, rest = a[0] - (share * factor[1]), slope = factor.Derivative().At(x);
        (Fraction radical, bool isComplex) = Poles.Discriminant(factor, space);
        Fraction angle = isComplex
            ? 2 * space.Atan(slope / radical)
            : LogOfSize(slope - radical) - LogOfSize(slope + radical);
        return (share.IsZero ? share : share * LogOfSize(factor.At(x))) + (rest * angle / radical);
    }

    /// <summary>ln(±f) but for a constant, with the sign that makes it real near the point, or else if the assumptions tell.</summary>
    public Fraction LogOfSize(Fraction value)
    {
        Workspace space = variable.Value.Space!;
        Fraction sum = Fraction.Zero;
        foreach ((Factor factor, int exponent) in value.Factored().Factors.Where(power => space.Of(power.Factor).DependsOn(variable)))
        {
            Fraction? there = ValueNear(space.Of(factor));
            Sign sign = there is null ? space.Signs.Of(factor) : space.Signs.Of(there);
            bool turns = sign.IsStrict() ? sign == Sign.Negative : factor.Polynomial.CoefficientsIn(variable.Index)[^1].Leading.Sign < 0;
            sum += exponent * space.Log(space.Of(factor) / (there is not null && !sign.IsStrict() ? there : turns ? -1 : 1));
        }

        return sum;
    }

    // Null where it is zero or has no value, since the point then says nothing of the sign.
    private Fraction? ValueNear(Fraction function)
    {
        try
        {
            return near is not null && variable.Value.Space!.Substitute(function, variable, near) is var value && !value.Vanishes()
                ? value
                : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
