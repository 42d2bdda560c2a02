namespace PsSymbolic.Symbolic;

/// <summary>Estimates how many characters a formula takes, in order to choose among its forms.</summary>
internal static class Ink
{
    public static int Of(Expr formula)
    {
        Budget.Charge(8L * formula.Size);
        return Length(formula);
    }

    private static int Length(Expr formula)
    {
        int length = formula switch
        {
            Number(var value) => Digits(value.Abs().Numerator) + (value.IsInteger ? 0 : 1 + Digits(value.Denominator)),
            Symbol symbol => symbol.Name.Length,
            Sum(var terms) => terms.Length - 1 + (IsNegative(terms[0]) ? 1 : 0),
            Product product => Joints(product),
            Power(_, Number(var power)) => (power.Sign < 0 ? 2 : 0) + (power == -1 ? -1 : power.IsInteger ? 1 : 3),
            _ => 5,
        };
        foreach (Expr operand in formula.Operands)
        {
            bool isBracketed = formula is Product or Power && operand is Sum;
            bool hasMinus = formula is FunctionCall && IsNegative(operand);
            length += Length(operand) + (isBracketed ? 2 : 0) + (hasMinus ? 1 : 0);
        }

        return length;
    }

    public static bool IsNegative(Expr term) => (term is Product ? term.Operands[0] : term) is Number { Value.Sign: < 0 };

    // The signs between factors. Divisors share one line, and do without the "1/" that each would need alone.
    private static int Joints(Product product)
    {
        int divisors = 0;
        foreach (Expr factor in product.Factors)
        {
            divisors += factor is Power { IsDivisor: true } ? 1 : 0;
        }

        Rational scale = product.Factors[0] is Number(var value) ? value : Rational.Zero;
        bool hasUnit = scale.Abs().Numerator.IsOne && product.Factors.Length > divisors + 1;
        int below = divisors + (scale.IsInteger ? 0 : 1);
        int signs = product.Factors.Length - 1 - (2 * divisors) + (divisors == product.Factors.Length ? 2 : 0);
        return signs + (below > 1 ? 2 : 0) - (hasUnit ? 2 : 0);
    }

    private static int Digits(System.Numerics.BigInteger value) => value < 10 ? 1 : 1 + (int)System.Numerics.BigInteger.Log10(value);
}
