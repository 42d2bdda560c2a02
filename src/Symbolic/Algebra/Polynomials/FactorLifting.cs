using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Hensel lifting of a factor from a point to all the variables. With l the leading coefficient in the main variable, it solves
/// l·f = g·h, both factors leading with l, one total degree at a time. True factors have whole coefficients, so a fraction ends it.
/// </summary>
internal static class FactorLifting
{
    /// <summary>The factor of a polynomial that has the given image at the point, or null if there is none.</summary>
    public static Polynomial? Lift(Polynomial polynomial, int main, Dictionary<int, int> point, Polynomial image)
    {
        Polynomial shifted = Shift(polynomial, point, 1), leading = shifted.CoefficientsIn(main)[^1];
        int[] others = [.. point.Keys];
        Polynomial whole = shifted.Collect(others)[0].Coefficient, cofactor = whole / image;
        Polynomial g0 = image * (whole.Leading / image.Leading), h0 = cofactor * (whole.Leading / cofactor.Leading);
        Polynomial change = leading - Polynomial.Constant(whole.Leading);
        Polynomial g = g0 + (change * Polynomial.Variable(main, g0.Degree(main)));
        Polynomial h = h0 + (change * Polynomial.Variable(main, h0.Degree(main)));
        Polynomial target = shifted * leading, error = target - (g * h);
        (Polynomial inverse, BigInteger scale) = Invert(h0, g0, main);
        int DegreeOf(Monomial monomial) => monomial.TotalDegree - monomial[main];
        for (int highest = target.Monomials.Max(DegreeOf); !error.IsZero;)
        {
            int degree = error.Monomials.Min(DegreeOf);
            if (degree > highest)
            {
                return null;
            }

            Polynomial stepG = Polynomial.Zero, stepH = Polynomial.Zero;
            foreach ((Monomial powers, Polynomial part) in error.Collect(others).Where(group => group.Powers.TotalDegree == degree))
            {
                // σ·h0 + τ·g0 = part, with σ of lower degree than g0.
                (_, Polynomial remainder, BigInteger multiplier) = PseudoDivide(part * inverse, g0, main);
                if (remainder.TryDivide(Polynomial.Constant(scale * multiplier)) is not { } sigma ||
                    (part - (sigma * h0)).TryDivide(g0) is not { } tau)
                {
                    return null;
                }

                stepG += sigma.MultiplyTerms(powers, BigInteger.One);
                stepH += tau.MultiplyTerms(powers, BigInteger.One);
            }

            error -= (stepG * h) + (stepH * (g + stepG));
            (g, h) = (g + stepG, h + stepH);
        }

        g = Shift(g, point, -1);
        return (g / PolynomialGcd.Content(g, main)).Primitive();
    }

    private static Polynomial Shift(Polynomial polynomial, Dictionary<int, int> point, int direction)
    {
        foreach ((int variable, int value) in point)
        {
            polynomial = polynomial.Substitute(variable, Polynomial.Variable(variable) + Polynomial.Constant(direction * value));
        }

        return polynomial;
    }

    // Inverse·a ≡ Scale modulo the modulus, by Euclid's algorithm kept free of fractions.
    private static (Polynomial Inverse, BigInteger Scale) Invert(Polynomial a, Polynomial modulus, int variable)
    {
        Polynomial b = modulus, factorA = Polynomial.One, factorB = Polynomial.Zero;
        while (!b.IsConstant)
        {
            (Polynomial quotient, Polynomial remainder, BigInteger multiplier) = PseudoDivide(a, b, variable);
            Polynomial factor = (factorA * multiplier) - (quotient * factorB);
            BigInteger common = BigInteger.GreatestCommonDivisor(remainder.Content(), factor.Content());
            (a, b, factorA, factorB) = (b, remainder.DivideTerms(default, common), factorB, factor.DivideTerms(default, common));
        }

        return (factorB, b.Leading);
    }

    // Multiplier·a = Quotient·b + Remainder, in one variable.
    private static (Polynomial Quotient, Polynomial Remainder, BigInteger Multiplier) PseudoDivide(Polynomial a, Polynomial b, int variable)
    {
        BigInteger multiplier = BigInteger.Pow(b.Leading, Math.Max(a.Degree(variable) - b.Degree(variable) + 1, 0));
        Polynomial quotient = Polynomial.Zero, remainder = a * multiplier;
        while (!remainder.IsZero && remainder.Degree(variable) >= b.Degree(variable))
        {
            Polynomial term = Polynomial.Term(remainder.Monomials[0] / b.Monomials[0], remainder.Leading / b.Leading);
            (quotient, remainder) = (quotient + term, remainder - (term * b));
        }

        return (quotient, remainder, multiplier);
    }
}
