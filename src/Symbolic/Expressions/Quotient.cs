namespace PsSymbolic.Symbolic;

/// <summary>A formula seen as a signed fraction, the way it is written down.</summary>
/// <param name="IsNegative">Whether a minus goes in front.</param>
/// <param name="Above">The factors above the line; none for 1.</param>
/// <param name="Below">The factors below it, with their exponents made positive.</param>
internal sealed record Quotient(bool IsNegative, List<Expr> Above, List<Expr> Below)
{
    /// <summary>Whether the formula is written with a sign, a product or a fraction line at its top.</summary>
    public static bool Fits(Expr formula) =>
        formula is Product or Power { IsDivisor: true } or Number { Value: { Sign: < 0 } or { IsInteger: false } };

    public static Quotient Of(Expr formula)
    {
        bool isNegative = false;
        List<Expr> above = [], below = [];
        foreach (Expr factor in formula is Product ? formula.Operands : [formula])
        {
            if (factor is Number(var value))
            {
                isNegative = value.Sign < 0;
                AddUnlessOne(above, value.Abs().Numerator);
                AddUnlessOne(below, value.Denominator);
            }
            else if (factor is Power { IsDivisor: true } divisor)
            {
                below.Add(Expr.Pow(divisor.Base, -divisor.Exponent));
            }
            else
            {
                above.Add(factor);
            }
        }

        return new Quotient(isNegative, above, below);
    }

    private static void AddUnlessOne(List<Expr> factors, Rational value)
    {
        if (!value.IsOne)
        {
            factors.Add(value);
        }
    }
}
