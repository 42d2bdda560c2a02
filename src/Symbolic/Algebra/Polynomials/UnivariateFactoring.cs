using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Factors a primitive, square-free polynomial in one variable over the integers, by Zassenhaus's method: factor modulo a prime,
/// lift the factors to a high power of it, and try their products.
/// </summary>
internal static class UnivariateFactoring
{
    private const int PrimesCompared = 3;

    public static List<Polynomial> Factor(Polynomial polynomial, int variable)
    {
        BigInteger[] dense = polynomial.ToDense(variable);
        if (dense.Length <= 3)
        {
            return dense.Length == 3 ? FactorQuadratic(polynomial, dense, variable) : [polynomial];
        }

        // Bit d of `possible` says that every prime so far allows a factor of degree d.
        BigInteger possible = BigInteger.MinusOne, trivial = BigInteger.One | (BigInteger.One << (dense.Length - 1));
        (PrimeField Field, List<(long[] Product, int Degree)> Parts, int Count) best = (default, [], int.MaxValue);
        for (int prime = 211, compared = 0; compared < PrimesCompared; prime += 2)
        {
            var field = new PrimeField(prime);
            if (!IsPrime(prime) || field.Reduce(dense) is not { } image || image.Length < dense.Length ||
                field.Gcd(image, field.Derivative(image)).Length > 1)
            {
                continue;
            }

            compared++;
            List<(long[] Product, int Degree)> parts = SplitByDegree(field, field.Monic(image));
            (BigInteger sums, int count) = (BigInteger.One, 0);
            foreach ((long[] product, int degree) in parts)
            {
                for (int left = product.Length - 1; left > 0; left -= degree, count++)
                {
                    sums |= sums << degree;
                }
            }

            possible &= sums;
            if (possible == trivial)
            {
                return [polynomial];
            }

            best = count < best.Count ? (field, parts, count) : best;
        }

        List<long[]> images = [];
        foreach ((long[] product, int degree) in best.Parts)
        {
            SplitEqualDegree(best.Field, product, degree, images);
        }

        // Mignotte's bound on the coefficients of a factor, times the leading coefficient.
        long bits = (2L * polynomial.Bits) + dense.Length + 8;
        return Recombine(polynomial, variable, Lift(polynomial, variable, best.Field, images, bits, out BigInteger modulus), modulus);
    }

    /// <summary>The remainder of least absolute value.</summary>
    public static BigInteger Balanced(BigInteger value, BigInteger modulus)
    {
        BigInteger remainder = value % modulus;
        return 2 * remainder > modulus ? remainder - modulus : 2 * remainder <= -modulus ? remainder + modulus : remainder;
    }

    /// <summary>Every way to choose some of the numbers below a count, in rising order.</summary>
    public static IEnumerable<int[]> Subsets(int count, int size)
    {
        int[] chosen = [.. Enumerable.Range(0, size)];
        for (int moved = 0; moved >= 0;)
        {
            yield return chosen;
            for (moved = size - 1; moved >= 0 && chosen[moved] == count - size + moved;)
            {
                moved--;
            }

            for (int i = moved; i >= 0 && i < size; i++)
            {
                chosen[i] = i == moved ? chosen[i] + 1 : chosen[i - 1] + 1;
            }
        }
    }

    private static List<Polynomial> FactorQuadratic(Polynomial polynomial, BigInteger[] c, int variable)
    {
        BigInteger discriminant = (c[1] * c[1]) - (4 * c[0] * c[2]);
        if (discriminant.Sign < 0 || Integers.ExactRoot(discriminant, 2) is not { } root)
        {
            return [polynomial];
        }

        Polynomial first = Polynomial.FromDense(variable, [c[1] - root, 2 * c[2]]).Primitive();
        return [first, polynomial / first];
    }

    private static bool IsPrime(int odd)
    {
        int divisor = 3;
        while (divisor * divisor <= odd && odd % divisor != 0)
        {
            divisor += 2;
        }

        return divisor * divisor > odd;
    }

    // The irreducible factors of degree d are those shared with x^(p^d) − x.
    private static List<(long[] Product, int Degree)> SplitByDegree(PrimeField field, long[] rest)
    {
        List<(long[] Product, int Degree)> parts = [];
        long[] x = [0, 1], power = x;
        for (int degree = 1; 2 * degree < rest.Length; degree++)
        {
            power = field.Pow(power, field.Prime, rest);
            if (field.Gcd(rest, field.Subtract(power, x)) is { Length: > 1 } product)
            {
                parts.Add((product, degree));
                rest = field.Divide(rest, product).Quotient;
            }
        }

        if (rest.Length > 1)
        {
            parts.Add((rest, rest.Length - 1));
        }

        return parts;
    }

    // Cantor and Zassenhaus: a random polynomial is a square modulo about half of the factors.
    private static void SplitEqualDegree(PrimeField field, long[] product, int degree, List<long[]> factors)
    {
        BigInteger half = (BigInteger.Pow(field.Prime, degree) - 1) / 2;
        for (int attempt = 0; product.Length - 1 > degree; attempt++)
        {
            long[] trial = [.. Enumerable.Range(0, product.Length - 2).Select(i => field.Sample(i + product.Length, attempt)), 1];
            long[] part = field.Gcd(product, field.Subtract(field.Pow(trial, half, product), [1]));
            if (part.Length > 1 && part.Length < product.Length)
            {
                SplitEqualDegree(field, part, degree, factors);
                product = field.Divide(product, part).Quotient;
            }
        }

        factors.Add(product);
    }

    // Hensel's lemma, one digit at a time: the error is shared among the monic factors as in partial fractions.
    private static List<Polynomial> Lift(
        Polynomial polynomial, int variable, PrimeField field, List<long[]> images, long bits, out BigInteger modulus)
    {
        Polynomial Raise(long[] image) => Polynomial.FromDense(variable, Array.ConvertAll(image, value => (BigInteger)value));
        long[] whole = field.Reduce(polynomial.ToDense(variable));
        List<long[]> shares = images.ConvertAll(image => field.Invert(field.Divide(whole, image).Quotient, image));
        List<Polynomial> factors = images.ConvertAll(Raise);
        for (modulus = field.Prime; modulus.GetBitLength() <= bits; modulus *= field.Prime)
        {
            Polynomial product = Product(polynomial.Leading, factors, variable, modulus * field.Prime);
            long[] error = field.Reduce((polynomial - product).DivideTerms(default, modulus).ToDense(variable));
            for (int i = 0; i < factors.Count; i++)
            {
                factors[i] += Raise(field.Divide(field.Multiply(error, shares[i]), images[i]).Remainder) * modulus;
            }
        }

        return factors;
    }

    private static List<Polynomial> Recombine(Polynomial rest, int variable, List<Polynomial> lifted, BigInteger modulus)
    {
        List<Polynomial> factors = [];
        for (int size = 1; 2 * size <= lifted.Count; size++)
        {
            foreach (int[] subset in Subsets(lifted.Count, size))
            {
                Polynomial[] chosen = Array.ConvertAll(subset, i => lifted[i]);
                Polynomial candidate = Product(rest.Leading, chosen, variable, modulus).Primitive();
                if ((rest.Coefficients[^1] % candidate.Coefficients[^1]).IsZero && rest.TryDivide(candidate) is { } quotient)
                {
                    factors.Add(candidate);
                    lifted.RemoveAll(chosen.Contains);
                    (rest, size) = (quotient, size - 1);
                    break;
                }
            }
        }

        return [.. factors, rest];
    }

    private static Polynomial Product(BigInteger leading, IEnumerable<Polynomial> factors, int variable, BigInteger modulus)
    {
        Polynomial product = Polynomial.Constant(leading);
        foreach (Polynomial factor in factors)
        {
            product = Polynomial.FromDense(variable, Array.ConvertAll((product * factor).ToDense(variable), c => Balanced(c, modulus)));
        }

        return product;
    }
}
