using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Greatest common divisors of multivariate polynomials. Images modulo a prime settle the usual case of no common factor; the
/// heuristic of Char, Geddes and Gonnet settles most others, and Collins's subresultant sequence all the rest.
/// </summary>
internal static class PolynomialGcd
{
    private const int MostHeuristicBits = 40_000;

    /// <summary>The greatest common divisor, with a positive first coefficient.</summary>
    public static Polynomial Of(Polynomial a, Polynomial b)
    {
        if (a.IsZero || b.IsZero)
        {
            Polynomial other = a.IsZero ? b : a;
            return other.Leading.Sign < 0 ? -other : other;
        }

        (Monomial monomialA, Monomial monomialB) = (a.CommonMonomial(), b.CommonMonomial());
        (BigInteger contentA, BigInteger contentB) = (a.Content(), b.Content());
        return OfPrimitive(a.DivideTerms(monomialA, contentA), b.DivideTerms(monomialB, contentB))
            .MultiplyTerms(Monomial.Min(monomialA, monomialB), BigInteger.GreatestCommonDivisor(contentA, contentB));
    }

    public static Polynomial Of(IEnumerable<Polynomial> polynomials)
    {
        List<Polynomial> shortestFirst = [.. polynomials];
        shortestFirst.Sort((a, b) => a.Count - b.Count);
        Polynomial divisor = Polynomial.Zero;
        for (int i = 0; i < shortestFirst.Count && !divisor.IsOne; i++)
        {
            divisor = Of(divisor, shortestFirst[i]);
        }

        return divisor;
    }

    /// <summary>The greatest divisor that is free of a variable.</summary>
    public static Polynomial Content(Polynomial polynomial, int variable) => Of(polynomial.CoefficientsIn(variable));

    /// <summary>The last member of the subresultant sequence, made primitive: the part of the divisor that holds the variable.</summary>
    public static Polynomial BySubresultants(Polynomial a, Polynomial b, int variable)
    {
        if (a.Degree(variable) < b.Degree(variable))
        {
            (a, b) = (b, a);
        }

        // Knuth, The Art of Computer Programming, algorithm 4.6.1 C.
        Polynomial g = Polynomial.One, h = Polynomial.One;
        while (b.Degree(variable) > 0)
        {
            int gap = a.Degree(variable) - b.Degree(variable);
            Polynomial remainder = PseudoRemainder(a, b, variable);
            if (remainder.IsZero)
            {
                return (b / Content(b, variable)).Primitive();
            }

            (a, b) = (b, remainder / (g * h.Pow(gap)));
            g = a.CoefficientsIn(variable)[^1];
            h = gap == 0 ? h : g.Pow(gap) / h.Pow(gap - 1);
        }

        return Polynomial.One;
    }

    private static Polynomial OfPrimitive(Polynomial a, Polynomial b)
    {
        if (a.IsConstant || b.IsConstant || a.Equals(b))
        {
            return b.IsConstant ? b : a;
        }

        int[] variables = Monomial.Max(a.Degrees, b.Degrees).Variables();
        int free = Array.FindIndex(variables, variable => a.Degree(variable) == 0 || b.Degree(variable) == 0);
        free = free >= 0 ? free : Array.FindIndex(variables, variable => ImagesAreCoprime(a, b, variable));
        if (free >= 0)
        {
            return Of([.. a.CoefficientsIn(variables[free]), .. b.CoefficientsIn(variables[free])]);
        }

        if ((a.TryDivide(b) is not null ? b : b.TryDivide(a) is not null ? a : Heuristic(a, b)) is { } divisor)
        {
            return divisor.Primitive();
        }

        int main = variables.MinBy(variable => Math.Max(a.Degree(variable), b.Degree(variable)));
        (Polynomial contentA, Polynomial contentB) = (Content(a, main), Content(b, main));
        return Of(contentA, contentB) * BySubresultants(a / contentA, b / contentB, main);
    }

    // An image that keeps its degree keeps that of every divisor, so coprime images prove the divisor free of the variable.
    private static bool ImagesAreCoprime(Polynomial a, Polynomial b, int variable)
    {
        long[] image = PrimeField.Image(a, variable);
        return image.Length == a.Degree(variable) + 1 && PrimeField.Large.Gcd(image, PrimeField.Image(b, variable)).Length == 1;
    }

    // Evaluates one variable at a large integer, and reads the divisor of the values back as digits in that base.
    private static Polynomial? Heuristic(Polynomial a, Polynomial b)
    {
        BigInteger content = BigInteger.GreatestCommonDivisor(a.Content(), b.Content());
        if (a.IsConstant || b.IsConstant)
        {
            return a.IsZero || b.IsZero ? Of(a, b) : Polynomial.Constant(content);
        }

        int variable = a.Variables[0];
        BigInteger radix = (BigInteger.One << (Math.Min(a.Bits, b.Bits) + 2)) + 29;
        for (int attempt = 0; attempt < 3; attempt++, radix = (radix * 73794 / 2701) + 1)
        {
            Polynomial point = Polynomial.Constant(radix);
            if (radix.GetBitLength() * Math.Max(a.Degree(variable), b.Degree(variable)) > MostHeuristicBits ||
                Heuristic(a.Substitute(variable, point), b.Substitute(variable, point)) is not { } value)
            {
                return null;
            }

            Polynomial candidate = FromDigits(value, variable, radix).Primitive();
            if (!candidate.IsZero && a.TryDivide(candidate) is not null && b.TryDivide(candidate) is not null)
            {
                return candidate * content;
            }
        }

        return null;
    }

    private static Polynomial FromDigits(Polynomial value, int variable, BigInteger radix)
    {
        var terms = new TermAccumulator(value.Count);
        for (int i = 0; i < value.Count; i++)
        {
            BigInteger rest = value.Coefficients[i];
            for (int power = 0; !rest.IsZero; power++)
            {
                Budget.Charge(Budget.ProductCost(value.Bits, radix.GetBitLength()));
                BigInteger digit = UnivariateFactoring.Balanced(rest, radix);
                terms.Add(value.Monomials[i] * Monomial.Of(variable, power), digit);
                rest = (rest - digit) / radix;
            }
        }

        return terms.ToPolynomial();
    }

    private static Polynomial PseudoRemainder(Polynomial a, Polynomial b, int variable)
    {
        Polynomial leading = b.CoefficientsIn(variable)[^1];
        for (int degree = a.Degree(variable); degree >= b.Degree(variable); degree--)
        {
            Polynomial top = a.Degree(variable) == degree ? a.CoefficientsIn(variable)[^1] : Polynomial.Zero;
            a = (a * leading) - (top * Polynomial.Variable(variable, degree - b.Degree(variable)) * b);
        }

        return a;
    }
}
