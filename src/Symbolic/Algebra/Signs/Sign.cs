namespace PsSymbolic.Symbolic;

/// <summary>The set of places where a value may lie.</summary>
[Flags]
internal enum Sign
{
    Negative = 1,
    Zero = 2,
    Positive = 4,
    NotReal = 8,
    NotPositive = Negative | Zero,
    NotNegative = Positive | Zero,
    Real = Negative | Zero | Positive,
    Any = Real | NotReal,
}

internal static class SignArithmetic
{
    public static Sign Of(int sign) => sign < 0 ? Sign.Negative : sign == 0 ? Sign.Zero : Sign.Positive;

    public static bool IsWithin(this Sign sign, Sign set) => (sign & ~set) == 0;

    public static bool MayBe(this Sign sign, Sign set) => (sign & set) != 0;

    public static bool IsStrict(this Sign sign) => sign is Sign.Positive or Sign.Negative;

    public static Sign Negated(this Sign sign) => sign.Times(Sign.Negative);

    public static Sign Times(this Sign a, Sign b)
    {
        if (a == Sign.Zero || b == Sign.Zero || (a | b).MayBe(Sign.NotReal))
        {
            return a == Sign.Zero || b == Sign.Zero ? Sign.Zero : Sign.Any;
        }

        bool alike = (a & b).MayBe(Sign.Positive | Sign.Negative);
        bool unlike = (a.MayBe(Sign.Positive) && b.MayBe(Sign.Negative)) || (a.MayBe(Sign.Negative) && b.MayBe(Sign.Positive));
        return (alike ? Sign.Positive : 0) | (unlike ? Sign.Negative : 0) | ((a | b) & Sign.Zero);
    }

    public static Sign Plus(this Sign a, Sign b)
    {
        Sign either = a | b;
        return either.MayBe(Sign.NotReal) ? Sign.Any
            : either.MayBe(Sign.Positive) && either.MayBe(Sign.Negative) ? Sign.Real
            : (either & ~Sign.Zero) | (a & b & Sign.Zero);
    }

    /// <summary>The sign of a power. A divisor is not zero wherever the formula has a value.</summary>
    public static Sign Pow(this Sign sign, int exponent)
    {
        Sign power = exponent % 2 != 0 || !sign.IsWithin(Sign.Real) ? sign : Sign.Positive | (sign & Sign.Zero);
        return exponent < 0 && power != Sign.Zero ? power & ~Sign.Zero : power;
    }

    /// <summary>Whether a comparison holds, given the sign of its left side less its right; null if that does not settle it.</summary>
    public static bool? Decides(this Sign difference, Relation relation)
    {
        Sign holds = relation switch
        {
            Relation.Less => Sign.Negative,
            Relation.LessOrEqual => Sign.NotPositive,
            Relation.Greater => Sign.Positive,
            Relation.GreaterOrEqual => Sign.NotNegative,
            Relation.Equal => Sign.Zero,
            _ => Sign.Negative | Sign.Positive,
        };
        return difference.IsWithin(holds) ? true : difference.IsWithin(Sign.Real & ~holds) ? false : null;
    }
}
