namespace PsSymbolic.Symbolic;

/// <summary>The limits on a formula's size. They keep every walk over a tree within the stack, and every refusal quick.</summary>
internal static class FormulaLimits
{
    /// <summary>Characters of text to parse.</summary>
    public const int Length = 1_000_000;

    /// <summary>Brackets, signs and powers open at once in the text.</summary>
    public const int Nesting = 200;

    /// <summary>Levels of a tree, however it was built.</summary>
    public const int Depth = 1000;

    /// <summary>The magnitude of a numeric exponent.</summary>
    public const int Exponent = 1_000_000;

    /// <summary>Decimal digits of a numerator or denominator.</summary>
    public const int NumberDigits = 20_000;

    /// <summary>Nodes of a tree to print, with shared parts counted each time.</summary>
    public const int PrintedNodes = 5_000_000;

    /// <summary><see cref="NumberDigits"/> in bits.</summary>
    public const int NumberBits = NumberDigits * 10 / 3;

    public static LimitExceededException NumberTooLong() =>
        new($"A number in the formula is past the limit of {NumberDigits} digits. Use a symbol for it, or other units.");

    public static Rational Checked(Rational value) => value.Bits <= NumberBits ? value : throw NumberTooLong();

    public static Expr Printable(Expr formula) =>
        formula.Size <= PrintedNodes
            ? formula
            : throw new LimitExceededException($"Written out, the formula is past the limit of {PrintedNodes} terms and factors.");
}
