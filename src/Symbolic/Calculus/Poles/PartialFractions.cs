namespace PsSymbolic.Symbolic;

/// <summary>A rational function as a polynomial plus terms a/fʲ, with f irreducible and a of lower degree than f.</summary>
/// <param name="Polynomial">The polynomial part.</param>
/// <param name="Parts">Each factor, with the numerators over its powers 1, 2, ….</param>
internal sealed record PartialFractions(Univariate Polynomial, List<(Univariate Factor, Univariate[] Numerators)> Parts)
{
    public static PartialFractions Of(Fraction fraction, Generator variable)
    {
        if (!Univariate.IsRational(fraction, variable))
        {
            throw new NotComputableException($"Partial fractions need a ratio of polynomials in {variable.Formula}.");
        }

        List<(Univariate Polynomial, int Exponent)> factors = Poles.Parts(fraction, variable, out Fraction constant);
        List<(Univariate, Univariate[])> parts = [];
        foreach ((Univariate factor, int exponent) in factors.Where(part => part.Exponent < 0))
        {
            // The digits in base f of the other factors' product, modulo fᵐ.
            var field = new RootField(Power(factor, -exponent));
            Univariate product = Univariate.One;
            foreach ((Univariate other, int power) in factors.Where(part => part.Polynomial != factor))
            {
                Univariate step = power < 0 ? field.Invert(other) : other;
                product = Enumerable.Repeat(step, Math.Abs(power)).Aggregate(product, field.Multiply);
            }

            var numerators = new Univariate[-exponent];
            for (int j = numerators.Length - 1; j >= 0; j--)
            {
                (product, Univariate digit) = product.Divide(factor);
                numerators[j] = digit * constant;
            }

            parts.Add((factor, numerators));
        }

        Univariate Side(int sign) => factors.Aggregate(Univariate.One, (all, part) => all * Power(part.Polynomial, sign * part.Exponent));
        return new(Poles.Degree(fraction, variable) < 0 ? Univariate.Zero : Side(1).Divide(Side(-1)).Quotient * constant, parts);
    }

    public Expr ToExpr(Generator variable)
    {
        Fraction x = variable.Value;
        return Expr.Add(
        [
            .. Enumerable.Range(0, Polynomial.Degree + 1).Select(k => (Polynomial[k] * x.Pow(k)).ToExpr()),
            .. Parts.SelectMany(part => part.Numerators.Select((a, j) => (a.At(x) * part.Factor.At(x).Pow(-1 - j)).ToExpr())),
        ]);
    }

    private static Univariate Power(Univariate polynomial, int exponent) =>
        Enumerable.Repeat(polynomial, Math.Max(exponent, 0)).Aggregate(Univariate.One, (a, b) => a * b);
}
