using System.Globalization;
using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>An exact fraction in lowest terms, with a positive denominator. The default value is 0.</summary>
public readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    // Zero stands for a denominator of 1, so that default(Rational) is 0 and whole numbers take the short paths.
    private readonly BigInteger _denominatorOrZero;

    /// <summary>The fraction <paramref name="numerator"/>/<paramref name="denominator"/>, reduced.</summary>
    /// <exception cref="InvalidInputException">The denominator is zero.</exception>
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw DivisionByZero();
        }

        BigInteger common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        this = common.IsOne ? Reduced(numerator, denominator) : Reduced(numerator / common, denominator / common);
    }

    private Rational(BigInteger numerator, BigInteger denominator, bool isInteger)
    {
        Numerator = numerator;
        _denominatorOrZero = isInteger ? default : denominator;
    }

    /// <summary>The number 0.</summary>
    public static Rational Zero => default;

    /// <summary>The number 1.</summary>
    public static Rational One => BigInteger.One;

    /// <summary>The numerator, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The denominator, at least 1.</summary>
    public BigInteger Denominator => IsInteger ? BigInteger.One : _denominatorOrZero;

    /// <summary>Whether the denominator is 1.</summary>
    public bool IsInteger => _denominatorOrZero.IsZero;

    /// <summary>−1, 0 or 1.</summary>
    public int Sign => Numerator.Sign;

    internal bool IsZero => Numerator.IsZero;

    internal bool IsOne => IsInteger && Numerator.IsOne;

    /// <summary>The bits of the longer of numerator and denominator.</summary>
    internal long Bits => Math.Max(Numerator.GetBitLength(), _denominatorOrZero.GetBitLength());

    /// <summary>A whole number as a fraction.</summary>
    public static implicit operator Rational(long value) => new(value, default, isInteger: true);

    /// <summary>A whole number as a fraction.</summary>
    public static implicit operator Rational(BigInteger value) => new(value, default, isInteger: true);

    /// <summary>The negative.</summary>
    public static Rational operator -(Rational value) => new(-value.Numerator, value._denominatorOrZero, value.IsInteger);

    /// <summary>The sum.</summary>
    public static Rational operator +(Rational left, Rational right)
    {
        if (left.IsInteger && right.IsInteger)
        {
            return left.Numerator + right.Numerator;
        }

        // Only a factor that the denominators share can cancel (Knuth, TAOCP 4.5.1).
        BigInteger shared = BigInteger.GreatestCommonDivisor(left.Denominator, right.Denominator);
        BigInteger leftRest = left.Denominator / shared;
        BigInteger top = (left.Numerator * (right.Denominator / shared)) + (right.Numerator * leftRest);
        BigInteger common = shared.IsOne ? shared : BigInteger.GreatestCommonDivisor(top, shared);
        return Reduced(top / common, leftRest * (right.Denominator / common));
    }

    /// <summary>The difference.</summary>
    public static Rational operator -(Rational left, Rational right) => left + -right;

    /// <summary>The product.</summary>
    public static Rational operator *(Rational left, Rational right)
    {
        if (left.IsInteger && right.IsInteger)
        {
            return left.Numerator * right.Numerator;
        }

        BigInteger first = BigInteger.GreatestCommonDivisor(left.Numerator, right.Denominator);
        BigInteger second = BigInteger.GreatestCommonDivisor(right.Numerator, left.Denominator);
        return Reduced(left.Numerator / first * (right.Numerator / second), left.Denominator / second * (right.Denominator / first));
    }

    /// <summary>The quotient.</summary>
    /// <exception cref="InvalidInputException">The divisor is zero.</exception>
    public static Rational operator /(Rational left, Rational right) => left * right.Reciprocal();

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(Rational left, Rational right) => left.Equals(right);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Rational left, Rational right) => !left.Equals(right);

    /// <summary>Whether the left is less.</summary>
    public static bool operator <(Rational left, Rational right) => left.CompareTo(right) < 0;

    /// <summary>Whether the left is greater.</summary>
    public static bool operator >(Rational left, Rational right) => left.CompareTo(right) > 0;

    /// <summary>Whether the left is less or equal.</summary>
    public static bool operator <=(Rational left, Rational right) => left.CompareTo(right) <= 0;

    /// <summary>Whether the left is greater or equal.</summary>
    public static bool operator >=(Rational left, Rational right) => left.CompareTo(right) >= 0;

    /// <summary>The shortest decimal that rounds to <paramref name="value"/>, so that 0.1 gives 1/10.</summary>
    /// <exception cref="InvalidInputException">The value is not finite.</exception>
    public static Rational FromDouble(double value)
    {
        Rational magnitude = FromDigits(Math.Abs(Finite(value)).ToString(CultureInfo.InvariantCulture));
        return value < 0 ? -magnitude : magnitude;
    }

    /// <summary>The nearest double; infinite past its range.</summary>
    public double ToDouble() => Binary.Quotient(Numerator, Denominator, 0);

    /// <inheritdoc/>
    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    /// <inheritdoc/>
    public bool Equals(Rational other) => Numerator == other.Numerator && _denominatorOrZero == other._denominatorOrZero;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Numerator.GetHashCode(), _denominatorOrZero.GetHashCode());

    /// <summary>The fraction, as in <c>-3/4</c> or <c>5</c>.</summary>
    public override string ToString()
    {
        string top = Numerator.ToString(CultureInfo.InvariantCulture);
        return IsInteger ? top : top + "/" + Denominator.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>The very number that a double stands for.</summary>
    internal static Rational Exactly(double value)
    {
        (long mantissa, int exponent) = Binary.Split(Finite(value));
        return exponent >= 0 ? (BigInteger)mantissa << exponent : Reduced(mantissa, BigInteger.One << -exponent);
    }

    /// <summary>The value of a well-formed unsigned literal such as <c>1.25e9</c>.</summary>
    internal static Rational FromDigits(ReadOnlySpan<char> literal)
    {
        int mark = literal.IndexOfAny('e', 'E'), exponent = 0;
        if (mark >= 0)
        {
            bool fits = int.TryParse(literal[(mark + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent);
            exponent = fits ? Math.Clamp(exponent, -int.MaxValue / 2, int.MaxValue / 2) : int.MaxValue / 2;
            literal = literal[..mark];
        }

        if (literal.Length + Math.Abs(exponent) > FormulaLimits.NumberDigits)
        {
            throw FormulaLimits.NumberTooLong();
        }

        int point = literal.IndexOf('.');
        if (point >= 0)
        {
            exponent -= literal.Length - point - 1;
            literal = string.Concat(literal[..point], literal[(point + 1)..]);
        }

        BigInteger digits = literal.Length <= 18
            ? long.Parse(literal, NumberStyles.None, CultureInfo.InvariantCulture)
            : BigInteger.Parse(literal, NumberStyles.None, CultureInfo.InvariantCulture);
        return exponent >= 0 ? digits * BigInteger.Pow(10, exponent) : new Rational(digits, BigInteger.Pow(10, -exponent));
    }

    internal static InvalidInputException DivisionByZero() => new("The formula divides by zero.");

    internal Rational Abs() => Sign < 0 ? -this : this;

    internal Rational Reciprocal() => IsZero ? throw DivisionByZero() : Reduced(Denominator * Sign, BigInteger.Abs(Numerator));

    internal Rational Pow(int exponent) =>
        exponent < 0
            ? Reciprocal().Pow(-exponent)
            : Reduced(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent));

    internal BigInteger Floor() => IsInteger ? Numerator : (Numerator / Denominator) - (Sign < 0 ? 1 : 0);

    /// <summary>The square root, if it is a fraction.</summary>
    internal Rational? ExactSqrt()
    {
        if (Sign < 0 || (Bits > 1000 && !(MayBeSquare(Numerator) && MayBeSquare(Denominator))))
        {
            return null;
        }

        BigInteger top = Binary.Sqrt(Numerator), bottom = Binary.Sqrt(Denominator);
        return top * top == Numerator && bottom * bottom == Denominator ? Reduced(top, bottom) : null;
    }

    // Euler's criterion at a few primes rules out nearly every number that is no square, in one short division.
    private static bool MayBeSquare(BigInteger value)
    {
        BigInteger rest = value % (3 * 5 * 7 * 11 * 13 * 17 * 19 * 23);
        return Array.TrueForAll([3, 5, 7, 11, 13, 17, 19, 23], prime => BigInteger.ModPow(rest, prime / 2, prime) != prime - 1);
    }

    private static Rational Reduced(BigInteger numerator, BigInteger denominator) =>
        new(numerator, denominator, denominator.IsOne || numerator.IsZero);

    private static double Finite(double value) =>
        double.IsFinite(value) ? value : throw new InvalidInputException("A number in a formula must be finite, and this one is not.");
}
