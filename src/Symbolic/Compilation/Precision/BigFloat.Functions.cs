using System.Numerics;

namespace PsSymbolic.Symbolic;

// The series run in fixed point, as whole numbers over 2^bits, with guard bits enough for all their roundings.
internal readonly partial struct BigFloat
{
    /// <summary>The greatest argument of the exponential, which keeps exponents far from overflow.</summary>
    public const double GreatestExpArgument = 1e12;

    private const int Guard = 40;

    // Machin: π = 16 atan(1/5) − 4 atan(1/239). And ln 2 = 2 atanh(1/3).
    private static readonly FixedConstant PiDigits = new(bits => (16 * Arc(5, -1, bits)) - (4 * Arc(239, -1, bits)));
    private static readonly FixedConstant Ln2Digits = new(bits => 2 * Arc(3, 1, bits));

    public static BigFloat Pi(int precision) => new(PiDigits.At(precision + Guard), -precision - Guard, precision, isRounded: true);

    public static BigFloat Exp(BigFloat value)
    {
        double rough = value.ToDouble();
        if (value.IsZero || rough < -GreatestExpArgument)
        {
            return new BigFloat(value.IsZero ? 1 : 0, 0, value.precision, value.IsRounded || !value.IsZero);
        }

        if (rough > GreatestExpArgument)
        {
            throw new LimitExceededException("The argument of an exponential is past the limit of 1e12.");
        }

        // exp(x) = 2ⁿ·exp(r/2ʰ)^(2ʰ), with r = x − n ln 2.
        int halvings = (int)Math.Sqrt(value.Precision), bits = value.Precision + halvings + Guard;
        long twos = (long)Math.Round(rough / Math.Log(2));
        BigInteger reduced = (value.Fixed(bits + 48) - (twos * Ln2Digits.At(bits + 48))) >> (48 + halvings);
        BigInteger sum = BigInteger.One << bits, term = reduced;
        for (int k = 2; !term.IsZero; k++)
        {
            sum += term;
            term = ((term * reduced) >> bits) / k;
        }

        for (int i = 0; i < halvings; i++)
        {
            sum = (sum * sum) >> bits;
        }

        return new BigFloat(sum, twos - bits, value.precision, isRounded: true);
    }

    /// <summary>The sine and cosine, each to the precision relative to the lesser of 1 and the argument.</summary>
    public static (BigFloat Sin, BigFloat Cos) SinCos(BigFloat value)
    {
        if (value.IsZero || value.Top < -value.Precision)
        {
            bool isRounded = value.IsRounded || !value.IsZero;
            return (new(value.mantissa, value.exponent, value.precision, isRounded), new(1, 0, value.precision, isRounded));
        }

        if (value.Top > FormulaLimits.NumberBits)
        {
            throw new LimitExceededException($"The argument of a sine is past the limit of {FormulaLimits.NumberDigits} digits.");
        }

        // Take off whole turns, halve the angle h times, sum the series, and double it back.
        int halvings = (int)Math.Sqrt(value.Precision / 2), whole = (int)Math.Max(value.Top, 0);
        int bits = value.Precision + (2 * halvings) + Guard + (int)Math.Max(-value.Top, 0);
        BigInteger angle = (value.Fixed(bits + whole) % (2 * PiDigits.At(bits + whole))) >> (whole + halvings);
        BigInteger one = BigInteger.One << bits, sin = 0, cos = one, term = angle;
        for (int k = 1; !term.IsZero; k++)
        {
            (sin, cos) = k % 2 == 1 ? (sin + term, cos) : (sin, cos + term);
            term = ((term * angle) >> bits) / (k % 2 == 1 ? -k - 1 : k + 1);
        }

        for (int i = 0; i < halvings; i++)
        {
            (sin, cos) = ((sin * cos) >> (bits - 1), one - ((sin * sin) >> (bits - 1)));
        }

        return (new BigFloat(sin, -bits, value.precision, isRounded: true), new BigFloat(cos, -bits, value.precision, isRounded: true));
    }

    /// <summary>The logarithm of a positive number.</summary>
    public static BigFloat Ln(BigFloat value) =>
        value.Sign > 0 ? BigComplex.Ln(value).Real : throw new NotComputableException("Only a positive number has a real logarithm.");

    /// <summary>atan(1/n) for the sign −1, and atanh(1/n) for +1.</summary>
    private static BigInteger Arc(int n, int sign, int bits)
    {
        BigInteger sum = 0, power = (BigInteger.One << bits) / n;
        for (int k = 1; !power.IsZero; k += 2)
        {
            sum += power / k;
            power /= sign * n * n;
        }

        return sum;
    }

    /// <summary>A constant's leading bits, kept once computed.</summary>
    private sealed class FixedConstant(Func<int, BigInteger> compute)
    {
        private readonly BigInteger?[] byLength = new BigInteger?[32];

        // Each request is served from the next power of two, so its bits do not depend on what was asked before.
        public BigInteger At(int bits)
        {
            int size = BitOperations.Log2((uint)(bits + Guard)) + 1;
            lock (byLength)
            {
                return (byLength[size] ??= compute(1 << size)) >> ((1 << size) - bits);
            }
        }
    }
}
