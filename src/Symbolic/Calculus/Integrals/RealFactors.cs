namespace PsSymbolic.Symbolic;

/// <summary>Splits the irreducible cubics and quartics whose real factors need only short radicals, such as x³ − 2 and x⁴ + 1.</summary>
internal static class RealFactors
{
    /// <summary>Two monic real factors of degree 1 or 2, or null if none are found.</summary>
    public static (Univariate First, Univariate Second)? Of(Univariate polynomial, Workspace space)
    {
        Univariate f = polynomial * polynomial[polynomial.Degree].Pow(-1);
        bool IsPositive(Fraction value) => space.Signs.Of(value) == Sign.Positive;
        if (f.Degree == 3 && f[1].IsZero && f[2].IsZero && space.Signs.Of(f[0]).IsStrict())
        {
            // x³ + c³ = (x + c)(x² − cx + c²).
            Fraction c = IsPositive(f[0]) ? space.Root(f[0], 3) : -space.Root(-f[0], 3);
            return (new([c, 1]), new([c * c, -c, 1]));
        }

        if (f.Degree != 4 || !f[1].IsZero || !f[3].IsZero)
        {
            return null;
        }

        // x⁴ + px² + q is (x² + (p + d)/2)(x² + (p − d)/2) with d² = p² − 4q, and (x² + b)² − (ax)² with b² = q and a² = 2b − p.
        (Fraction p, Fraction q) = (f[2], f[0]);
        Fraction discriminant = (p * p) - (4 * q);
        if (IsPositive(discriminant))
        {
            Fraction d = space.Root(discriminant, 2);
            return (new([(p + d) / 2, 0, 1]), new([(p - d) / 2, 0, 1]));
        }

        if (!IsPositive(-discriminant))
        {
            return null;
        }

        Fraction b = space.Root(q, 2), a = space.Root((2 * b) - p, 2);
        return (new([b, a, 1]), new([b, -a, 1]));
    }
}
