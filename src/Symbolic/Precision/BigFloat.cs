using System.Globalization;
using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A binary floating-point number that carries its own precision. A result has the greater precision of its operands, and is within
/// 2^(1−precision) of the exact one, relatively. A double converts exactly, at 64 bits. There is no infinity and no NaN.
/// </summary>
internal readonly partial struct BigFloat
{
    private const int LeastPrecision = 64;

    private readonly BigInteger _mantissa;
    private readonly long _exponent;
    private readonly int _precision;

    private BigFloat(BigInteger mantissa, long exponent, int precision, bool isRounded)
    {
        precision = Math.Max(precision, LeastPrecision);
        int excess = (int)(mantissa.GetBitLength() - precision - 1);
        if (excess > 0)
        {
            isRounded = isRounded || BigInteger.TrailingZeroCount(mantissa) < excess;
            mantissa >>= excess;
            exponent += excess;
        }

        (_mantissa, _exponent, _precision, IsRounded) = (mantissa, mantissa.IsZero ? 0 : exponent, precision, isRounded);
    }

    /// <summary>The precision in bits.</summary>
    public int Precision => Math.Max(_precision, LeastPrecision);

    /// <summary>Whether any step that led to this number was inexact.</summary>
    public bool IsRounded { get; }

    public int Sign => _mantissa.Sign;

    public bool IsZero => _mantissa.IsZero;

    /// <summary>log₂ of the absolute value, at any size; −∞ for 0.</summary>
    public double Log2 => IsZero ? double.NegativeInfinity : BigInteger.Log(BigInteger.Abs(_mantissa), 2) + _exponent;

    /// <summary>The absolute value is at most 2^Top, and at least half that.</summary>
    private long Top => _exponent + _mantissa.GetBitLength();

    public static implicit operator BigFloat(double value) => From(value, LeastPrecision);

    public static BigFloat operator -(BigFloat value) => new(-value._mantissa, value._exponent, value._precision, value.IsRounded);

    public static BigFloat operator +(BigFloat left, BigFloat right)
    {
        int precision = Math.Max(left.Precision, right.Precision);
        bool isRounded = left.IsRounded || right.IsRounded;
        if (left.IsZero || (!right.IsZero && left.Top < right.Top))
        {
            (left, right) = (right, left);
        }

        if (right.IsZero || left.Top - right.Top > precision + 4)
        {
            return new BigFloat(left._mantissa, left._exponent, precision, isRounded || !right.IsZero);
        }

        int shift = (int)(left._exponent - right._exponent);
        return shift >= 0
            ? new BigFloat((left._mantissa << shift) + right._mantissa, right._exponent, precision, isRounded)
            : new BigFloat(left._mantissa + (right._mantissa << -shift), left._exponent, precision, isRounded);
    }

    public static BigFloat operator -(BigFloat left, BigFloat right) => left + -right;

    public static BigFloat operator *(BigFloat left, BigFloat right) =>
        new(left._mantissa * right._mantissa,
            left._exponent + right._exponent, Math.Max(left._precision, right._precision), Either(left, right));

    public static BigFloat operator /(BigFloat left, BigFloat right) => Divide(
        left._mantissa, right._mantissa, left._exponent - right._exponent, Math.Max(left.Precision, right.Precision), Either(left, right));

    public static bool operator <(BigFloat left, BigFloat right) => (left - right).Sign < 0;

    public static bool operator >(BigFloat left, BigFloat right) => (left - right).Sign > 0;

    public static BigFloat From(double value, int precision)
    {
        (long mantissa, int exponent) = double.IsFinite(value)
            ? Binary.Split(value)
            : throw new NotComputableException("A value is past the range of floating-point numbers.");
        return new BigFloat(mantissa, exponent, precision, isRounded: false);
    }

    public static BigFloat FromRational(Rational value, int precision) =>
        value.IsInteger
            ? new BigFloat(value.Numerator, 0, precision, isRounded: false)
            : Divide(value.Numerator, value.Denominator, 0, Math.Max(precision, LeastPrecision), isRounded: false);

    public static BigFloat Abs(BigFloat value) => value.Sign < 0 ? -value : value;

    /// <summary>The square root of a number that is at least 0.</summary>
    public static BigFloat Sqrt(BigFloat value)
    {
        if (value.Sign < 0)
        {
            throw new NotComputableException("A negative number has no real square root.");
        }

        int shift = (int)((2 * value.Precision) + 6 - value._mantissa.GetBitLength());
        shift += (int)((value._exponent - shift) & 1);
        BigInteger square = value._mantissa << shift, root = Binary.Sqrt(square);
        return new BigFloat(root, (value._exponent - shift) / 2, value._precision, value.IsRounded || root * root != square);
    }

    public BigFloat WithPrecision(int bits) => new(_mantissa, _exponent, bits, IsRounded);

    /// <summary>This times 2^<paramref name="power"/>.</summary>
    public BigFloat Scale(long power) => new(_mantissa, _exponent + power, _precision, IsRounded);

    public BigFloat Floor() =>
        _exponent >= 0 ? this : new BigFloat(_mantissa >> (int)Math.Min(-_exponent, int.MaxValue), 0, _precision, IsRounded);

    /// <summary>The nearest double; infinite or 0 past its range.</summary>
    public double ToDouble() => Binary.Quotient(_mantissa, BigInteger.One, _exponent);

    public Rational ToRational() =>
        _exponent >= 0 ? _mantissa << (int)_exponent : new Rational(_mantissa, BigInteger.One << (int)-_exponent);

    /// <summary>The number rounded to so many significant decimal digits, with no trailing zeros, as in <c>1.25e-7</c>.</summary>
    public string ToString(int digits)
    {
        if (IsZero)
        {
            return "0";
        }

        long last = (long)Math.Floor((Log2 * Math.Log10(2)) - 0.01) - digits + 1;
        string text;
        for (; ; last++)
        {
            BigFloat ten = From(10, Math.Max(Precision, (digits * 10 / 3) + 8) + 96), scale = 1;
            for (long power = Math.Abs(last); power > 0; power >>= 1, ten *= ten)
            {
                scale = (power & 1) == 1 ? scale * ten : scale;
            }

            BigFloat size = Abs(WithPrecision(ten.Precision));
            text = ((last >= 0 ? size / scale : size * scale) + 0.5).Fixed(0).ToString(CultureInfo.InvariantCulture);
            if (text.Length <= digits)
            {
                break;
            }
        }

        long point = last + text.Length;
        text = text.TrimEnd('0');
        return (Sign < 0 ? "-" : "") + (point < -4 || point > digits ? Scientific(text, point - 1) : Positional(text, (int)point));
    }

    public override string ToString() => ToString(Precision * 3 / 10);

    private static string Scientific(string digits, long power) =>
        Positional(digits, 1) + "e" + power.ToString(CultureInfo.InvariantCulture);

    private static string Positional(string digits, int point) =>
        point <= 0 ? "0." + new string('0', -point) + digits
        : point >= digits.Length ? digits.PadRight(point, '0')
        : digits.Insert(point, ".");

    private static bool Either(BigFloat left, BigFloat right) => left.IsRounded || right.IsRounded;

    private static BigFloat Divide(BigInteger top, BigInteger bottom, long exponent, int precision, bool isRounded)
    {
        if (bottom.IsZero)
        {
            throw Rational.DivisionByZero();
        }

        int shift = (int)Math.Max(0, precision + 4 - top.GetBitLength() + bottom.GetBitLength());
        BigInteger quotient = BigInteger.DivRem(top << shift, bottom, out BigInteger rest);
        return new BigFloat(quotient, exponent - shift, precision, isRounded || !rest.IsZero);
    }

    /// <summary>⌊this·2^bits⌋.</summary>
    private BigInteger Fixed(int bits) =>
        _exponent + bits >= 0 ? _mantissa << (int)(_exponent + bits) : _mantissa >> (int)Math.Min(-_exponent - bits, int.MaxValue);
}
